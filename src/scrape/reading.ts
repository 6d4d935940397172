import { blockedError, challengeOf, type SignInContext } from '../challenge/index.js';
import {
  type HtmlDocument,
  readSource,
  renderContent,
  type Source,
  surveySparsePage,
} from '../content/index.js';
import { type ErrorInfo, GannetError, type Warning } from '../core/index.js';
import { type Headers, statusError } from '../net/index.js';
import { refreshTargetOf } from './meta-refresh.js';
import type { Engine, PageContent } from './page.js';
import type { ReadOptions } from './schema.js';
import { LITTLE_TEXT, whyScriptsAreNeeded } from './script-signs.js';

/** A page with neither a script nor a refresh will never change by itself. */
const MAY_CLEAR = /<script|http-equiv=.?refresh|\sonload=/i;

/** Plain data, like the `Reading` that answers it, so that both can cross to a worker thread. */
export type ReadRequest = {
  source: Source;
  statusCode: number | null;
  headers: Headers;
  engine: Engine;
  /** Whether the caller can turn to the browser. */
  mayUseBrowser: boolean;
  /** Without it, no page is taken for a sign-in wall. */
  signIn?: SignInContext;
  options: ReadOptions;
  siteFurniture?: ReadonlySet<number>;
};

/** What a response turned out to be. */
export type Reading =
  | { kind: 'content'; content: PageContent }
  | { kind: 'failure'; error: ErrorInfo; metadata: PageContent['metadata'] }
  | { kind: 'redirect'; url: string }
  | { kind: 'needs_browser'; reason: string; isUsable: boolean; isInterstitial?: boolean };

/** Judges a response, and converts it if it is a real page. `document` is there for whoever wants more of it. */
export async function readResponse(
  request: ReadRequest,
): Promise<{ reading: Reading; document?: HtmlDocument }> {
  let document: HtmlDocument | undefined;
  try {
    document = await readSource(request.source);
    return { reading: await judge(document, request), document };
  } catch (error) {
    // The status says more than that an error's body was unreadable.
    const cause = (document ? undefined : statusErrorOf(request)) ?? GannetError.from(error);
    return { reading: { kind: 'failure', error: cause.toJSON(), metadata: document?.metadata ?? {} } };
  }
}

async function judge(document: HtmlDocument, request: ReadRequest): Promise<Reading> {
  const sparse = surveySparsePage(document);
  const challenge = challengeOf(document, sparse, request);
  if (challenge === 'interstitial' && request.mayUseBrowser && MAY_CLEAR.test(document.html))
    return {
      kind: 'needs_browser',
      reason: 'it is a bot check that may clear',
      isUsable: false,
      isInterstitial: true,
    };
  const failure = challenge ? blockedError(challenge) : statusErrorOf(request);
  if (failure) throw failure;

  const warnings: Warning[] = [];
  if (sparse && request.engine === 'http') {
    const url = refreshTargetOf(document, sparse);
    if (url) return { kind: 'redirect', url };
    const reason = whyScriptsAreNeeded(document, sparse);
    if (reason && request.mayUseBrowser)
      return { kind: 'needs_browser', reason, isUsable: sparse.textLength >= LITTLE_TEXT };
    if (reason) warnings.push(needsBrowser(reason));
  }
  return {
    kind: 'content',
    content: await contentOf(document, request.options, warnings, request.siteFurniture),
  };
}

/** Converts a saved page as it is. What would stop a live page or send it to the browser is a warning here. */
export async function readSaved(source: Source, options: ReadOptions): Promise<PageContent> {
  const document = await readSource(source);
  const sparse = surveySparsePage(document);
  const challenge = challengeOf(document, sparse);
  if (challenge)
    return contentOf(document, options, [{ code: 'blocked', message: blockedError(challenge).message }]);
  const reason = sparse && whyScriptsAreNeeded(document, sparse);
  return contentOf(document, options, reason ? [needsBrowser(reason)] : []);
}

async function contentOf(
  document: HtmlDocument,
  options: ReadOptions,
  warnings: Warning[],
  siteFurniture?: ReadonlySet<number>,
): Promise<PageContent> {
  const content = renderContent(document, { ...options, siteFurniture });
  const extraction =
    options.extract && (await import('../extract/index.js')).extract(document, options.extract);
  return {
    ...content,
    ...extraction,
    warnings: [...warnings, ...content.warnings, ...(extraction?.warnings ?? [])],
  };
}

function needsBrowser(reason: string): Warning {
  return {
    code: 'needs_browser',
    message: `The page may be incomplete: ${reason}. Scrape its URL with the browser engine.`,
  };
}

function statusErrorOf({ statusCode, headers }: ReadRequest): GannetError | undefined {
  return statusCode === null ? undefined : statusError(statusCode, headers);
}
