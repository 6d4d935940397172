import { GannetError } from '../../core/index.js';
import {
  defineScope,
  type PageFacts,
  type Plan,
  Scope,
  type SkipReason,
  type Trail,
} from '../../crawl/index.js';
import type { Channel } from '../../net/index.js';
import { failedPage, type Page, type ReadRequest } from '../../scrape/index.js';
import type { Job, JobState, Reason } from '../../store/index.js';
import type { Runner, RunningTask, TaskContext, TaskEnd } from '../engine/job-type.js';
import { SITEMAPS_DEADLINE_MS, TASK_GRACE_MS } from '../limits.js';
import { type CrawlSettings, sitemapTask, tasksOf } from './crawl-plan.js';
import { endOfVisit, isRepeatable, POSTPONED } from './page-task.js';
import { RecentMap } from './recent-map.js';
import { SiteFurniture } from './site-furniture.js';
import { discoverFromSitemaps } from './sitemap-task.js';
import { type PageServices, type Visit, Visitor } from './visitor.js';

const LINKS_REMEMBERED = 30_000;
const CONTENTS_REMEMBERED = 5000;

/** These depend on where a link was found, so another page may yet lead there. */
const PASSING_SKIPS: ReadonlySet<string> = new Set<SkipReason>(['nofollow', 'too_deep', 'endless_space']);

export type CrawlOutput = { keepsSource: boolean; resultOf(page: Page): unknown };

type CrawlState = JobState & { landingUrl?: string; furniture?: number[] };

/** Runs the tasks of one crawl or map: its start page, its sitemaps, and the pages that they lead to. */
export class Crawler implements Runner {
  readonly #visitor: Visitor;
  readonly #seed: URL;
  /** Links that the store already has, which saves asking it about a site's menu for every page. */
  readonly #known = new RecentMap<true>(LINKS_REMEMBERED);
  /** The first task that met each content. */
  readonly #contents = new RecentMap<number>(CONTENTS_REMEMBERED);
  readonly #furniture: SiteFurniture;
  #learnedFurniture: number[] | undefined;
  #scope: Scope | undefined;
  #channel: Channel | undefined;

  constructor(
    private readonly settings: CrawlSettings,
    private readonly job: Job,
    private readonly services: PageServices,
    private readonly output: CrawlOutput,
  ) {
    this.#visitor = new Visitor(job, settings.delayMs, services);
    this.#furniture = new SiteFurniture(services.store.sharedNotesOf(job.id));
    this.#seed = new URL(settings.url);
  }

  async run(task: RunningTask, context: TaskContext): Promise<TaskEnd> {
    if (task.kind === 'seed') return this.#crawlSeed(task, context);
    const { landingUrl, furniture } = context.state as CrawlState;
    if (furniture) this.#furniture.adopt(furniture);
    this.#scope ??= this.#scopeFrom(landingUrl);
    if (task.kind === 'page') return this.#crawlPage(task, this.#scope, context);
    const { settings } = this;
    return discoverFromSitemaps(
      task,
      { settings, scope: this.#scope, visitor: this.#visitor, channel: await this.#channelOnce() },
      context,
    );
  }

  deadlineMs({ kind }: RunningTask): number {
    return kind === 'sitemaps'
      ? SITEMAPS_DEADLINE_MS + TASK_GRACE_MS
      : this.settings.timeoutMs + TASK_GRACE_MS;
  }

  readyInMs(host: string): number {
    return this.#visitor.readyInMs(host);
  }

  close(): Promise<void> {
    return this.#visitor.close();
  }

  /** The seed may redirect anywhere, and where it lands is part of the crawl's scope. */
  async #crawlSeed(task: RunningTask, context: TaskContext): Promise<TaskEnd> {
    const visit = await this.#visit(task, undefined, context);
    if (!visit) return POSTPONED;
    const { finalUrl, error } = visit.page;
    const scope = this.#scopeFrom(finalUrl);
    const { sitemap, origins } = scope.definition;
    const isOnlyWayIn = sitemap === 'only' && (!error || error.code === 'not_found');
    const end = isOnlyWayIn
      ? { outcome: { status: 'done' as const } }
      : await this.#endOf(task, visit, scope);
    if (end.outcome.status === 'failed') return { ...end, outcome: { ...end.outcome, fatal: true } };
    if (end.outcome.status === 'queued') return end;
    const hasRoom = isOnlyWayIn || this.settings.maxPages > 1;
    const sitemaps = sitemap !== 'off' && hasRoom ? [sitemapTask(new URL(finalUrl))] : [];
    return {
      ...end,
      discovered: [...(end.discovered ?? []), ...sitemaps],
      state: { landingUrl: finalUrl, summary: { scope: origins } },
    };
  }

  async #crawlPage(task: RunningTask, scope: Scope, context: TaskContext): Promise<TaskEnd> {
    const visit = await this.#visit(task, scope, context);
    if (!visit) return POSTPONED;
    const reason = whySkipped(visit.page, scope);
    if (reason) return { outcome: { status: 'skipped', reason } };
    const end = await this.#endOf(task, visit, scope);
    const furniture = this.#learnedFurniture;
    this.#learnedFurniture = undefined;
    return furniture ? { ...end, state: { furniture } } : end;
  }

  async #visit(
    task: RunningTask,
    scope: Scope | undefined,
    { operation, meter }: TaskContext,
  ): Promise<Visit | undefined> {
    const { settings } = this;
    try {
      return await this.#visitor.visit(
        {
          url: new URL(task.url),
          settings,
          channel: await this.#channelOnce(),
          meter,
          headersOrigin: this.#seed,
          obeysRobots: settings.robots ?? scope !== undefined,
          keepsSource: this.output.keepsSource,
          factOptions: { nextSelector: settings.nextSelector, isSeed: !scope },
          checkRedirect: (url) => refuseOutside(scope, url),
          furnitureFor: settings.onlyMainContent ? this.#furnitureFor : undefined,
        },
        operation,
      );
    } catch (error) {
      if (!(error instanceof GannetError)) throw error;
      return { page: failedPage(task.url, error) };
    }
  }

  async #endOf(task: RunningTask, visit: Visit, scope: Scope): Promise<TaskEnd> {
    const { page, facts } = visit;
    page.warnings.push(...(facts?.warnings ?? []));
    const end = endOfVisit(task, visit);
    if (end.outcome.status !== 'ok' || !facts) return end;
    const key = scope.keyOf(page.finalUrl);
    const outcome = {
      ...end.outcome,
      result: this.output.resultOf(page),
      identities: [key, facts.contentKey],
      supersedes: page.finalUrl === task.url ? undefined : key,
    };
    return { ...end, outcome, ...(await this.#follow(task, page.finalUrl, facts, scope)) };
  }

  async #follow(
    { seq, depth, input }: RunningTask,
    url: string,
    facts: PageFacts,
    scope: Scope,
  ): Promise<Pick<TaskEnd, 'discovered' | 'onSaved'>> {
    const first = this.#contents.get(facts.contentKey) ?? seq;
    this.#contents.set(facts.contentKey, first);
    const trail = input as Trail | undefined;
    const planAs = (duplicate: boolean): Plan =>
      scope.plan({ url, depth, trail, duplicate }, facts, (link) => this.#known.get(link) === true);
    let plan = planAs(first !== seq);
    const { store } = this.services;
    // Another worker may have met the content first, which matters only where the page leads somewhere new.
    const mayBeCopy = store.isShared && first === seq && plan.follow.length > 0;
    if (mayBeCopy && (await store.notesOf(this.job.id).hasReturned(facts.contentKey))) plan = planAs(true);
    const discovered = tasksOf(plan, depth + 1, isRepeatable(this.settings));
    const onSaved = (): void => {
      for (const { url, skip } of discovered)
        if (!skip || !PASSING_SKIPS.has(skip.code)) this.#known.set(url, true);
    };
    return { discovered, onSaved };
  }

  /** A sampled page is counted before it is converted, so that the first pages gain from each other. */
  readonly #furnitureFor = async (
    { source, statusCode }: ReadRequest,
    signal: AbortSignal,
  ): Promise<ReadonlySet<number> | undefined> => {
    if ((statusCode ?? 200) < 300 && this.#furniture.wantsSample()) {
      const fingerprints = await this.services.readers.fingerprint(source, signal);
      const learned = fingerprints && (await this.#furniture.add(fingerprints));
      if (learned) this.#learnedFurniture = learned;
    }
    return this.#furniture.blocks;
  };

  #scopeFrom(landingUrl: string | undefined): Scope {
    return new Scope(defineScope(this.settings.url, this.settings, landingUrl));
  }

  /** Every page takes the seed's channel, so that a public site cannot lead the crawl to a private address. */
  async #channelOnce(): Promise<Channel> {
    this.#channel ??= await this.#visitor.channelFor(this.#seed, this.settings, { isSticky: true });
    return this.#channel;
  }
}

function refuseOutside(scope: Scope | undefined, url: URL): void {
  const refusal = scope?.refusal(url.href);
  if (refusal) throw new GannetError('out_of_scope', `It redirects to ${refusal.url}. ${refusal.message}`);
}

/** A link that proves not to be a page of the crawl is no failure, and costs none of its budget. */
function whySkipped({ error, url, finalUrl }: Page, scope: Scope): Reason | undefined {
  if (error?.code === 'unsupported_content') return { code: 'not_a_page', message: error.message };
  if (error?.code === 'out_of_scope' || (error?.code === 'robots_disallowed' && !error.retryable)) {
    return { code: error.code, message: error.message };
  }
  // Redirects by script, and those of a cached response, pass no check on the way.
  const refusal = finalUrl === url ? undefined : scope.refusal(finalUrl);
  return refusal && { code: 'out_of_scope', message: `It redirects to ${refusal.url}. ${refusal.message}` };
}
