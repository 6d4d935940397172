import type { ErrorInfo, Operation } from '../../core/index.js';
import {
  type JobServices,
  type JobType,
  loadToolkit,
  type Runner,
  type TaskContext,
  type TaskEnd,
} from '../../jobs/index.js';
import { parseUrl } from '../../net/index.js';
import type { Job } from '../../store/index.js';
import { openDesk } from '../records/index.js';
import { type Gathered, gatherListing, Harvest, Site } from '../sources/index.js';
import { DEFAULT_MAX_REVIEWS, DEFAULT_SCROLL_DELAY_MS, MAX_KEEPING_MS } from '../sources/limits.js';
import type { ReviewCollection, ReviewsSettings } from '../sources/schema.js';
import { failedCollection, keepGathered } from './keeping.js';
import { planCollection, type Subject } from './plan.js';
import { addToTotals, summaryOf, type Totals } from './summary.js';
import { tableOf } from './table.js';

const REPORT_EVERY_MS = 1000;

const { Account, Visitor } = await loadToolkit();

/** Collects the reviews of listings or of a file, and keeps them in the client's review store. */
export default function reviewsJob(services: JobServices): JobType<ReviewsSettings> {
  return {
    plan: planCollection,
    open: (settings, job) => new Collector(settings, job, services),
    failure: (url: string, error: ErrorInfo) => failedCollection(url, error),
    tabulate: (result) => tableOf(result as ReviewCollection),
    hasOneResult: true,
  };
}

class Collector implements Runner {
  readonly #visitor: InstanceType<typeof Visitor>;

  constructor(
    private readonly settings: ReviewsSettings,
    private readonly job: Job,
    private readonly services: JobServices,
  ) {
    this.#visitor = new Visitor(job, settings.delayMs, services);
  }

  async run(task: Parameters<Runner['run']>[0], context: TaskContext): Promise<TaskEnd> {
    const { settings } = this;
    const { operation } = context;
    const account = new Account(settings.budget, context);
    const { collections } = await openDesk(this.services, this.job.client);
    let reportedAt = -Infinity;
    const harvest = new Harvest({
      ...settings,
      maxReviews: settings.maxReviews ?? DEFAULT_MAX_REVIEWS,
      unchanged: settings.onlyNew
        ? (businessId, reviews) => collections.unchanged(businessId, reviews)
        : undefined,
      onGrowth: async ({ reviews, business }) => {
        if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
        reportedAt = performance.now();
        const total = business?.totalReviews ? ` of ${business.totalReviews}` : '';
        await account.report('collecting', `Reviews read: ${reviews.length}${total}.`);
      },
    });
    const subject = task.secret as Subject;
    const { gathered, browserMs } =
      'url' in subject ? await this.#gather(subject.url, harvest, operation) : { ...subject, browserMs: 0 };

    if (gathered.reviews.length > 0)
      await account.report(
        settings.classify ? 'classifying' : 'storing',
        `Reviews read: ${gathered.reviews.length}.`,
      );
    const result = await keepGathered(
      task.url,
      gathered,
      settings,
      { collections, meter: account.meter },
      operation,
    );
    const totals = addToTotals(context.state.totals as Totals | undefined, gathered.reviews, result);
    const { state, usage } = account.entry(result.status, result.error?.message ?? 'Done.');
    return {
      outcome: result.error
        ? { status: 'failed', result, error: result.error, fatal: true }
        : { status: 'ok', result, warnings: result.warnings.map(({ code }) => code) },
      state: { totals, summary: { ...state.summary, ...summaryOf(totals) } },
      usage: { ...usage, browserMs },
    };
  }

  deadlineMs(): number {
    return this.settings.timeoutMs + MAX_KEEPING_MS;
  }

  readyInMs(): number {
    return 0;
  }

  close(): Promise<void> {
    return this.#visitor.close();
  }

  async #gather(
    given: string,
    harvest: Harvest,
    operation: Operation,
  ): Promise<{ gathered: Gathered; browserMs: number }> {
    const { settings } = this;
    const url = parseUrl(given);
    const channel = await this.#visitor.channelFor(url, settings, { isSticky: true });
    const site = new Site(url, settings, channel, this.#visitor, this.services);
    const scrollDelayMs = Math.max(settings.delayMs ?? DEFAULT_SCROLL_DELAY_MS, this.job.minDelayMs);
    const gathered = await gatherListing(site, { ...settings, scrollDelayMs }, harvest, operation);
    return { gathered, browserMs: site.browserMs };
  }
}
