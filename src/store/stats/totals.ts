import { type RawBuilder, sql } from 'kysely';
import { type Sql, storable } from '../database.js';
import { firstIdAt, type Job, jobOf } from '../jobs/records.js';
import type { Tables } from '../tables/index.js';
import { type Bucket, COUNTERS, type Counters } from '../tables/operations.js';
import { SPAN_MS } from './roll-up.js';

/** Hours serve only the last day and the one before it. Days are kept for ever. */
const HOURS_KEPT = 72;

/** The buckets of one span from the time `from` on, of one client or of all. */
export type TotalsRange = Pick<Bucket, 'span'> & { from: number; client?: string; scraper?: string };

type Dimension = 'start' | 'client_id' | 'type' | 'scraper' | 'version';

export type OpenWork = {
  queued: number;
  processing: number;
  paused: number;
  pagesQueued: number;
  pagesRunning: number;
};

// PostgreSQL would give the sum of a bigint as text.
const sum = (column: string): RawBuilder<number> => sql`cast(sum(${sql.ref(column)}) as double precision)`;

/** Reads the roll-ups, and the few jobs that statistics name. No answer costs more as pages pile up. */
export class Totals {
  constructor(private readonly sql: Sql) {}

  /** Of the dimensions, a row has only those that were asked for. */
  by<D extends Dimension>(
    dimensions: D[],
    { span, from, client, scraper }: TotalsRange,
  ): Promise<(Pick<Tables['totals'], D> & Counters)[]> {
    let query = this.sql.selectFrom('totals').where('span', '=', span).where('start', '>=', from);
    if (client !== undefined) query = query.where('client_id', '=', storable(client));
    if (scraper !== undefined) query = query.where('scraper', '=', storable(scraper));
    const columns: Dimension[] = dimensions;
    return query
      .select([...columns, ...COUNTERS.map((name) => sum(name).as(name))])
      .groupBy(columns)
      .$castTo<Tables['totals']>()
      .execute();
  }

  /** Commonest first. */
  labels(
    kind: Tables['label_totals']['kind'],
    { span, from, client }: TotalsRange,
    limit: number,
  ): Promise<{ client: string; label: string; count: number }[]> {
    let query = this.sql
      .selectFrom('label_totals')
      .where('span', '=', span)
      .where('kind', '=', kind)
      .where('start', '>=', from);
    if (client !== undefined) query = query.where('client_id', '=', storable(client));
    return query
      .select(['client_id as client', 'label', sum('count').as('count')])
      .groupBy(['client_id', 'label'])
      .orderBy(sum('count'), 'desc')
      .limit(limit)
      .execute();
  }

  async openWork(client?: string): Promise<OpenWork> {
    let query = this.sql.selectFrom('jobs').where('status', 'in', ['queued', 'processing', 'paused']);
    if (client !== undefined) query = query.where('client_id', '=', storable(client));
    const rows = await query
      .select([
        'status',
        sql<number>`count(*)`.as('jobs'),
        sum('queued').as('queued'),
        sum('running').as('running'),
      ])
      .groupBy('status')
      .$narrowType<{ status: 'queued' | 'processing' | 'paused' }>()
      .execute();
    const work = { queued: 0, processing: 0, paused: 0, pagesQueued: 0, pagesRunning: 0 };
    for (const { status, jobs, queued, running } of rows) {
      work[status] = jobs;
      work.pagesQueued += status === 'paused' ? 0 : queued;
      work.pagesRunning += running;
    }
    return work;
  }

  /** The newest jobs that have failed or have failed items. */
  async troubledJobs({ from, client }: TotalsRange, limit: number): Promise<Job[]> {
    // A partial index serves only a query that spells its condition out, and `|| ''` keeps the client's index out of it.
    let query = this.sql
      .selectFrom('jobs')
      .selectAll()
      .where(sql<boolean>`(failed > 0 or error is not null)`)
      .where('id', '>', firstIdAt('job', from));
    if (client !== undefined) query = query.where(sql`client_id || ''`, '=', storable(client));
    return (await query.orderBy('id', 'desc').limit(limit).execute()).map(jobOf);
  }

  /** Of the `among` newest jobs and those that are running, the ones that have taken at least `minMs`. */
  async longJobs({ from, client }: TotalsRange, among: number, minMs: number): Promise<Job[]> {
    let own = this.sql.selectFrom('jobs').select('id').orderBy('id', 'desc').limit(among);
    if (client !== undefined) own = own.where('client_id', '=', storable(client));
    const newest = own.where('id', '>', firstIdAt('job', from));
    const running = own.where('status', '=', 'processing');
    const rows = await this.sql
      .selectFrom('jobs')
      .selectAll()
      .where(
        'id',
        'in',
        sql<string>`(select id from ${newest} as newest union select id from ${running} as running)`,
      )
      .where(sql<boolean>`(status = 'processing' or finished_at is not null)`)
      .where(sql<number>`coalesce(finished_at, ${Date.now()}) - started_at`, '>=', minMs)
      .execute();
    return rows.map(jobOf);
  }

  async prune(): Promise<void> {
    const before = Date.now() - HOURS_KEPT * SPAN_MS.hour;
    for (const table of ['totals', 'label_totals'] as const)
      await this.sql.deleteFrom(table).where('span', '=', 'hour').where('start', '<', before).execute();
  }
}
