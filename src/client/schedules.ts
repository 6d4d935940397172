import type { ScheduleChanges, ScheduleRequest } from '../jobs/schema.js';
import type { Job, PageChange, Schedule, ScheduleRun } from '../store/index.js';
import { Listing, type ListOptions } from './listing.js';
import { type Cancellable, path, type Transport } from './transport.js';

export class SchedulesClient {
  constructor(private readonly transport: Transport) {}

  create(body: ScheduleRequest, options?: Cancellable): Promise<Schedule> {
    return this.transport.json('POST', '/v1/schedules', { ...options, body });
  }

  list(filter?: ListOptions & { client?: string }): Listing<Schedule> {
    return new Listing(this.transport, '/v1/schedules', filter);
  }

  get(id: string, options?: Cancellable): Promise<Schedule> {
    return this.transport.json('GET', path`/v1/schedules/${id}`, options);
  }

  /** Changes what is given, and keeps the rest. `enabled: false` pauses it. */
  update(id: string, body: ScheduleChanges, options?: Cancellable): Promise<Schedule> {
    return this.transport.json('PATCH', path`/v1/schedules/${id}`, { ...options, body });
  }

  delete(id: string, options?: Cancellable): Promise<Schedule> {
    return this.transport.json('DELETE', path`/v1/schedules/${id}`, options);
  }

  runNow(id: string, options?: Cancellable): Promise<Job> {
    return this.transport.json('POST', path`/v1/schedules/${id}/run`, options);
  }

  /** Newest first. */
  runs(id: string, options?: ListOptions): Listing<ScheduleRun> {
    return new Listing(this.transport, path`/v1/schedules/${id}/runs`, options);
  }

  getRun(id: string, runId: string, options?: Cancellable): Promise<ScheduleRun> {
    return this.transport.json('GET', path`/v1/schedules/${id}/runs/${runId}`, options);
  }

  /** The pages that differ from the run before, each with its fields that do. */
  changes(
    id: string,
    runId: string,
    filter?: ListOptions & { kind?: PageChange['kind'] },
  ): Listing<PageChange> {
    return new Listing(this.transport, path`/v1/schedules/${id}/runs/${runId}/changes`, filter);
  }
}
