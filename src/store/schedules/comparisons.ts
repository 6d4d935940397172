import { sql } from 'kysely';
import {
  chunksOf,
  type Database,
  deleteInSteps,
  ROWS_PER_STATEMENT,
  type Sql,
  storable,
} from '../database.js';
import { MAX_CHANGES_SENT, MAX_WEBHOOK_RESULT_BYTES } from '../limits.js';
import type { ChangeKind, RunStatus } from '../schema.js';
import { digestOf } from '../sql/digest.js';
import { publish } from '../webhooks/publish.js';
import { type ChangeCounts, type PageChange, runOf, type ScheduleSettings } from './records.js';

/** A run that is not yet settled. `baseline` is the run that it is compared with. */
export type OpenRun = {
  scheduleId: string;
  runId: string;
  baseline: string | null;
  settings: ScheduleSettings;
};

/** What a page held, as JSON. A carried page was not read in its run, and keeps what it held before. */
export type Snapshot = { url: string; content: string; isCarried: boolean };

export type ChangeRange = { kind?: ChangeKind; after?: string; limit: number };

/** Sorts as the URL does, and fits an index however long that is. */
const keyOf = (url: string): string => `${url.slice(0, 200).replace(/[^!-~]/g, '_')} ${digestOf(url)}`;

/**
 * What each run saw, and how that differs from the run before. A comparison is saved in steps, each of
 * which may be repeated, and counts only once `settle` has made it the baseline.
 */
export class Comparisons {
  constructor(private readonly database: Database) {}

  /** The schedule's open run, if that is the one which started this job. */
  async openRun(scheduleId: string, jobId: string): Promise<OpenRun | undefined> {
    const row = await this.database.sql
      .selectFrom('schedules')
      .innerJoin('schedule_runs', 'schedule_runs.id', 'schedules.open_run')
      .select(['schedule_runs.id as runId', 'baseline_run as baseline', 'settings'])
      .where('schedules.id', '=', scheduleId)
      .where('job_id', '=', jobId)
      .executeTakeFirst();
    return row && { ...row, scheduleId, settings: JSON.parse(row.settings) };
  }

  /** What the baseline has for these URLs. */
  async earlier({ scheduleId, baseline }: OpenRun, urls: string[]): Promise<Map<string, Snapshot>> {
    const rows = await this.database.sql
      .selectFrom('snapshots')
      .select(['url', 'content', 'is_carried'])
      .where('schedule_id', '=', scheduleId)
      .where('run_id', '=', baseline ?? '')
      .where('key', 'in', urls.map(keyOf))
      .execute();
    return new Map(rows.map((row) => [row.url, snapshotOf(row)]));
  }

  /** The baseline's pages, after the one at the URL `after`, of which this run has saved nothing. */
  async unseen(
    { scheduleId, runId, baseline }: OpenRun,
    after: string | undefined,
    limit: number,
  ): Promise<Snapshot[]> {
    const rows = await this.database.sql
      .selectFrom('snapshots as earlier')
      .select(['url', 'content', 'is_carried'])
      .where('schedule_id', '=', scheduleId)
      .where('run_id', '=', baseline ?? '')
      .where('key', '>', after === undefined ? '' : keyOf(after))
      .where(
        sql<boolean>`not exists (select 1 from snapshots where schedule_id = ${scheduleId} and run_id = ${runId} and key = earlier.key)`,
      )
      .where(sql<boolean>`not exists (select 1 from changes where run_id = ${runId} and key = earlier.key)`)
      .orderBy('key')
      .limit(limit)
      .execute();
    return rows.map(snapshotOf);
  }

  /** Returns false, and saves nothing, if the run is no longer open. */
  save(run: OpenRun, snapshots: Snapshot[], changes: PageChange[]): Promise<boolean> {
    const placeOf = (url: string): { schedule_id: string; run_id: string; key: string; url: string } => ({
      schedule_id: run.scheduleId,
      run_id: run.runId,
      key: keyOf(url),
      url: storable(url),
    });
    return this.#whileOpen(run, async (sql) => {
      for (const chunk of chunksOf(snapshots)) {
        const rows = chunk.map(({ url, content, isCarried }) => ({
          ...placeOf(url),
          content,
          is_carried: Number(isCarried),
        }));
        await sql
          .insertInto('snapshots')
          .values(rows)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
      for (const chunk of chunksOf(changes)) {
        const rows = chunk.map(({ url, kind, fields }) => ({
          ...placeOf(url),
          kind,
          fields: JSON.stringify(fields),
        }));
        await sql
          .insertInto('changes')
          .values(rows)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    });
  }

  /** Closes the run. One that `wasCompared` becomes the baseline, and its changes go to the outbox. */
  async settle(
    run: Pick<OpenRun, 'scheduleId' | 'runId'>,
    status: RunStatus,
    wasCompared: boolean,
  ): Promise<void> {
    const { scheduleId, runId } = run;
    await this.#whileOpen(run, async (sql, { client, baseline }) => {
      const counts = wasCompared ? await countsOf(sql, run, baseline === null) : undefined;
      // A first run that read nothing is no baseline: all that the next one reads would be news.
      const isBaseline = counts && (!counts.isFirst || counts.new > 0);
      await sql
        .updateTable('schedules')
        .set({ open_run: null, baseline_run: isBaseline ? runId : baseline })
        .where('id', '=', scheduleId)
        .execute();
      const row = await sql
        .updateTable('schedule_runs')
        .set({ status, changes: counts ? JSON.stringify(counts) : null })
        .where('id', '=', runId)
        .returningAll()
        .executeTakeFirstOrThrow();
      if (!counts || counts.isFirst || counts.new + counts.changed + counts.gone === 0) return;
      const pages = fitting(await readChanges(sql, runId, { limit: MAX_CHANGES_SENT }));
      await publish(sql, { client, scheduleId, jobId: row.job_id }, [
        { type: 'schedule.changed', data: () => ({ ...runOf(row), pages }) },
      ]);
    });
  }

  /** Removes the snapshots that no run will be compared with. */
  dropStale(scheduleId: string): Promise<void> {
    const { sql: database } = this.database;
    const baseline = database.selectFrom('schedules').select('baseline_run').where('id', '=', scheduleId);
    const some = database
      .selectFrom('snapshots')
      .select(['schedule_id', 'run_id', 'key'])
      .where('schedule_id', '=', scheduleId)
      .where('run_id', '<', baseline)
      .limit(ROWS_PER_STATEMENT);
    return deleteInSteps(database.deleteFrom('snapshots').where(sql`(schedule_id, run_id, key)`, 'in', some));
  }

  /** By URL. `key` is the place to carry on after. */
  changes(runId: string, range: ChangeRange): Promise<(PageChange & { key: string })[]> {
    return readChanges(this.database.sql, runId, range);
  }

  #whileOpen(
    { scheduleId, runId }: Pick<OpenRun, 'scheduleId' | 'runId'>,
    work: (transaction: Sql, schedule: { client: string; baseline: string | null }) => Promise<void>,
  ): Promise<boolean> {
    return this.database.sql.transaction().execute(async (sql) => {
      const schedule = await sql
        .selectFrom('schedules')
        .select(['client_id as client', 'baseline_run as baseline'])
        .where('id', '=', scheduleId)
        .where('open_run', '=', runId)
        .modifyEnd(this.database.forUpdate)
        .executeTakeFirst();
      if (schedule) await work(sql, schedule);
      return schedule !== undefined;
    });
  }
}

function snapshotOf({
  url,
  content,
  is_carried,
}: {
  url: string;
  content: string;
  is_carried: number;
}): Snapshot {
  return { url, content, isCarried: is_carried === 1 };
}

async function readChanges(
  database: Sql,
  runId: string,
  { kind, after = '', limit }: ChangeRange,
): Promise<(PageChange & { key: string })[]> {
  let query = database
    .selectFrom('changes')
    .select(['key', 'url', 'kind', 'fields'])
    .where('run_id', '=', runId);
  if (kind) query = query.where('kind', '=', kind);
  const rows = await query.where('key', '>', after).orderBy('key').limit(limit).execute();
  return rows.map((row) => ({ ...row, fields: JSON.parse(row.fields) }));
}

async function countsOf(
  database: Sql,
  { scheduleId, runId }: Pick<OpenRun, 'scheduleId' | 'runId'>,
  isFirst: boolean,
): Promise<ChangeCounts> {
  const count = sql<number>`count(*)`.as('count');
  const kinds = await database
    .selectFrom('changes')
    .select(['kind', count])
    .where('run_id', '=', runId)
    .groupBy('kind')
    .execute();
  const pages = await database
    .selectFrom('snapshots')
    .select(['is_carried', count])
    .where('schedule_id', '=', scheduleId)
    .where('run_id', '=', runId)
    .groupBy('is_carried')
    .execute();
  const changes = { new: 0, changed: 0, gone: 0 };
  for (const { kind, count } of kinds) changes[kind] = count;
  const [read = 0, unchecked = 0] = [0, 1].map(
    (flag) => pages.find(({ is_carried }) => is_carried === flag)?.count,
  );
  return { ...changes, unchanged: read - changes.new - changes.changed, unchecked, isFirst };
}

/** As many as a webhook has room for. */
function fitting(changes: (PageChange & { key: string })[]): PageChange[] {
  let bytes = 0;
  return changes.flatMap(({ key, ...change }) => {
    bytes += JSON.stringify(change).length;
    return bytes <= MAX_WEBHOOK_RESULT_BYTES ? [change] : [];
  });
}
