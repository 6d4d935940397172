import { type BrowserPool, type RenderRequest, renderPage } from '../browser/index.js';
import { pdfSchema, screenshotSchema } from '../browser/schema.js';
import { arrive, type Challenges, isPassable, type SignInContext } from '../challenge/index.js';
import type { ChallengeKind, Operation } from '../core/index.js';
import type { ActionsOptions, ActionsOutcome } from '../flow/index.js';
import type { Way } from '../net/index.js';
import type { Fetched } from './fetched.js';
import type { Captures } from './page.js';
import type { ScrapeSettings } from './schema.js';

type Access = Way & Pick<RenderRequest, 'url' | 'headers' | 'scope' | 'beforeRequest' | 'afterRequest'>;

type Work = ActionsOptions & { onActing(): void; signIn?: SignInContext; operatorChallenges: Challenges };

/** With an `obstacle`, nothing was done to the page, and `fetched` is the challenge. */
type Result = { fetched: Fetched; captures: Captures; isAllContent: boolean; obstacle?: ChallengeKind };

export async function fetchInBrowser(
  pool: BrowserPool,
  access: Access,
  settings: ScrapeSettings,
  operation: Operation,
  { onActing, signIn, operatorChallenges, ...options }: Work,
): Promise<Result> {
  const flow = settings.actions?.length ? await import('../flow/index.js') : undefined;
  const steps = (await flow?.checkActions(settings.actions ?? [], options)) ?? [];
  const challenges = await flow?.challengesFor(
    steps,
    { solveCaptcha: settings.solveCaptcha },
    operatorChallenges,
  );
  let obstacle: ChallengeKind | undefined;
  const arriveIn: RenderRequest['arrive'] = async (tab, part) => {
    const kind = await arrive(tab, part, signIn);
    obstacle = isPassable(kind) && challenges?.hasStep ? undefined : kind;
    return obstacle === undefined;
  };
  let outcome: ActionsOutcome | undefined;
  const act: RenderRequest['act'] =
    flow &&
    (async (tab, part) => {
      onActing();
      outcome = await flow.runActions(tab, steps, part, { ...options, challenges });
    });

  const { finalUrl, redirects, statusCode, headers, html, file, ...rendered } = await renderPage(
    pool,
    // Steps may aim at an image, or take a screenshot.
    {
      ...access,
      ...workOf(settings),
      arrive: arriveIn,
      act,
      loadMedia: act !== undefined,
      visible: challenges?.hasStep && challenges.handover?.needsWindow,
    },
    operation,
  );
  const { html: items, data = {}, artifacts = [] } = outcome ?? {};
  const hasGathered = Object.keys(data).length > 0 || artifacts.length > 0;
  const captures = { ...rendered, ...(hasGathered && { actions: { data, artifacts } }) };
  const content = file
    ? { contentType: headers['content-type'], body: file }
    : { contentType: 'text/html; charset=utf-8', body: Buffer.from(items ?? html) };
  const fetchedAt = new Date().toISOString();
  return {
    fetched: { engine: 'browser', finalUrl, redirects, statusCode, headers, ...content, fetchedAt },
    captures,
    isAllContent: items !== undefined,
    obstacle,
  };
}

/** A capture is asked for by its format, by its options, or by both. */
function workOf({
  formats,
  waitFor,
  scroll,
  block,
  screenshot,
  pdf,
  responses,
}: ScrapeSettings): Partial<RenderRequest> {
  return {
    waitFor,
    scroll,
    block,
    screenshot: screenshot ?? (formats.includes('screenshot') ? screenshotSchema.parse({}) : undefined),
    pdf: pdf ?? (formats.includes('pdf') ? pdfSchema.parse({}) : undefined),
    responses: responses ?? (formats.includes('responses') ? [] : undefined),
  };
}
