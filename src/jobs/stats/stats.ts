import { type OpenWork, SPAN_MS, type Store, type TotalsRange } from '../../store/index.js';
import { type Caller, visibleClient } from '../caller.js';
import { boundsOf, figuresOf } from './figures.js';
import { MAX_LABELS, MAX_PURPOSES } from './limits.js';
import { type Problems, problemsOf } from './problems.js';
import type { Figures, Period, StatsFilter } from './schema.js';

export type Overview = {
  period: Period;
  totals: Figures;
  /** The period of the same length before this one. Null for `all`. */
  previous: Figures | null;
  /** One point for each hour of `24h`, and else for each day, oldest first and with no gaps. */
  series: ({ at: string } & Figures)[];
  /** The jobs that have not ended, of any scraper or none. */
  now: OpenWork;
};

export type ClientFigures = { client: string; purposes: { purpose: string; jobs: number }[] } & Figures;
export type TypeFigures = { type: string } & Figures;
export type VersionFigures = { client: string; scraper: string; version: string } & Figures;

const busiestFirst = (a: Figures, b: Figures): number => b.jobs - a.jobs;

/** What one caller may see of how work has gone. Filters come to it already checked. */
export class Stats {
  constructor(
    private readonly store: Store,
    private readonly caller: Caller,
  ) {}

  async overview(filter: StatsFilter): Promise<Overview> {
    const { period = '24h' } = filter;
    const { from, to, ...range } = this.#rangeOf(filter);
    const rows = await this.store.totals.by(['start'], { ...range, from: from - (to - from) });
    const stepMs = SPAN_MS[range.span];
    const first = period === 'all' ? Math.min(to - stepMs, ...rows.map(({ start }) => start)) : from;
    const starts = Array.from({ length: (to - first) / stepMs }, (_, index) => first + index * stepMs);
    return {
      period,
      totals: figuresOf(rows.filter(({ start }) => start >= from)),
      previous: period === 'all' ? null : figuresOf(rows.filter(({ start }) => start < from)),
      series: starts.map((at) => ({
        at: new Date(at).toISOString(),
        ...figuresOf(rows.filter(({ start }) => start === at)),
      })),
      now: await this.store.totals.openWork(range.client),
    };
  }

  async byClient(filter: Omit<StatsFilter, 'scraper'>): Promise<ClientFigures[]> {
    const range = this.#rangeOf(filter);
    const labels = await this.store.totals.labels('purpose', range, MAX_LABELS);
    const purposesOf = (id: string): ClientFigures['purposes'] =>
      labels
        .filter(({ client }) => client === id)
        .slice(0, MAX_PURPOSES)
        .map(({ label, count }) => ({ purpose: label, jobs: count }));
    const rows = await this.store.totals.by(['client_id'], range);
    return rows
      .map((row) => ({ client: row.client_id, ...figuresOf([row]), purposes: purposesOf(row.client_id) }))
      .sort(busiestFirst);
  }

  async byType(filter: StatsFilter): Promise<TypeFigures[]> {
    const rows = await this.store.totals.by(['type'], this.#rangeOf(filter));
    return rows.map((row) => ({ type: row.type, ...figuresOf([row]) })).sort(busiestFirst);
  }

  async byVersion(filter: StatsFilter): Promise<VersionFigures[]> {
    const rows = await this.store.totals.by(['client_id', 'scraper', 'version'], this.#rangeOf(filter));
    return rows
      .filter(({ scraper }) => scraper !== '')
      .map((row) => ({
        client: row.client_id,
        scraper: row.scraper,
        version: row.version,
        ...figuresOf([row]),
      }))
      .sort(busiestFirst);
  }

  problems(filter: Omit<StatsFilter, 'scraper'>): Promise<Problems> {
    return problemsOf(this.store, this.#rangeOf(filter));
  }

  #rangeOf({ period = '24h', client, scraper }: StatsFilter): TotalsRange & { to: number } {
    return { ...boundsOf(period), client: visibleClient(this.caller, client), scraper };
  }
}
