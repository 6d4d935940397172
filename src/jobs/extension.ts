// What an application that is built on the engine adds to it. The engine imports no application.
import type { Store } from '../store/index.js';
import type { JobRoute, JobType } from './engine/job-type.js';
import type { PageServices } from './pages/visitor.js';
import type { BuiltIn } from './scrapers/built-in.js';

export type JobServices = PageServices & { store: Store };

/** The file of each type, which is loaded when it is first needed. */
export type JobTypes = Record<
  string,
  () => Promise<{ default(services: JobServices): JobType; route?: JobRoute }>
>;

export type Extension = { jobTypes: JobTypes; scrapers: Record<string, BuiltIn> };

/** What a serving worker repeats beside its tasks. `step` resolves to whether it has more to do at once. */
export type Duty = { purpose: string; step(store: Store): Promise<boolean> };
