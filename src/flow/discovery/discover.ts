import { type BrowserPool, type Tab, type TabRequest, takeScreenshot } from '../../browser/index.js';
import {
  arrive,
  blockedError,
  type Challenges,
  type Handover,
  isPassable,
  type SignInContext,
} from '../../challenge/index.js';
import type { Operation } from '../../core/index.js';
import { type Channel, statusError, withoutCredentials } from '../../net/index.js';
import { consentStep, cookieConsent } from '../form/steps/consent.js';
import { Interpreter } from '../runtime/interpreter.js';
import { Run } from '../runtime/run.js';
import { draftInstructions } from './draft.js';
import { listElements } from './elements.js';
import type { DiscoveryReport } from './report.js';
import type { DiscoverSettings } from './schema.js';

/** Opens a page, and reports what a person can use there. Rejects if the page does not load. */
export async function discover(
  pool: BrowserPool,
  { url, channel, challenges }: { url: URL; channel: Channel; challenges?: Challenges },
  settings: Omit<DiscoverSettings, 'timeoutMs'>,
  operation: Operation,
): Promise<DiscoveryReport> {
  const { headers } = settings;
  const { session } = channel;
  const handover = await challenges?.handoverFor(settings.solveCaptcha);
  // For a stranger, the sign-in form is as good a page to list as any.
  const signIn = session?.knows(url) ? session.signInAt(url) : undefined;
  const attempt = (): Promise<DiscoveryReport> =>
    channel.use(operation, (way) =>
      survey(
        pool,
        { ...way, url, headers, visible: handover?.needsWindow, handover, signIn },
        settings,
        operation,
      ),
    );
  return session && signIn ? session.renewing(attempt, operation) : attempt();
}

function survey(
  pool: BrowserPool,
  { handover, signIn, ...request }: TabRequest & { handover?: Handover; signIn?: SignInContext },
  settings: Omit<DiscoverSettings, 'timeoutMs'>,
  operation: Operation,
): Promise<DiscoveryReport> {
  const { frames, screenshot } = settings;
  return pool.withTab(
    { ...request, loadMedia: screenshot, isRepeatable: () => true },
    operation,
    async (tab) => {
      await tab.goto(request.url, operation);
      const kind = await arrive(tab, operation, signIn);
      if (handover && isPassable(kind)) await handover.inTab(tab, kind, operation);
      else if (kind) throw blockedError(kind);
      const { response } = tab.navigation;
      const refusal = response && statusError(response.statusCode, response.headers);
      if (refusal) throw refusal;
      await prepare(tab, settings, operation);

      const elements = await listElements(tab.page, operation, { frames });
      const report = {
        url: withoutCredentials(new URL(request.url)).href,
        finalUrl: tab.page.url(),
        title: await operation.race(tab.page.title()),
        elements,
        ...(screenshot && {
          screenshot: await takeScreenshot(tab.page, { fullPage: true, type: 'png' }, operation),
        }),
        warnings: operation.warnings,
      };
      return settings.draft ? { ...report, draft: draftInstructions(report, settings) } : report;
    },
  );
}

async function prepare(
  tab: Tab,
  { cookieConsent: consent, waitFor }: Pick<DiscoverSettings, 'cookieConsent' | 'waitFor'>,
  operation: Operation,
): Promise<void> {
  const waiting = { type: 'wait', path: 'waitFor', selector: waitFor, state: 'visible' };
  const steps = [...(consent ? [consentStep(consent)] : []), ...(waitFor ? [waiting] : [])];
  if (steps.length === 0) return;
  const run = new Run(tab, { literal: true });
  try {
    await new Interpreter([cookieConsent]).run(steps, { run, operation, scope: {}, path: '' });
  } finally {
    run.release();
  }
  await tab.settle(operation);
}
