import { GannetError } from '../../core/index.js';

/** Throws if there is no room beside the `existing` rows for one more of these `things`. */
export async function refuseOverLimit(
  existing: { execute(): Promise<unknown[]> },
  limit: number,
  things: string,
): Promise<void> {
  if ((await existing.execute()).length < limit) return;
  throw new GannetError(
    'conflict',
    `There are already ${limit} ${things}, which is the limit. Delete one first.`,
  );
}
