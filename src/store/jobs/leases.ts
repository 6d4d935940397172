import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Database } from '../database.js';
import { LEASE_MS } from '../limits.js';
import type { WorkerRow } from '../tables/index.js';
import { isRunning } from './claim.js';
import { isProcessAlive, thisMachine } from './machine.js';

/** A running task whose worker is gone. */
export type Orphan = {
  jobId: string;
  jobType: string;
  seq: number;
  lease: number;
  kind: string;
  url: string;
  repeatable: boolean;
  crashes: number;
};

export type Abandoned = { tasks: Orphan[]; jobs: { id: string; ownerId: string }[] };

/** A worker that is not serving runs only the job that it owns. */
type Role = { isServing: boolean };

/** These are alive even if their heartbeats are late, as after a laptop has slept. */
const ownWorkers = new Map<string, Role>();

/** Which workers are alive. A worker's one row is the lease on all the tasks that it holds. */
export class Leases {
  readonly #database: Database;

  constructor(
    database: Database,
    readonly leaseMs = LEASE_MS,
  ) {
    this.#database = database;
  }

  /** Returns the new worker's id. */
  async join(role: Role = { isServing: true }): Promise<string> {
    const id = randomUUID();
    ownWorkers.set(id, role);
    await this.renew(id);
    return id;
  }

  async renew(id: string, leaseMs = this.leaseMs): Promise<void> {
    const is_serving = ownWorkers.get(id)?.isServing === false ? 0 : 1;
    const expires_at = sql<number>`${this.#database.now} + ${leaseMs}`;
    await this.#database.sql
      .insertInto('workers')
      .values({ id, machine: thisMachine(), pid: process.pid, expires_at, is_serving })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ expires_at }))
      .execute();
  }

  async leave(id: string): Promise<void> {
    ownWorkers.delete(id);
    await this.#database.sql.deleteFrom('workers').where('id', '=', id).execute();
  }

  /** How many workers are alive and take any client's jobs. */
  async serving(): Promise<number> {
    const { count } = await this.#database.sql
      .selectFrom('workers')
      .where('is_serving', '=', 1)
      .where('expires_at', '>', this.#database.now)
      .select(sql<number>`count(*)`.as('count'))
      .executeTakeFirstOrThrow();
    return count;
  }

  /**
   * Ends the leases of workers that are dead or silent, and returns all that no worker holds any more.
   * The tasks of the worker `suspectId` are returned too, for it to check against what it is running.
   */
  async abandoned(suspectId = ''): Promise<Abandoned> {
    const { sql: database, now } = this.#database;
    const workers = await database.selectFrom('workers').selectAll().select(now.as('now')).execute();
    for (const { id, expires_at } of workers.filter((worker) => isGone(worker, this.leaseMs))) {
      await database
        .deleteFrom('workers')
        .where('id', '=', id)
        .where('expires_at', '=', expires_at)
        .execute();
    }
    const alive = database.selectFrom('workers').select('id');
    const tasks = await database
      .selectFrom('tasks')
      .select(['job_id as jobId', 'seq', 'lease', 'kind', 'url', 'repeatable', 'crashes'])
      .select(sql<string>`(select type from jobs where jobs.id = tasks.job_id)`.as('jobType'))
      .where(isRunning)
      .where('worker_id', 'not in', alive.where('id', '!=', suspectId))
      .execute();
    const jobs = await database
      .selectFrom('jobs')
      .select(['id', 'owner_id as ownerId'])
      .where('status', 'in', ['queued', 'processing', 'paused'])
      .where('owner_id', 'is not', null)
      .where('owner_id', 'not in', alive)
      .$narrowType<{ ownerId: string }>()
      .execute();
    return { tasks: tasks.map((task) => ({ ...task, repeatable: task.repeatable === 1 })), jobs };
  }
}

function isGone(
  { id, machine, pid, expires_at, now }: WorkerRow & { now: number },
  leaseMs: number,
): boolean {
  if (ownWorkers.has(id)) return false;
  if (expires_at <= now) return true;
  if (machine !== thisMachine()) return false;
  if (pid !== process.pid) return !isProcessAlive(pid);
  // A restarted container gives a new process the id of the dead one, whose last heartbeat came before our start.
  return expires_at - leaseMs < now - process.uptime() * 1000;
}
