import { randomUUID } from 'node:crypto';
import { GannetError } from '../../core/index.js';
import { type Database, storable } from '../database.js';
import type { Blobs } from './blobs.js';
import type { Range } from './history.js';
import { Ledger } from './ledger.js';

/** A file that a job made. `url` is that of the item which made it. */
export type StoredArtifact = { seq: number; url: string; kind: string; name: string; size: number };

export type NewArtifact = Pick<StoredArtifact, 'url' | 'kind' | 'name'> & { bytes: Uint8Array };

const COLUMNS = ['seq', 'url', 'kind', 'name', 'size'] as const;

/** Screenshots, downloads and diagnostics. They are kept as they are made, so a crash leaves its evidence. */
export class Artifacts {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
  ) {}

  /** Returns the artifact's `seq`. */
  async add(jobId: string, { bytes, url, kind, name }: NewArtifact): Promise<number> {
    const blob_name = `artifact-${randomUUID()}`;
    await this.blobs.put(jobId, [{ name: blob_name, bytes }]);
    return Ledger.change(this.database, jobId, async ({ sql }) => {
      const { last } = await sql
        .selectFrom('artifacts')
        .select((query) => query.fn.max<number | null>('seq').as('last'))
        .where('job_id', '=', jobId)
        .executeTakeFirstOrThrow();
      const seq = (last ?? 0) + 1;
      await sql
        .insertInto('artifacts')
        .values({ job_id: jobId, seq, url, kind, name: storable(name), size: bytes.length, blob_name })
        .execute();
      return seq;
    });
  }

  list(jobId: string, { after, limit }: Range): Promise<StoredArtifact[]> {
    return this.database.sql
      .selectFrom('artifacts')
      .select(COLUMNS)
      .where('job_id', '=', jobId)
      .where('seq', '>', after)
      .orderBy('seq')
      .limit(limit)
      .execute();
  }

  async get(jobId: string, seq: number): Promise<StoredArtifact & { bytes: Uint8Array }> {
    const row = await this.database.sql
      .selectFrom('artifacts')
      .select([...COLUMNS, 'blob_name'])
      .where('job_id', '=', jobId)
      .where('seq', '=', seq)
      .executeTakeFirst();
    const bytes = row && (await this.blobs.get(jobId, row.blob_name));
    if (!bytes)
      throw new GannetError('not_found', `Job ${jobId} has no artifact ${seq}. List its artifacts to see.`);
    const { blob_name: _, ...artifact } = row;
    return { ...artifact, bytes };
  }
}
