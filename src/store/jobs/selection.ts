// Which of a job's queued tasks a worker takes next.
import { type RawBuilder, sql } from 'kysely';
import { SUSPECT_AFTER_CRASHES } from '../limits.js';
import type { PaceTable } from '../sharing/paces.js';
import { DEFERRED_RANK, type TaskRow } from '../tables/index.js';
import type { Ledger } from './ledger.js';

/** A partial index serves only a query that spells its condition out. */
export const isQueued = sql<boolean>`status = 'queued' and lease >= 0`;
const isQueuedByHost = sql<boolean>`status = 'queued' and retries >= 0`;
export const isRunning = sql<boolean>`status = 'running'`;

const MAX_HOSTS_WEIGHED = 64;
/** How many hosts' paces are read at a time, in the search for one that is ready. */
const PACES_PER_READ = 32;

export type ClaimRequest = {
  workerId: string;
  limit: number;
  /** False while the worker is running a suspect. */
  acceptsSuspect: boolean;
  /** How many more tasks of `host` the worker takes now, when it may hold `share` of them in all. */
  roomFor(host: string, share: number): number;
};

const COLUMNS = [
  'seq',
  'kind',
  'url',
  'host',
  'depth',
  'rank',
  'input',
  'sealed',
  'repeatable',
  'lease',
  'retries',
  'crashes',
] as const;

type Candidate = Pick<TaskRow, (typeof COLUMNS)[number]>;

/** One claim's choice. With `paces`, the worker judges each host by what all workers have done there. */
export class Selection {
  readonly #chosen = new Map<number, Candidate>();
  readonly #taken = new Map<string, number>();
  readonly #refreshed = new Set<string>();
  /** By host, the tasks that other workers are running. */
  #elsewhere = new Map<string, number>();
  #acceptsSuspect: boolean;

  constructor(
    private readonly ledger: Ledger,
    private readonly request: ClaimRequest,
    private readonly paces?: PaceTable,
  ) {
    this.#acceptsSuspect = request.acceptsSuspect;
  }

  /** Takes from the head of the line, then looks past hosts that have no room for those that have. */
  async make(): Promise<Candidate[]> {
    const { job } = this.ledger;
    const front = await this.#line();
    const lastRank = await lastOpenRank(this.ledger, front[0]?.rank);
    const head = front.filter(({ rank }) => rank <= lastRank);
    await this.#refresh(head.map(({ host }) => host));
    if (this.paces && job.running > 0) this.#elsewhere = await runningElsewhere(this.ledger, this.request);
    // Every host has a share of at least one, so a line of many hosts seldom needs them counted.
    this.#take(head, 1);
    if (head.length === 0 || this.#isComplete) return [...this.#chosen.values()];

    const hosts = await waitingHosts(this.ledger);
    const share = Math.max(1, Math.floor(job.concurrency / hosts.length));
    this.#take(head, share);
    if (hosts.length > 1) await this.#takeByHost(hosts, share, lastRank);
    return [...this.#chosen.values()].sort((a, b) => placeIn(head, a) - placeIn(head, b));
  }

  get #isComplete(): boolean {
    return this.#chosen.size >= this.request.limit;
  }

  async #takeByHost(hosts: string[], share: number, lastRank: number): Promise<void> {
    const open = hosts.filter((host) => this.#hasRoom(host, share));
    for (const [index, host] of open.entries()) {
      if (this.#isComplete) return;
      if (index % PACES_PER_READ === 0) await this.#refresh(open.slice(index, index + PACES_PER_READ));
      if (this.#hasRoom(host, share)) this.#take(await this.#line({ host, lastRank }), share);
    }
  }

  #hasRoom(host: string, share: number): boolean {
    const ownShare = share - (this.#elsewhere.get(host) ?? 0);
    return !this.#isComplete && (this.#taken.get(host) ?? 0) < this.request.roomFor(host, ownShare);
  }

  #take(tasks: Candidate[], share: number): void {
    for (const task of tasks) {
      const suspect = task.crashes >= SUSPECT_AFTER_CRASHES;
      if (this.#chosen.has(task.seq) || !this.#hasRoom(task.host, share)) continue;
      if (suspect && !this.#acceptsSuspect) continue;
      if (suspect) this.#acceptsSuspect = false;
      this.#chosen.set(task.seq, task);
      this.#taken.set(task.host, (this.#taken.get(task.host) ?? 0) + 1);
    }
  }

  #line(within?: { host: string; lastRank: number }): Promise<Candidate[]> {
    let line = this.ledger.sql
      .selectFrom('tasks')
      .select(COLUMNS)
      .where('job_id', '=', this.ledger.job.id)
      .where(within ? isQueuedByHost : isQueued);
    if (within) line = line.where('host', '=', within.host).where('rank', '<=', within.lastRank);
    if (!this.#acceptsSuspect) line = line.where('crashes', '<', SUSPECT_AFTER_CRASHES);
    return line.orderBy('rank').orderBy('seq').limit(this.request.limit).execute();
  }

  async #refresh(hosts: string[]): Promise<void> {
    const stale = [...new Set(hosts)].filter((host) => !this.#refreshed.has(host));
    for (const host of stale) this.#refreshed.add(host);
    await this.paces?.refresh(stale, this.ledger.sql);
  }
}

/** Tasks start in the order of the line. Those from further back come after its head. */
function placeIn(head: Candidate[], task: Candidate): number {
  return head.includes(task) ? head.indexOf(task) : head.length;
}

async function runningElsewhere(ledger: Ledger, { workerId }: ClaimRequest): Promise<Map<string, number>> {
  const rows = await ledger.sql
    .selectFrom('tasks')
    .select(['host', sql<number>`count(*)`.as('count')])
    .where('job_id', '=', ledger.job.id)
    .where(isRunning)
    .where('worker_id', '!=', workerId)
    .groupBy('host')
    .execute();
  return new Map(rows.map(({ host, count }) => [host, count]));
}

/** Hops along the index from host to host, so the cost does not grow with the number of tasks. */
async function waitingHosts(ledger: Ledger): Promise<string[]> {
  const queuedHosts = sql`select host from tasks where job_id = ${ledger.job.id} and ${isQueuedByHost}`;
  const { rows } = await sql<{ name: string }>`
    with recursive hosts (name) as (
      select (${queuedHosts} order by host limit 1)
      union all
      select (${queuedHosts} and host > name order by host limit 1) from hosts where name is not null
    )
    select name from hosts where name is not null limit ${MAX_HOSTS_WEIGHED + ledger.job.concurrency}`.execute(
    ledger.sql,
  );
  return rows.map(({ name }) => name);
}

/**
 * The last rank that may start. Deferred tasks wait for all others, and a levelled job finishes each
 * depth before the next, which gives every page its true depth. `queuedRank` is that of any queued task.
 */
async function lastOpenRank(ledger: Ledger, queuedRank = DEFERRED_RANK): Promise<number> {
  if (!ledger.job.levelled && queuedRank < DEFERRED_RANK) return DEFERRED_RANK - 1;
  const firstRank = (status: RawBuilder<boolean>): RawBuilder<number> =>
    sql`select (select rank from tasks where job_id = ${ledger.job.id} and ${status} order by rank limit 1) as rank`;
  const { rows } = await sql<{ rank: number }>`
    select min(rank) as rank
    from (${firstRank(isQueued)} union all ${firstRank(isRunning)}) as ranks`.execute(ledger.sql);
  const first = rows[0]?.rank ?? 0;
  if (ledger.job.levelled) return first;
  return first < DEFERRED_RANK ? DEFERRED_RANK - 1 : 2 * DEFERRED_RANK;
}
