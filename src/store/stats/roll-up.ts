// Totals by hour and by day. They are counted in the transaction that saves the work, and outlive the job.
import { sql } from 'kysely';
import { type Sql, storable } from '../database.js';
import type { Tallies } from '../jobs/records.js';
import type { JobChange, Tables } from '../tables/index.js';
import { type Bucket, COUNTERS, type Counters } from '../tables/operations.js';

export const SPAN_MS = { hour: 3_600_000, day: 86_400_000 };

type Label = Omit<Tables['label_totals'], keyof Bucket>;

const ADDED = Object.fromEntries(
  COUNTERS.map((name) => [name, sql`totals.${sql.ref(name)} + excluded.${sql.ref(name)}`]),
);

export async function rollUp(transaction: Sql, change: JobChange): Promise<void> {
  const { before, job, at } = change;
  const tallies = [JSON.parse(before.tallies), JSON.parse(job.tallies)] as const;
  const gained = countersOf(change, ...tallies);
  if (Object.values(gained).every((amount) => amount === 0)) return;
  const buckets = (['hour', 'day'] as const).map((span) => ({
    span,
    start: at - (at % SPAN_MS[span]),
    client_id: job.client_id,
  }));
  const kind = { type: job.type, scraper: job.scraper ?? '', version: job.scraper_version ?? '' };
  await transaction
    .insertInto('totals')
    .values(buckets.map((bucket) => ({ ...bucket, ...kind, ...gained })))
    .onConflict((conflict) =>
      conflict.columns(['span', 'start', 'client_id', 'type', 'scraper', 'version']).doUpdateSet(ADDED),
    )
    .execute();
  const labels = labelsOf(change, ...tallies);
  if (labels.length === 0) return;
  await transaction
    .insertInto('label_totals')
    .values(buckets.flatMap((bucket) => labels.map((label) => ({ ...bucket, ...label }))))
    .onConflict((conflict) =>
      conflict
        .columns(['span', 'kind', 'start', 'client_id', 'label'])
        .doUpdateSet({ count: sql`label_totals.count + excluded.count` }),
    )
    .execute();
}

/** A retry takes failures off the job, but they did happen, so nothing is ever taken away. */
function countersOf(
  { before, job, hasJustEnded, at }: JobChange,
  earlier: Tallies,
  later: Tallies,
): Counters {
  const gain = (
    name: 'completed' | 'failed' | 'browser_ms' | 'input_tokens' | 'output_tokens' | 'cost_usd',
  ): number => Math.max(0, job[name] - before[name]);
  const end = hasJustEnded ? job.status : undefined;
  return {
    jobs: Number(before.last_event === 0),
    completed: Number(end === 'completed'),
    failed: Number(end === 'failed'),
    cancelled: Number(end === 'cancelled'),
    duration_ms: end === 'completed' || end === 'failed' ? Math.max(0, at - (job.started_at ?? at)) : 0,
    pages: gain('completed'),
    failed_pages: gain('failed'),
    drifted_pages: (later.warnings.recipe_drift ?? 0) - (earlier.warnings.recipe_drift ?? 0),
    browser_ms: gain('browser_ms'),
    input_tokens: gain('input_tokens'),
    output_tokens: gain('output_tokens'),
    cost_usd: gain('cost_usd'),
  };
}

function labelsOf({ before, job, hasJustEnded }: JobChange, earlier: Tallies, later: Tallies): Label[] {
  const labels = Object.entries(later.errors).map(
    ([code, count]): Label => ({ kind: 'error', label: code, count: count - (earlier.errors[code] ?? 0) }),
  );
  // A job can fail as a whole, as for its quota, with no page to blame.
  const code = hasJustEnded && job.status === 'failed' && job.error ? JSON.parse(job.error).code : undefined;
  if (code && !later.errors[code]) labels.push({ kind: 'error', label: code, count: 1 });
  const purpose = before.last_event === 0 && JSON.parse(job.requester).purpose;
  if (purpose) labels.push({ kind: 'purpose', label: storable(purpose), count: 1 });
  return labels.filter(({ count }) => count > 0);
}
