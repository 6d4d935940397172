import type { Tab } from '../../browser/index.js';
import { arrive, blockedError, isPassable } from '../../challenge/index.js';
import { GannetError, type Operation } from '../../core/index.js';
import type { MarkedReviews } from '../../extract/schema.js';
import type { JobServices, Visitor } from '../../jobs/index.js';
import { type Channel, statusError } from '../../net/index.js';
import type { Page } from '../../scrape/index.js';
import { type ScrapeSettings, scrapeOptionsSchema } from '../../scrape/schema.js';
import type { ReviewsSettings } from './schema.js';

export type TabWork = {
  /** Throws to keep the tab from going there. */
  checkAddress(url: URL): void;
  /** Throws if the page that first shows is known to be an obstacle. */
  checkArrival(url: URL): void;
  use(tab: Tab): Promise<void>;
};

/** Reaches one listing's site as its job may: by the user's session and proxy, at the job's pace. */
export class Site {
  /** The time spent in a browser. */
  browserMs = 0;

  constructor(
    readonly url: URL,
    private readonly settings: ReviewsSettings,
    private readonly channel: Channel,
    private readonly visitor: Visitor,
    private readonly services: JobServices,
  ) {}

  /** The first page comes with its HTML. Those that it leads to obey robots.txt. */
  async scrape(
    url: URL,
    engine: ScrapeSettings['engine'],
    operation: Operation,
  ): Promise<Page<MarkedReviews>> {
    const { headers, robots, solveCaptcha } = this.settings;
    const isFirst = url === this.url;
    const options = { formats: isFirst ? ['rawHtml'] : [], extract: { preset: 'reviews' }, engine };
    const request = {
      url,
      settings: scrapeOptionsSchema.parse({ ...options, headers, solveCaptcha }),
      channel: this.channel,
      headersOrigin: this.url,
      obeysRobots: robots ?? !isFirst,
      keepsSource: false,
    };
    const { page } = await this.visitor.visitInTurn(request, operation);
    operation.signal.throwIfAborted();
    if (page.engine === 'browser') this.browserMs += page.durationMs;
    return page as Page<MarkedReviews>;
  }

  /** Lends a tab in which `url` has loaded. A session that meets a sign-in wall is renewed, if it can be. */
  async inTab(url: URL, work: TabWork, operation: Operation): Promise<void> {
    const { session } = this.channel;
    const startedAt = performance.now();
    if (session?.wasJustMade() && this.settings.cookies === undefined)
      operation.warn('session_created', `There was no session "${session.name}", so an empty one was made.`);
    const attempt = (): Promise<void> => this.#inTab(url, work, operation);
    await (session?.knows(url) ? session.renewing(attempt, operation) : attempt()).finally(() => {
      this.browserMs += performance.now() - startedAt;
    });
  }

  async #inTab(url: URL, work: TabWork, operation: Operation): Promise<void> {
    const { channel, settings, services } = this;
    const pool = await services.browsers.get();
    const handover = await services.scraper.challenges.handoverFor(settings.solveCaptcha);
    const pace = this.visitor.hooksFor({ channel, obeysRobots: settings.robots ?? false }, operation);
    const request = {
      ...pace,
      url,
      headers: settings.headers,
      visible: handover?.needsWindow,
      isRepeatable: () => true,
      beforeRequest: async (hop: URL): Promise<void> => {
        work.checkAddress(hop);
        await pace.beforeRequest(hop);
      },
    };
    await channel.use(operation, (way) =>
      pool.withTab({ ...way, ...request }, operation, async (tab) => {
        await tab.goto(url, operation);
        let obstacle = await arrive(tab, operation);
        if (handover && isPassable(obstacle)) {
          await handover.inTab(tab, obstacle, operation);
          obstacle = undefined;
        }
        work.checkArrival(new URL(tab.page.url()));
        const { response } = tab.navigation;
        const refusal = obstacle
          ? blockedError(obstacle)
          : response && statusError(response.statusCode, response.headers);
        if (refusal) throw refusal;
        await work.use(tab);
      }),
    );
  }
}

export function errorOf({ error }: Page & { status: 'failed' }): GannetError {
  return new GannetError(error.code, error.message, error);
}
