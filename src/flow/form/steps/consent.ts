import type { Locator } from 'playwright-core';
import { clickControl } from '../../controls/index.js';
import type { StepRunner } from '../../language/definition.js';
import type { Step } from '../../language/step.js';
import type { StepContext } from '../../runtime/context.js';
import { ACCEPT_WORDS, bestAcceptance } from '../consent-words.js';
import { DEFAULT_ACCEPT_TIMEOUT_MS, DEFAULT_BANNER_TIMEOUT_MS, INTERACTION_TIMEOUT_MS } from '../limits.js';
import type { Consent } from '../schema.js';

const BUTTONS = 'button, a, [role="button"], [onclick], input[type="button"], input[type="submit"]';

type ConsentStep = Step & { consent: Consent };

export function consentStep(consent: Consent): ConsentStep {
  return { type: 'cookie_consent', path: 'cookie_consent', consent, optional: true };
}

/** Accepting cookies submits nothing of the user's, so a run that got no further may be repeated. */
export const cookieConsent: StepRunner<ConsentStep> = {
  types: ['cookie_consent'],
  readOnly: true,
  async run({ consent }, context): Promise<void> {
    const { banner_selector: selector } = consent;
    await context.pause(consent.banner_settle_delay_ms ?? 0);
    const banner = await context.locate(selector);
    // The host of a shadow DOM often has no size of its own.
    const isShown = async (): Promise<boolean> =>
      (await banner.or(banner.locator(BUTTONS)).filter({ visible: true }).count()) > 0;
    if (!(await soon(consent.banner_visible_timeout_ms ?? DEFAULT_BANNER_TIMEOUT_MS, context, isShown)))
      return context.operation.logger.info(`No cookie banner appeared at "${selector}".`);

    const button = await findButton(banner, consent, context);
    if (!button)
      return context.warn(
        'consent_not_given',
        `Nothing in "${selector}" accepts. Set accept_selector to its button.`,
      );
    context.renew(INTERACTION_TIMEOUT_MS);
    await clickControl(button, context);
    context.run.isSettled = false;
    if (!(await soon(DEFAULT_ACCEPT_TIMEOUT_MS, context, async () => !(await isShown()))))
      context.warn('consent_not_given', `"${selector}" is still there after a click on its button.`);
    await context.pause(consent.post_consent_delay_ms ?? 0);
  },
};

/** By its selector, by the words that the file gives, and last by the usual words. */
async function findButton(
  banner: Locator,
  consent: Consent,
  context: StepContext,
): Promise<Locator | undefined> {
  const { accept_selector: selector, shadow_host_selector: host, accept_button_texts: texts } = consent;
  const holder = host ? await context.locate(host) : banner;
  const frames = holder.locator('iframe').or(holder.and(context.frame.locator('iframe')));
  const within = async (query: string): Promise<Locator> =>
    (await holder.locator(query).count()) === 0 && (await frames.count()) > 0
      ? frames.first().contentFrame().locator(query)
      : holder.locator(query);

  const named = async (): Promise<Locator | undefined> =>
    (selector &&
      ((await firstVisible(await within(selector))) ??
        (await firstVisible(await context.matches(selector))))) ||
    (texts ? byWords(await within(BUTTONS), texts) : undefined);
  const usual = async (): Promise<Locator | undefined> =>
    byWords(await within(BUTTONS), consent.js_fallback_texts ?? ACCEPT_WORDS);

  const waitMs = consent.accept_button_timeout_ms ?? DEFAULT_ACCEPT_TIMEOUT_MS;
  if (!selector && !texts) return soon(waitMs, context, usual);
  const button = await soon(waitMs, context, named);
  if (button) return button;
  const fallback = await soon(0, context, usual);
  if (fallback)
    context.warn(
      'consent_fallback',
      'The button that the file names was not there, so one was chosen by its words.',
    );
  return fallback;
}

async function firstVisible(matches: Locator): Promise<Locator | undefined> {
  const visible = matches.filter({ visible: true });
  return (await visible.count()) > 0 ? visible.first() : undefined;
}

async function byWords(buttons: Locator, words: readonly string[]): Promise<Locator | undefined> {
  const visible = buttons.filter({ visible: true });
  const labels = await visible.evaluateAll((all) =>
    all.map(
      (button) => button.textContent?.trim() || (button.getAttribute('value') ?? button.ariaLabel ?? ''),
    ),
  );
  const position = bestAcceptance(labels, words);
  return position < 0 ? undefined : visible.nth(position);
}

/** What `probe` gives within the time, or else nothing. */
async function soon<T>(
  waitMs: number,
  context: StepContext,
  probe: () => Promise<T | false | undefined>,
): Promise<T | undefined> {
  const deadline = performance.now() + waitMs;
  context.renew(waitMs + INTERACTION_TIMEOUT_MS);
  const { answer } = await context.until('looking at the cookie banner', async () => {
    const answer = (await probe()) || undefined;
    return (answer !== undefined || performance.now() >= deadline) && { answer };
  });
  return answer;
}
