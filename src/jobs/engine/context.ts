import { GannetError, type Logger, suggest } from '../../core/index.js';
import type { NewTask, Store } from '../../store/index.js';
import type { JobType, PlannedTask } from './job-type.js';
import type { Notices } from './notices.js';

/** What the parts of the engine share. */
export type EngineContext = { store: Store; types: readonly JobType[]; notices: Notices; logger: Logger };

export function typeNamed({ types }: EngineContext, name: string): JobType {
  const type = types.find((known) => known.name === name);
  if (type) return type;
  const names = types.map((known) => known.name);
  throw new GannetError('invalid_request', `There is no job type "${name}". ${suggest(name, names)}`);
}

export function sealTasks({ store }: EngineContext, tasks: readonly PlannedTask[]): NewTask[] {
  return tasks.map(({ secret, ...task }) =>
    secret === undefined ? task : { ...task, sealed: store.vault.seal(secret) },
  );
}

export async function settingsOf({ store }: EngineContext, jobId: string): Promise<unknown> {
  const sealed = await store.jobs.sealedOptions(jobId);
  return sealed && store.vault.unseal(sealed);
}
