import type { CallToolResult, Progress, RequestId } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { answerOf, countsOf } from './answer.js';
import { cancelIfOpen, requesterOf } from './cancellation.js';
import type { Host } from './host.js';
import {
  DEFAULT_ANSWER_CHARS,
  DEFAULT_WAIT_MS,
  MAX_ANSWER_CHARS,
  MAX_WAIT_MS,
  MIN_ANSWER_CHARS,
} from './limits.js';
import { type Cursor, readPortion, START } from './paging.js';
import { waitFor } from './waiting.js';

export const readingShape = {
  maxChars: z
    .int()
    .min(MIN_ANSWER_CHARS)
    .max(MAX_ANSWER_CHARS)
    .default(DEFAULT_ANSWER_CHARS)
    .describe('The length of this answer.'),
  waitMs: z
    .int()
    .min(0)
    .max(MAX_WAIT_MS)
    .default(DEFAULT_WAIT_MS)
    .describe('Then answer with what there is, while the job goes on.'),
};

type Reading = { maxChars: number; waitMs?: number; cursor?: Cursor };

type Request = {
  id: RequestId;
  /** Aborts when the caller cancels. */
  signal: AbortSignal;
  onProgress?(progress: Progress): Promise<void>;
};

/** One call of a tool. All work is a job, so that any process can give the rest of an answer later. */
export class Call {
  constructor(
    private readonly host: Host,
    private readonly request: Request,
  ) {}

  async work(type: string, request: object, reading: Reading): Promise<CallToolResult> {
    const { jobs, session } = this.host;
    const { id } = await this.host.start(type, {
      ...request,
      requester: requesterOf(session, this.request.id),
    });
    await this.#wait(id, reading);
    if (this.request.signal.aborted) await cancelIfOpen(jobs, id);
    return this.read(id, { ...reading, waitMs: 0 });
  }

  /** Waits only if what there is does not fill the answer. */
  async read(id: string, reading: Reading): Promise<CallToolResult> {
    const { jobs } = this.host;
    // The job is read first, so that one which is said to have ended has no more results to come.
    const job = await jobs.get(id);
    const portion = await readPortion(jobs, job, reading.cursor ?? START, reading.maxChars);
    const isActive = job.status === 'queued' || job.status === 'processing';
    if (!isActive || portion.hasMore || reading.waitMs === 0) return answerOf(job, portion);
    await this.#wait(id, reading);
    return this.read(id, { ...reading, waitMs: 0 });
  }

  async cancel(id: string): Promise<CallToolResult> {
    return { content: [{ type: 'text', text: countsOf(await this.host.jobs.cancel(id)) }] };
  }

  #wait(id: string, { waitMs = DEFAULT_WAIT_MS }: Reading): Promise<void> {
    const { jobs, ended } = this.host;
    const { signal, onProgress } = this.request;
    return waitFor(jobs, id, { waitMs, signals: ended ? [signal, ended] : [signal], onProgress });
  }
}
