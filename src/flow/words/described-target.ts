import { createHash } from 'node:crypto';
import type { Frame, Locator } from 'playwright-core';
import { GannetError } from '../../core/index.js';
import { learnPasswords } from '../diagnostics/diagnostics.js';
import type { TargetKind } from '../language/targets.js';
import type { StepContext, Target } from '../runtime/context.js';
import { StepTimeout } from '../runtime/failure.js';
import { type Advice, adviceOf } from './advice.js';
import { type Answer, answerOf, locateAnswer } from './answer.js';
import { matchWords } from './match.js';
import { askForNodes, linesOf } from './question.js';
import { ancestorsOf, locatorOf, type Node } from './tree.js';
import { offeredOf, type View, viewOf } from './view.js';

/** How long a settled page may take to show what is described, unless the step gives a time-out. */
const PATIENCE_MS = 2000;
const POLL_MS = 200;

/** A target in plain words. Role and text are tried first, then earlier answers, and only then the model. */
export class DescribedTarget implements Target {
  #answer: Answer = null;
  #hasAimed = false;
  #hasWarned = false;
  #askedInVain: string | undefined;
  #unavailable: GannetError | undefined;

  constructor(
    private readonly description: string,
    private readonly kind: TargetKind,
    private readonly patienceMs = PATIENCE_MS,
  ) {}

  async aim(context: StepContext): Promise<void> {
    // A list's last page has no next one, which takes no model to see.
    if (this.kind === 'next' && this.#hasAimed) return;
    this.#hasAimed = true;
    // The last answer may have been for another page or item. If it holds here too, the cache has it.
    this.#answer = null;
    await context.settle();
    if ((await this.#isFound(context)) || (await this.#consult(context)) || this.kind === 'next') return;
    for (const giveUpAt = performance.now() + this.patienceMs; performance.now() < giveUpAt; ) {
      await context.pause(POLL_MS);
      context.renew();
      if (await this.#isFound(context)) return;
    }
    // This costs a call only if the page has changed meanwhile.
    if (await this.#consult(context)) return;
    context.place.awaited = `looking for "${this.description}"`;
    const advice = 'Use the words that the page shows, or a selector.';
    if (!this.#unavailable)
      throw new StepTimeout(`Nothing on the page fits "${this.description}". ${advice}`);
    const message = `Role and text did not find "${this.description}". ${advice} ${this.#unavailable.message}`;
    throw new GannetError('model_unavailable', message);
  }

  async matches(context: StepContext): Promise<Locator> {
    const view = await viewOf(this.kind, context);
    return (await this.#locate(view, context)) ?? view.frame.locator(':not(*)');
  }

  async #isFound(context: StepContext): Promise<boolean> {
    return (await this.#locate(await this.#look(context), context)) !== undefined;
  }

  async #locate(view: View, context: StepContext): Promise<Locator | undefined> {
    const { description, kind } = this;
    const nodes = matchWords(description, kind, view.nodes);
    const [first] = [...nodes.filter(isInDialog), ...nodes];
    if (!first) return locateAnswer(this.#answer, view);
    if (kind === 'items') return locateAnswer(await answerOf({ nodes, isGeneral: false }, kind, view), view);
    const areAlike =
      isInDialog(first) || kind === 'next' || nodes.every(({ url }) => url && url === first.url);
    if (nodes.length > 1 && !areAlike && !this.#hasWarned) {
      this.#hasWarned = true;
      context.warn('target_ambiguous', `${nodes.length} elements fit "${description}". The first was taken.`);
    }
    return locatorOf(first, view.frame);
  }

  /** Says whether an earlier answer, or else a new one, names something on the page. */
  async #consult(context: StepContext): Promise<boolean> {
    const { kind } = this;
    const { secrets } = context.run;
    const advice = await this.#adviceOf(context);
    if (!advice) return false;
    const { model, meter } = advice;
    const { answers } = context.run.settings;
    await context.call('reading the page', () => learnPasswords(context.run));
    const view = await this.#look(context);
    const description = secrets.hide(this.description);
    const nodes = offeredOf(view, kind);
    const lines = linesOf(nodes, secrets);
    const siteKey = keyOf(model.name, originOf(view.frame), kind, this.description);
    const pageKey = keyOf(siteKey, lines);
    const adopt = async (answer: Answer): Promise<boolean> => {
      const matches = await context.call('reading the page', () => locateAnswer(answer, view));
      this.#answer = matches ? answer : null;
      return matches !== undefined;
    };

    if (pageKey === this.#askedInVain) return false;
    for (const key of [pageKey, siteKey]) {
      const known = await answers?.get(key);
      if (known && (await adopt(JSON.parse(known)))) return true;
    }

    const choice = await context.aside(`asking the model for "${description}"`, (operation) =>
      askForNodes({ description, kind, nodes, lines }, model, { operation, meter }),
    );
    const answer = await context.call('reading the page', () => answerOf(choice, kind, view));
    if (!(await adopt(answer))) {
      this.#askedInVain = pageKey;
      return false;
    }
    for (const key of choice.isGeneral ? [pageKey, siteKey] : [pageKey])
      await answers?.set(key, JSON.stringify(answer));
    return true;
  }

  async #adviceOf(context: StepContext): Promise<Advice | undefined> {
    try {
      return await adviceOf(context);
    } catch (error) {
      if (!(error instanceof GannetError) || error.code !== 'model_unavailable') throw error;
      this.#unavailable = error;
      return undefined;
    }
  }

  #look(context: StepContext): Promise<View> {
    return context.until(`looking for "${this.description}"`, () => viewOf(this.kind, context));
  }
}

function isInDialog(node: Node): boolean {
  return ancestorsOf(node).some(({ role }) => role.endsWith('dialog'));
}

function originOf(frame: Frame): string {
  return new URL(frame.page().url()).origin;
}

function keyOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
}
