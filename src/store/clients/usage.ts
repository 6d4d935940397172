// What each client has used, by day. It is counted in the transaction that saves the work, and outlives the job.
import { type RawBuilder, sql } from 'kysely';
import type { Sql } from '../database.js';
import { isoTime, type Usage } from '../jobs/records.js';
import type { JobRow, Tables } from '../tables/index.js';

/** `pages` counts successful results: pages, and runs of flows. */
export type Consumption = { pages: number; failedPages: number } & Usage;

export type DailyUsage = { day: string } & Consumption;

/** Days are written as 2026-01-31, and both ends count. By default, it is this month so far. */
export type UsageRange = { client: string; from?: string; to?: string };

/** `days` has those on which anything was used, oldest first. */
export type UsageTotals = { from: string; to: string; days: DailyUsage[] } & Consumption;

export const dayOf = (time: number): string => isoTime(time).slice(0, 10);

type Gain = Omit<Tables['daily_usage'], 'client_id' | 'day'>;

export function addUsage(database: Sql, before: JobRow, job: JobRow, now: number): Promise<void> {
  return addGain(database, job.client_id, now, {
    pages: job.completed - before.completed,
    // A retry takes failures off the job, but they did happen.
    failed_pages: Math.max(0, job.failed - before.failed),
    browser_ms: job.browser_ms - before.browser_ms,
    input_tokens: job.input_tokens - before.input_tokens,
    output_tokens: job.output_tokens - before.output_tokens,
    cost_usd: job.cost_usd - before.cost_usd,
  });
}

export async function addGain(database: Sql, client: string, now: number, gained: Gain): Promise<void> {
  if (Object.values(gained).every((amount) => amount === 0)) return;
  const added = Object.keys(gained).map((column) => [
    column,
    sql`daily_usage.${sql.ref(column)} + excluded.${sql.ref(column)}`,
  ]);
  await database
    .insertInto('daily_usage')
    .values({ client_id: client, day: dayOf(now), ...gained })
    .onConflict((conflict) => conflict.columns(['client_id', 'day']).doUpdateSet(Object.fromEntries(added)))
    .execute();
}

export async function usageOf(database: Sql, range: UsageRange): Promise<UsageTotals> {
  const { client, to = dayOf(Date.now()), from = `${to.slice(0, 8)}01` } = range;
  const days = await database
    .selectFrom('daily_usage')
    .select([
      'day',
      'pages',
      'failed_pages as failedPages',
      'browser_ms as browserMs',
      'input_tokens as inputTokens',
      'output_tokens as outputTokens',
      'cost_usd as costUsd',
    ])
    .where('client_id', '=', client)
    .where('day', '>=', from)
    .where('day', '<=', to)
    .orderBy('day')
    .execute();
  const sum = (name: keyof Consumption): number => days.reduce((total, day) => total + day[name], 0);
  return {
    from,
    to,
    pages: sum('pages'),
    failedPages: sum('failedPages'),
    browserMs: sum('browserMs'),
    inputTokens: sum('inputTokens'),
    outputTokens: sum('outputTokens'),
    costUsd: sum('costUsd'),
    days,
  };
}

export function totalsOf(database: Sql): Promise<({ client: string } & Consumption)[]> {
  // PostgreSQL would give the sum of a bigint as text.
  const sum = (column: string): RawBuilder<number> => sql`cast(sum(${sql.ref(column)}) as double precision)`;
  return database
    .selectFrom('daily_usage')
    .select([
      'client_id as client',
      sum('pages').as('pages'),
      sum('failed_pages').as('failedPages'),
      sum('browser_ms').as('browserMs'),
      sum('input_tokens').as('inputTokens'),
      sum('output_tokens').as('outputTokens'),
      sum('cost_usd').as('costUsd'),
    ])
    .groupBy('client_id')
    .execute();
}
