import { type SelectQueryBuilder, sql } from 'kysely';
import type { Operation } from '../../core/index.js';
import { withLock } from '../../net/index.js';
import { chunksOf, type Database, type Sql } from '../database.js';
import { digestOf } from '../sql/digest.js';
import type { JobChange, Tables } from '../tables/index.js';
import type { NoteRow } from '../tables/sharing.js';
import type { Vault } from '../vault.js';
import { Locks } from './locks.js';

/** `version` rises with every write. */
export type Note<Value> = { version: number; value: Value };

type Stored = Pick<NoteRow, 'version' | 'sealed'>;
type Place = { topic: string; key: string };

/**
 * What one job's workers tell each other in the middle of their tasks, such as a site's cookies. Unlike the job's
 * state, a note is seen at once and read only by who asks. Notes are encrypted, and erased with the job's secrets.
 */
export class Notes {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly jobId: string,
  ) {}

  /** The topic's newest notes, oldest first. */
  async list<Value>(topic: string, limit: number): Promise<Note<Value>[]> {
    const rows = await this.#on(topic).orderBy('written_at', 'desc').orderBy('key').limit(limit).execute();
    return rows.reverse().map((row) => this.#noteOf(row));
  }

  async get<Value>({ topic, key }: Place): Promise<Note<Value> | undefined> {
    const row = await this.#on(topic).where('key', '=', digestOf(key)).executeTakeFirst();
    return row && this.#noteOf(row);
  }

  /** Writes over whatever is there. Returns the new versions, by key. */
  async put(notes: (Place & { value: unknown })[]): Promise<Map<string, number>> {
    // In one order, two workers that write the same notes cannot deadlock.
    const rows = notes
      .map((note) => this.#rowOf(note, note.value, 1))
      .sort((a, b) => (a.topic + a.key < b.topic + b.key ? -1 : 1));
    const versions = new Map<string, number>();
    for (const chunk of chunksOf(rows))
      for (const { key, version } of await this.#write(chunk)) versions.set(key, version);
    return new Map(notes.map(({ key }) => [key, versions.get(digestOf(key)) ?? 0]));
  }

  /** Atomic. `change` is called again if another worker was quicker, and may throw to write nothing. */
  async update<Value>(place: Place, change: (value: Value | undefined) => Value): Promise<void> {
    for (;;) {
      const { value, version = 0 } = (await this.get<Value>(place)) ?? {};
      const written = await this.#write([this.#rowOf(place, change(value), version + 1)], version);
      if (written.length > 0) return;
    }
  }

  /** Whether the job has saved a result with this identity. */
  async hasReturned(identity: string): Promise<boolean> {
    const row = await this.database.sql
      .selectFrom('identities')
      .select('task_seq')
      .where('job_id', '=', this.jobId)
      .where('key', '=', digestOf(identity))
      .executeTakeFirst();
    return row !== undefined;
  }

  /** Runs `work` while no other task of the job, on any worker, does so under this name. */
  exclusively<T>(name: string, waitingFor: string, operation: Operation, work: () => Promise<T>): Promise<T> {
    const key = { client: this.jobId, name: digestOf(name) };
    return withLock(new Locks(this.database), { key, waitingFor }, operation, work);
  }

  #on(topic: string): SelectQueryBuilder<Tables, 'notes', Stored> {
    return this.database.sql
      .selectFrom('notes')
      .select(['version', 'sealed'])
      .where('job_id', '=', this.jobId)
      .where('topic', '=', digestOf(topic));
  }

  #write(rows: NoteRow[], overVersion?: number): Promise<Pick<NoteRow, 'key' | 'version'>[]> {
    return this.database.sql
      .insertInto('notes')
      .values(rows)
      .onConflict((conflict) => {
        const update = conflict.columns(['job_id', 'topic', 'key']).doUpdateSet({
          version: sql`notes.version + 1`,
          written_at: sql`excluded.written_at`,
          sealed: sql`excluded.sealed`,
        });
        return overVersion === undefined ? update : update.where('notes.version', '=', overVersion);
      })
      .returning(['key', 'version'])
      .execute();
  }

  #rowOf({ topic, key }: Place, value: unknown, version: number): NoteRow {
    return {
      job_id: this.jobId,
      topic: digestOf(topic),
      key: digestOf(key),
      version,
      written_at: this.database.clock.now(),
      sealed: this.vault.seal(value),
    };
  }

  #noteOf<Value>({ version, sealed }: Stored): Note<Value> {
    return { version, value: this.vault.unseal(sealed) };
  }
}

export async function eraseSpentNotes(transaction: Sql, { before, job }: JobChange): Promise<void> {
  if (before.sealed && !job.sealed)
    await transaction.deleteFrom('notes').where('job_id', '=', job.id).execute();
}
