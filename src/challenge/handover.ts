import type { Tab } from '../browser/index.js';
import { GannetError, messageOf, type Operation, parseInput } from '../core/index.js';
import { CookieJar, coversHost, giveCookies } from '../net/index.js';
import { blockedError, isPassable } from './blocked.js';
import { MAX_ANSWER_WAIT_MS, MAX_HTML_SENT } from './limits.js';
import { answerSchema, type Challenge, type ChallengeAnswer, type ChallengeHandler } from './schema.js';
import { challengeIn, comesTrue, usableMs } from './watch.js';
import { isSolved, type Widget, writeFields } from './widget.js';

type Kind = Challenge['kind'];

/** Passes challenges to somebody else. Each method returns once one is behind us, or throws `blocked`. */
export type Handover = {
  /** Whether the tab must be one that a person can see. */
  needsWindow: boolean;
  /** It can only say why not, which is not worth a browser. */
  isNobody?: boolean;
  /** `widget` is a CAPTCHA within the page. Without it, the whole page is the challenge. */
  inTab(tab: Tab, kind: Kind, operation: Operation, widget?: Widget): Promise<void>;
  /** For a response that no browser shows. Absent if this takes a tab. */
  overHttp?(challenge: Omit<Challenge, 'cookies'>, jar: CookieJar, operation: Operation): Promise<void>;
};

export function toNobody(reason: string): Handover {
  const refuse = (kind: Kind): Promise<never> =>
    Promise.reject(blockedError(kind, `There is nobody to hand it to. ${reason}`));
  return {
    needsWindow: false,
    isNobody: true,
    inTab: (_tab, kind) => refuse(kind),
    overHttp: ({ kind }) => refuse(kind),
  };
}

export const toPerson: Handover = {
  needsWindow: true,
  async inTab(tab, kind, operation, widget): Promise<void> {
    operation.warn('challenge_handed_over', 'A challenge was handed to a person, in a window.');
    operation.doing('waiting for a person to pass the challenge');
    try {
      await operation.race(tab.page.bringToFront());
      if (await comesTrue(tab, () => isPassed(tab, widget, operation), Infinity, operation)) return;
    } catch (error) {
      if (!tab.page.isClosed()) throw error;
      throw blockedError(
        kind,
        'The window was closed before it was passed. Leave it open: it closes by itself.',
      );
    }
    throw blockedError(kind, 'Nobody passed it in the window in time. Allow more time.');
  },
};

export function toHandler(handler: ChallengeHandler): Handover {
  async function ask(
    challenge: Omit<Parameters<ChallengeHandler>[0], 'signal'>,
    operation: Operation,
  ): Promise<ChallengeAnswer> {
    const { hostname } = new URL(challenge.url);
    const cookies = challenge.cookies.filter(({ domain }) => coversHost(domain, hostname));
    const html = challenge.html.slice(0, MAX_HTML_SENT);
    operation.warn('challenge_handed_over', "A challenge was handed to the operator's handler.");
    operation.doing('waiting for the challenge handler');
    try {
      const answer = await operation.within(usableMs(operation), async (part) =>
        part.race(Promise.resolve(handler({ ...challenge, cookies, html, signal: part.signal }))),
      );
      return parseInput(answerSchema, answer ?? {}, 'answer');
    } catch (error) {
      operation.signal.throwIfAborted();
      const isLate = error instanceof GannetError && error.code === 'timeout';
      throw blockedError(
        challenge.kind,
        `The handler failed: ${isLate ? 'it took too long. Allow more time.' : messageOf(error)}`,
      );
    }
  }

  return {
    needsWindow: false,
    async overHttp(challenge, jar, operation): Promise<void> {
      const { cookies } = await ask({ ...challenge, cookies: jar.all() }, operation);
      if (!cookies)
        throw blockedError(
          challenge.kind,
          'The handler gave no cookies, and anything else needs the browser.',
        );
      jar.apply(jarOf(cookies, challenge.url).state());
    },
    async inTab(tab, kind, operation, widget): Promise<void> {
      const answer = await ask(
        { ...(await describe(tab, widget, operation)), kind, page: tab.page },
        operation,
      );
      await apply(answer, tab, kind, widget, operation);
      // Only the site can judge what was written into a widget, and it does so when the form is sent.
      if (widget && answer.fields && widget.solvedSelector === undefined) return;
      if (await comesTrue(tab, () => isPassed(tab, widget, operation), MAX_ANSWER_WAIT_MS, operation)) return;
      throw blockedError(kind, "It was still there after the handler's answer.");
    },
  };
}

async function isPassed(tab: Tab, widget: Widget | undefined, operation: Operation): Promise<boolean> {
  if (!widget) return !isPassable(await challengeIn(tab, operation));
  const { isNavigatedAway } = await import('../browser/index.js');
  return operation.race(isSolved(widget)).catch((error) => isNavigatedAway(error) || Promise.reject(error));
}

async function describe(
  tab: Tab,
  widget: Widget | undefined,
  operation: Operation,
): Promise<Omit<Challenge, 'kind'>> {
  const { page, context } = tab;
  const { url, html } = await tab.snapshot(operation);
  const shown = widget?.frame.locator(widget.selector).filter({ visible: true }).first() ?? page;
  const [cookies, userAgent, screenshot] = await operation.race(
    Promise.all([context.cookies(), page.evaluate(() => navigator.userAgent), shown.screenshot()]),
  );
  return {
    url,
    html,
    cookies,
    userAgent,
    selector: widget?.selector,
    screenshot: screenshot.toString('base64'),
  };
}

async function apply(
  { cookies, fields, submit = false }: ChallengeAnswer,
  tab: Tab,
  kind: Kind,
  widget: Widget | undefined,
  operation: Operation,
): Promise<void> {
  const url = tab.page.url();
  if (cookies) await operation.race(tab.context.addCookies(jarOf(cookies, url).all()));
  if (fields || submit) {
    const frame = widget?.frame ?? tab.page.mainFrame();
    const missing = await operation.race(frame.evaluate(writeFields, { fields: fields ?? {}, submit }));
    if (missing.length > 0)
      throw blockedError(kind, `The handler named a field that is not there: ${missing.join(', ')}.`);
  } else if (cookies && !widget) {
    // A site often shows its challenge at an address of its own.
    await tab.goto(tab.navigation.redirects[0] ?? url, operation);
  }
}

function jarOf(cookies: unknown, url: string): CookieJar {
  const jar = new CookieJar();
  giveCookies(jar, cookies, new URL(url));
  return jar;
}
