import type { Job } from '../../store/index.js';
import { type EngineContext, tabulatorOf } from '../engine/context.js';
import { allRows } from '../engine/follow.js';
import type { ExportItem } from '../export/index.js';

/** A job's results so far, as an export takes them. */
export async function* exportedResults(
  context: EngineContext,
  { id, type }: Job,
  isTable: boolean,
): AsyncGenerator<ExportItem> {
  const tabulate = isTable ? await tabulatorOf(context, type) : undefined;
  const status = type === 'map' ? 'ok' : undefined;
  for await (const { result } of allRows((range) => context.store.history.results(id, range, status)))
    yield (tabulate ? tabulate(result) : result) as ExportItem;
}
