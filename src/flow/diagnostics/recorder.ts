import type { BrowserContext, ConsoleMessage, Request, Response, WebError } from 'playwright-core';

/** The latest entries of each kind are kept. */
const MAX_ENTRIES = 30;
const MAX_LOG_LINES = 5000;
const MAX_LINE_LENGTH = 5000;

export type RequestRecord = { method: string; url: string; status?: number; error?: string };

/** What the browser said and asked for during a run. Never a header or a body, which may hold secrets. */
export class Recorder {
  readonly consoleErrors: string[] = [];
  readonly failedRequests: RequestRecord[] = [];
  readonly apiCalls: RequestRecord[] = [];
  readonly log: string[] = [];
  readonly #context: BrowserContext;

  constructor(context: BrowserContext) {
    this.#context = context;
    context.on('console', this.#onConsole).on('weberror', this.#onError);
    context.on('response', this.#onResponse).on('requestfailed', this.#onFailure);
  }

  stop(): void {
    this.#context.off('console', this.#onConsole).off('weberror', this.#onError);
    this.#context.off('response', this.#onResponse).off('requestfailed', this.#onFailure);
  }

  note(line: string): void {
    keep(this.log, `${new Date().toISOString()} ${clipped(line)}`, MAX_LOG_LINES);
  }

  readonly #onConsole = (message: ConsoleMessage): void => {
    const line = `${message.type()}: ${message.text()}`;
    this.note(`console ${line}`);
    // The browser's own complaint about a request repeats `failedRequests`.
    if (/^(error|warning|assert): (?!Failed to load resource)/.test(line))
      keep(this.consoleErrors, clipped(line));
  };

  readonly #onError = (failure: WebError): void => {
    const line = `uncaught: ${failure.error().message}`;
    this.note(line);
    keep(this.consoleErrors, clipped(line));
  };

  readonly #onResponse = (response: Response): void =>
    this.#record(response.request(), { status: response.status() });

  readonly #onFailure = (request: Request): void => {
    const error = request.failure()?.errorText ?? 'failed';
    if (!error.includes('ERR_ABORTED')) this.#record(request, { error });
  };

  #record(request: Request, outcome: Pick<RequestRecord, 'status' | 'error'>): void {
    const record = { method: request.method(), url: clipped(request.url()), ...outcome };
    this.note(describeRequest(record));
    const hasFailed = outcome.status === undefined || outcome.status >= 400;
    if (hasFailed && !record.url.endsWith('/favicon.ico')) keep(this.failedRequests, record);
    if (/^(xhr|fetch)$/.test(request.resourceType())) keep(this.apiCalls, record);
  }
}

export function describeRequest({ method, url, status, error }: RequestRecord): string {
  return `${method} ${url} (${status ?? error})`;
}

/** Cuts at a space or a separator, so that no half of a secret is left to escape being hidden. */
function clipped(text: string): string {
  return text.length <= MAX_LINE_LENGTH
    ? text
    : `${text.slice(0, MAX_LINE_LENGTH).replace(/[^\s&/]{0,200}$/, '')}…`;
}

function keep<T>(list: T[], entry: T, limit = MAX_ENTRIES): void {
  if (list.push(entry) > limit) list.shift();
}
