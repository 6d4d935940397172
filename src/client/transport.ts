import { cancellation, GannetClientError, refusalOf } from './errors.js';

const DEFAULT_URL = 'http://127.0.0.1:3000';
const DEFAULT_RETRIES = 5;
const FIRST_WAIT_MS = 500;
const LONGEST_BACKOFF_MS = 10_000;
/** A refusal that asks for a longer wait, as a used-up quota does, is thrown. */
const LONGEST_RETRY_AFTER_MS = 60_000;

export type ClientOptions = {
  /** The server's address. By default, `http://127.0.0.1:3000`. */
  url?: string;
  /** Required. The type admits an unset variable of the environment, which the constructor refuses. */
  apiKey: string | undefined;
  /** How often a request is tried again after a lost connection, a 429 or a 502 to 504. By default, 5. */
  retries?: number;
  fetch?: typeof fetch;
};

export type Cancellable = { signal?: AbortSignal };

export type Call = Cancellable & {
  /** Values that are undefined are left out. */
  query?: object;
  body?: unknown;
  headers?: Record<string, string>;
};

/** Requests to one server with one key, with retries and typed errors. */
export class Transport {
  readonly retries: number;
  readonly #url: string;
  readonly #apiKey: string;
  readonly #fetch: typeof fetch;

  constructor({
    url = DEFAULT_URL,
    apiKey,
    retries = DEFAULT_RETRIES,
    fetch: send,
    ...unknown
  }: ClientOptions) {
    const [stray] = Object.keys(unknown);
    if (stray) throw invalid(`There is no option "${stray}". Use url, apiKey, retries or fetch.`);
    if (!apiKey || !/^[!-~]+$/.test(apiKey.trim()))
      throw invalid('Give the apiKey, as the server showed it.');
    if (!/^https?:\/\/./i.test(url)) throw invalid(`Give the server's url, such as ${DEFAULT_URL}.`);
    this.retries = retries;
    this.#url = url.replace(/\/+$/, '');
    this.#apiKey = apiKey.trim();
    this.#fetch = send ?? ((...request) => fetch(...request));
  }

  json<T>(method: string, path: string, call: Call = {}): Promise<T> {
    return this.#retried(method, path, call, (response) => response.json());
  }

  /** A successful response, whose body is still to be read. */
  open(method: string, path: string, call: Call = {}): Promise<Response> {
    return this.#retried(method, path, call, async (response) => response);
  }

  urlOf(path: string): string {
    return this.#url + path;
  }

  /** Waits before try number `retry + 1`. */
  backOff(retry: number, signal?: AbortSignal, waitMs = backoffMs(retry)): Promise<void> {
    return new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', end);
        if (signal?.aborted) reject(cancellation(signal));
        else resolve();
      };
      const timer = setTimeout(end, signal?.aborted ? 0 : waitMs);
      signal?.addEventListener('abort', end);
    });
  }

  unreachable(cause: unknown): GannetClientError {
    const message = `Cannot reach ${this.#url}, or its answer broke off. Check that the server runs there.`;
    return new GannetClientError('connection_failed', message, { cause });
  }

  async #retried<T>(
    method: string,
    path: string,
    call: Call,
    read: (response: Response) => Promise<T>,
  ): Promise<T> {
    const { query = {}, body, signal } = call;
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    const url = `${this.#url}${path}${given.length > 0 ? `?${new URLSearchParams(given)}` : ''}`;
    const type = body === undefined ? undefined : { 'content-type': 'application/json' };
    const headers = new Headers({ ...type, ...call.headers, authorization: `Bearer ${this.#apiKey}` });
    const request = { method, headers, body: JSON.stringify(body), signal };
    const isRepeatable = method === 'GET' || method === 'PUT' || headers.has('idempotency-key');
    for (let retry = 1; ; retry++) {
      try {
        const response = await this.#fetch(url, request);
        if (!response.ok) throw refusalOf(response, await response.text());
        return await read(response);
      } catch (thrown) {
        if (signal?.aborted) throw cancellation(signal);
        const error = thrown instanceof GannetClientError ? thrown : this.unreachable(thrown);
        if (retry > this.retries || !mayPass(error, isRepeatable)) throw error;
        await this.backOff(retry, signal, error.retryAfterMs);
      }
    }
  }
}

/** A path with each value in it escaped. */
export function path(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

/** After a 429 nothing was done. After any other failure something may have been. */
function mayPass({ code, status = 0, retryAfterMs = 0 }: GannetClientError, isRepeatable: boolean): boolean {
  if (code === 'quota_exceeded' || retryAfterMs > LONGEST_RETRY_AFTER_MS) return false;
  if (status === 429) return true;
  const needsOperator = code === 'browser_unavailable' || code === 'model_unavailable';
  return isRepeatable && !needsOperator && [0, 502, 503, 504].includes(status);
}

function backoffMs(retry: number): number {
  return Math.min(LONGEST_BACKOFF_MS, FIRST_WAIT_MS * 2 ** (retry - 1)) * (0.5 + Math.random() / 2);
}

function invalid(message: string): GannetClientError {
  return new GannetClientError('invalid_request', message);
}
