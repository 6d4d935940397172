import { GannetError } from '../../core/index.js';
import type { Page } from '../../scrape/index.js';
import type { JobRun } from './job-run.js';

export type MapEntry = { url: string; title: string | null; description: string | null };

/** A map's results are entries, and a failed Page for each URL that gave none. */
export async function mapEntriesOf(run: JobRun<MapEntry | Page>): Promise<MapEntry[]> {
  const entries: MapEntry[] = [];
  for await (const result of run) if (!('status' in result)) entries.push(result);
  const { error } = await run.finished();
  if (error) throw new GannetError(error.code, error.message, { retryable: error.retryable });
  return entries;
}
