// What PostgreSQL has done so far, by its own counters and the kernel's.
import { readdirSync, readFileSync } from 'node:fs';
import type { PostgresDatabase } from '../../test/support/services.js';

const MS_PER_TICK = 10;

/** As a real server has them, and with the count of statements switched on. */
export const POSTGRES_SETTINGS = { fsync: 'on', shared_preload_libraries: 'pg_stat_statements' };

export type Totals = Record<
  | 'pages'
  | 'seconds'
  | 'statements'
  | 'queueStatements'
  | 'transactions'
  | 'rowsRead'
  | 'rowsWritten'
  | 'walBytes'
  | 'diskBytes'
  | 'cpuMs'
  | 'workerCpuMs',
  number
>;

const OWN_STATEMENTS =
  'pg_stat_statements where dbid = (select oid from pg_database where datname = current_database())';

/** BullMQ writes its statements in capitals, and Gannet does not. */
export async function totalsOf({ query }: PostgresDatabase, workerPids: string[]): Promise<Totals> {
  const [{ pid, ...row }] = await query(`select
      (select coalesce(sum(completed), 0) from jobs) as pages,
      extract(epoch from now()) as seconds,
      (select sum(calls) from ${OWN_STATEMENTS}) as statements,
      (select coalesce(sum(calls), 0) from ${OWN_STATEMENTS} and query ~ '^(SELECT|WITH|UPDATE|DELETE|INSERT)') as "queueStatements",
      xact_commit + xact_rollback as transactions,
      tup_returned as "rowsRead",
      tup_inserted + tup_updated + tup_deleted as "rowsWritten",
      pg_current_wal_insert_lsn() - '0/0' as "walBytes",
      pg_database_size(datid) as "diskBytes",
      split_part(pg_read_file('postmaster.pid'), chr(10), 1) as pid
    from pg_stat_database where datname = current_database()`);
  const numbers = Object.entries(row).map(([name, value]) => [name, Number(value)]);
  return { ...Object.fromEntries(numbers), cpuMs: cpuMsOf([pid]), workerCpuMs: cpuMsOf(workerPids) };
}

/** The statements that ran most often, for finding what to cut. */
export function commonestStatements({ query }: PostgresDatabase): Promise<unknown[]> {
  return query(`select calls::int, round(total_exec_time)::int as ms, rows::int,
      (shared_blks_hit + shared_blks_read)::int as blocks, wal_bytes::int as wal,
      left(regexp_replace(query, '[\\s"]+', ' ', 'g'), 110) as statement
    from ${OWN_STATEMENTS} order by calls desc limit 40`);
}

/** Of these processes and their children, living and ended. Linux only. */
function cpuMsOf(pids: string[]): number {
  let ticks = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    const [, parent = '', ...rest] = procFile(`${pid}/stat`)
      .replace(/^.*\) /s, '')
      .split(' ');
    // The user and system time of the process, and of its children that have ended.
    if (pids.includes(pid) || pids.includes(parent))
      for (const field of rest.slice(9, 13)) ticks += Number(field);
  }
  return ticks * MS_PER_TICK;
}

/** Empty for a process that has just ended. */
function procFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(Object(error).code)) return '';
    throw error;
  }
}
