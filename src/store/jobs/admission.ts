import { GannetError } from '../../core/index.js';
import { allowanceOf } from '../clients/allowance.js';
import type { Database, Sql } from '../database.js';
import type { JobRow } from '../tables/index.js';

/** `digest` is that of the request which came with the `key`. */
export type Idempotency = { key: string; digest: string };

/** Throws if the client may not have another job. Returns the job that the same idempotency key has already made. */
export async function admit(
  database: Database,
  transaction: Sql,
  { client, idempotency }: { client: string; idempotency?: Idempotency },
): Promise<JobRow | undefined> {
  const { quotaExceeded, queueFull } = await allowanceOf(database, transaction, client);
  const earlier = idempotency && (await earlierJob(transaction, client, idempotency));
  const refusal = quotaExceeded ?? queueFull;
  if (refusal && !earlier) throw refusal;
  return earlier;
}

async function earlierJob(
  transaction: Sql,
  client: string,
  { key, digest }: Idempotency,
): Promise<JobRow | undefined> {
  const job = await transaction
    .selectFrom('jobs')
    .selectAll()
    .where('client_id', '=', client)
    .where('idempotency_key', '=', key)
    .executeTakeFirst();
  if (!job || job.request_digest === digest) return job;
  throw new GannetError(
    'conflict',
    `This Idempotency-Key came with another request, which made ${job.id}. Use a new key for a new request.`,
  );
}
