import { GannetError, type Logger, suggest } from '../../core/index.js';
import type { Routing } from '../../net/index.js';
import type { NewTask, Store } from '../../store/index.js';
import type { BuiltIns } from '../scrapers/built-in.js';
import type { WebhookFormat } from '../webhooks/formats.js';
import type { JobType, PlannedTask } from './job-type.js';
import type { Notices } from './notices.js';

/** What the parts of the engine share. */
export type EngineContext = {
  store: Store;
  types: ReadonlyMap<string, () => Promise<JobType>>;
  builtIns: BuiltIns;
  notices: Notices;
  routing: Routing;
  logger: Logger;
  /** Those beside the standard one, by name. */
  webhookFormats: Map<string, WebhookFormat>;
};

export async function typeNamed({ types }: EngineContext, name: string): Promise<JobType> {
  const load = types.get(name);
  if (load) return load();
  throw new GannetError(
    'invalid_request',
    `There is no job type "${name}". ${suggest(name, [...types.keys()])}`,
  );
}

/** Gives a result of this type as tables and comparisons take it: with its records as `data`. */
export async function tabulatorOf(
  { types }: EngineContext,
  name: string,
): Promise<(result: unknown) => unknown> {
  return (await types.get(name)?.())?.tabulate ?? ((result) => result);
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
