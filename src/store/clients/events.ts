// One ordered log for each client, of how its jobs fare.
import { sql } from 'kysely';
import type { ErrorInfo } from '../../core/index.js';
import type { Sql } from '../database.js';
import { hasEnded, isoTime, type Progress, progressOf } from '../jobs/records.js';
import type { JobRow } from '../tables/index.js';

export type ClientEvent = {
  seq: number;
  at: string;
  type: 'job:progress' | 'job:completed' | 'job:failed' | 'job:cancelled';
  data: { jobId: string; type: string; error?: ErrorInfo } & Progress;
};

/**
 * Logs the job as it now stands. The client's row stays locked until the commit, so events are numbered
 * in the order in which they can be seen. A client with no row, as the library's is, has no log.
 */
export async function announceToClient(transaction: Sql, job: JobRow, at: number): Promise<void> {
  const client = await transaction
    .updateTable('clients')
    .set({ last_event: sql`last_event + 1` })
    .where('id', '=', job.client_id)
    .returning('last_event')
    .executeTakeFirst();
  if (!client) return;
  const error = job.status === 'failed' && job.error ? JSON.parse(job.error) : undefined;
  await transaction
    .insertInto('client_events')
    .values({
      client_id: job.client_id,
      seq: client.last_event,
      job_id: job.id,
      type: `job:${hasEnded(job.status) ? job.status : 'progress'}`,
      at,
      data: JSON.stringify({ jobId: job.id, type: job.type, ...progressOf(job), error }),
    })
    .execute();
}

export class ClientEvents {
  constructor(private readonly sql: Sql) {}

  async read(client: string, { after, limit }: { after: number; limit: number }): Promise<ClientEvent[]> {
    const rows = await this.sql
      .selectFrom('client_events')
      .select(['seq', 'type', 'at', 'data'])
      .where('client_id', '=', client)
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(limit)
      .$narrowType<Pick<ClientEvent, 'type'>>()
      .execute();
    return rows.map(({ at, data, ...row }) => ({ ...row, at: isoTime(at), data: JSON.parse(data) }));
  }

  /** The `seq` of the client's newest event. */
  async last(client: string): Promise<number> {
    const row = await this.sql
      .selectFrom('clients')
      .select('last_event')
      .where('id', '=', client)
      .executeTakeFirst();
    return row?.last_event ?? 0;
  }
}
