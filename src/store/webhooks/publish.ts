// How an event enters the outbox. All of it runs in the transaction that causes the event.
import { chunksOf, type Sql } from '../database.js';
import { isoTime, jobOf, sortableId } from '../jobs/records.js';
import { MAX_WEBHOOK_RESULT_BYTES } from '../limits.js';
import type { JobChange, JobRow, ResultRow } from '../tables/index.js';
import { JOB_END_EVENTS, type WebhookEvent } from './names.js';
import type { DeliveryRow, WebhookRow } from './tables.js';

/** `data` is called only if somebody listens. With an `eventId`, the body has the URT contract's fields too. */
export type Happening = { type: WebhookEvent; data(): unknown; eventId?: string };

/** Whose event it is. The webhooks of that job and that schedule hear it, beside the client's subscriptions. */
export type Source = {
  client: string;
  jobId?: string | null;
  scheduleId?: string | null;
  /** When, by the database's clock, which says when a delivery is due. */
  at?: number;
};

export async function publish(transaction: Sql, source: Source, happenings: Happening[]): Promise<void> {
  if (happenings.length === 0) return;
  const listeners = await transaction
    .selectFrom('webhooks')
    .selectAll()
    .where('subject', 'in', ['', source.jobId ?? '', source.scheduleId ?? ''])
    .where('client_id', '=', source.client)
    .execute();
  const rows = listeners.flatMap((webhook) => {
    const wanted: WebhookEvent[] = JSON.parse(webhook.events);
    return happenings
      .filter(({ type }) => wanted.includes(type))
      .map((happening) => deliveryOf(webhook, source, happening));
  });
  for (const chunk of chunksOf(rows)) await transaction.insertInto('deliveries').values(chunk).execute();
}

export async function publishJobChange(
  transaction: Sql,
  { before, job, results, hasJustEnded, at }: JobChange,
): Promise<void> {
  const happenings: Happening[] = [];
  if (before.started_at === null && job.started_at !== null)
    happenings.push({ type: 'job.started', data: () => summaryOf(job) });
  for (const result of results) happenings.push({ type: 'job.page', data: () => pageOf(result) });
  const end = hasJustEnded && JOB_END_EVENTS.find((type) => type === `job.${job.status}`);
  if (end) happenings.push({ type: end, data: () => summaryOf(job) });
  await publish(
    transaction,
    { client: job.client_id, jobId: job.id, scheduleId: job.schedule_id, at },
    happenings,
  );
  // A job that can never run again has nothing more to tell, so its webhook's secret goes with its own.
  if (before.sealed && !job.sealed)
    await transaction.deleteFrom('webhooks').where('subject', '=', job.id).execute();
}

function summaryOf(row: JobRow): unknown {
  const { options, position, ...job } = jobOf(row);
  return { jobId: job.id, ...job };
}

function pageOf({ job_id: jobId, seq, size, body }: ResultRow): unknown {
  const page = JSON.parse(body);
  if (size <= MAX_WEBHOOK_RESULT_BYTES) return { jobId, seq, page };
  return { jobId, seq, page: { url: page.url, status: page.status }, truncated: true };
}

function deliveryOf(
  webhook: WebhookRow,
  { jobId = null, at: now = Date.now() }: Source,
  { type, data, eventId }: Happening,
): DeliveryRow {
  const { id, client_id, url, format, sealed } = webhook;
  return {
    id: sortableId('msg', now),
    client_id,
    webhook_id: id,
    job_id: jobId,
    type,
    url,
    origin: new URL(url).origin,
    format,
    is_last: JOB_END_EVENTS.includes(type) ? 1 : 0,
    status: 'pending',
    tries: 0,
    lease: 0,
    due_at: now,
    created_at: now,
    updated_at: now,
    attempts: '[]',
    sealed,
    body: JSON.stringify({
      type,
      ...(eventId && { event_type: type, event_id: eventId }),
      timestamp: isoTime(now),
      data: data(),
    }),
  };
}
