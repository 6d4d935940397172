import { createHash } from 'node:crypto';
import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { waitFor } from './waiting.js';

/** How long a settled page may take to show anything new, unless the step gives a time-out. */
const DEFAULT_TURN_MS = 5000;

const PLACEHOLDER_LINE = /^\W*(loading|please wait|lädt|wird geladen|chargement|cargando)\b.{0,30}$/i;

type Options = { waitFor?: string | number; turnTimeoutMs?: number };

/** Turns pages by a link or button, whether it loads a document, replaces the list or adds to it. */
export class Pager {
  readonly #selector: string;
  readonly #options: Options;
  readonly #context: StepContext;
  readonly #seen = new Set<string>();

  constructor(selector: string, options: Options, context: StepContext) {
    this.#selector = selector;
    this.#options = options;
    this.#context = context;
  }

  /** Goes to the next page, and says whether there was one. */
  async turn(): Promise<boolean> {
    const context = this.#context;
    context.renew();
    await context.settle();
    const control = await this.#findControl();
    if (!control) return false;
    const before = await context.until('reading the page', () => this.#contents());
    this.#seen.add(digestOf(before));

    await context.call(`clicking "${this.#selector}"`, (options) => control.click(options));
    await waitFor('networkidle', context);
    if (!(await this.#showsMoreThan(new Set(before)))) return this.#stop('showed nothing new');
    await waitFor(this.#options.waitFor, context);
    const after = await context.until('reading the page', () => this.#contents());
    return !this.#seen.has(digestOf(after)) || this.#stop('led back to an earlier page');
  }

  async #findControl(): Promise<Locator | undefined> {
    const context = this.#context;
    const controls = (await context.locate(this.#selector)).filter({ visible: true });
    const usable = await context.until(`looking for "${this.#selector}"`, () =>
      controls.evaluateAll((nodes) =>
        nodes.map((node) => {
          const off = ':disabled, [disabled], [aria-disabled=true], .disabled, [class$=-disabled]';
          return !node.matches(off) && !node.parentElement?.matches(off);
        }),
      ),
    );
    if (usable.length === 0 && this.#seen.size === 0)
      context.warn('no_match', `"${this.#selector}" matched nothing, so there is only one page.`);
    return usable.includes(true) ? controls.nth(usable.indexOf(true)) : undefined;
  }

  async #showsMoreThan(before: ReadonlySet<string>): Promise<boolean> {
    const context = this.#context;
    const giveUpAt = performance.now() + (this.#options.turnTimeoutMs ?? DEFAULT_TURN_MS);
    let polls = 0;
    try {
      const outcome = await context.until(
        `waiting for "${this.#selector}" to show the next page`,
        async () => {
          polls++;
          if ((await this.#contents()).some((line) => !before.has(line))) return 'new';
          return performance.now() > giveUpAt && 'same';
        },
      );
      if (outcome === 'same') return false;
    } catch (error) {
      if (context.hasTimedOut(error)) return false;
      throw error;
    }
    // What came late may be only the start.
    if (polls > 1) await waitFor('networkidle', context);
    return true;
  }

  /** The page's lines, links and images, less the control and anything that only says to wait. */
  async #contents(): Promise<string[]> {
    const context = this.#context;
    const own = new Set(
      (await (await context.matches(this.#selector)).allInnerTexts()).map((text) => text.trim()),
    );
    const lines = await context.frame.evaluate(listContents);
    return lines
      .map((line) => line.trim())
      .filter((line) => line && !own.has(line) && !PLACEHOLDER_LINE.test(line));
  }

  #stop(reason: string): false {
    this.#context.warn(
      'pagination_stopped',
      `Stopped after page ${this.#seen.size}: "${this.#selector}" ${reason}.`,
    );
    return false;
  }
}

function digestOf(lines: string[]): string {
  return createHash('sha256').update(lines.join('\n')).digest('base64');
}

/** Runs in the page. */
function listContents(): string[] {
  const roots: ParentNode[] = [document];
  for (const root of roots)
    for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) roots.push(shadowRoot);
  const blocks = roots.flatMap((root) => [...root.children]).filter((block) => block instanceof HTMLElement);
  const links = roots.flatMap((root) => [...root.querySelectorAll('a[href], img[src]')]);
  return [
    // biome-ignore lint/performance/useDomNodeTextContent: only rendered text leaves out the pages that are hidden.
    ...blocks.flatMap((block) => block.innerText.split('\n')),
    ...links.map((link) => link.getAttribute('href') ?? link.getAttribute('src') ?? ''),
  ];
}
