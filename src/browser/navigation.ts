import type { CDPSession } from 'playwright-core';
import { GannetError, type Operation } from '../core/index.js';
import {
  type Headers,
  type LoopbackProxy,
  MAX_BODY_BYTES,
  MAX_REDIRECTS,
  reportOutcome,
  retryAfterMs,
  silent,
} from '../net/index.js';
import { navigationError, redirectLoopError } from './navigation-error.js';
import type { TabRequest } from './tab-request.js';

export type DocumentResponse = { url: string; statusCode: number; headers: Headers };

/** Whom a page is working for. */
export type Visit = { request: TabRequest; navigation: Navigation };

/** What a page's main frame has been through since it was last sent somewhere. */
export class Navigation {
  /** The last response that was no redirect. */
  response: DocumentResponse | undefined;
  /** The bytes of `response`, where it was no web page and `takesFiles` was set. */
  file: Buffer | undefined;
  /** Why the last request failed or was refused. */
  error: GannetError | undefined;
  /** Called when a request has failed, been refused or been taken as a file. */
  onOver: (() => void) | undefined;
  /** Take PDFs, JSON and downloads as bytes, and keep them from the browser. */
  takesFiles = false;
  readonly #request: TabRequest;
  readonly #operation: Operation;
  readonly #proxy: LoopbackProxy | undefined;
  #requested: string[] = [];
  #unanswered: URL | undefined;
  #hasHeard = false;
  /** Called as a request goes out. */
  #onSent: (() => void) | undefined;

  constructor(request: TabRequest, operation: Operation, proxy: LoopbackProxy | undefined) {
    this.#request = request;
    this.#operation = operation;
    this.#proxy = proxy;
  }

  /** Whether it has ended in something other than a page. */
  get isOver(): boolean {
    return Boolean(this.error || this.file);
  }

  /** Whether another proxy could take over, should this one fail. */
  get hasSpareProxy(): boolean {
    return this.#request.patienceMs !== undefined;
  }

  /** The URLs that led to the last one, by HTTP or by script. */
  get redirects(): string[] {
    return this.#requested.slice(0, -1);
  }

  clear(): void {
    this.#requested = [];
    this.response = this.file = this.error = undefined;
  }

  /** Settles as `loading` does, unless a proxy that has yet to bring any answer runs out of time. */
  watch<T>(loading: Promise<T>): Promise<T> {
    const { route, patienceMs } = this.#request;
    const { proxy } = route;
    if (!proxy || patienceMs === undefined) return loading;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<T>((resolve, reject) => {
      this.#onSent = () => {
        timer ??= setTimeout(() => this.#hasHeard || reject(silent(proxy, patienceMs)), patienceMs).unref();
      };
      loading.then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  /** Whether the request may go out. If not, `error` says why. */
  async admit(url: URL): Promise<boolean> {
    try {
      // Only the page's own doing is counted. Steps may visit any number of pages.
      if (this.takesFiles && this.#requested.length > MAX_REDIRECTS) throw redirectLoopError(url);
      await this.#request.beforeRequest?.(url, this.#operation);
    } catch (error) {
      this.error = GannetError.from(error);
      return false;
    }
    this.error = undefined;
    this.#requested.push(url.href);
    this.#unanswered = url;
    this.#onSent?.();
    return true;
  }

  /** Records a response. Tells whether it is a file to be taken. */
  receive(response: DocumentResponse): boolean {
    const { url, statusCode, headers } = response;
    this.#hasHeard = true;
    this.#unanswered = undefined;
    reportOutcome(this.#request, new URL(url), { statusCode, retryAfterMs: retryAfterMs(headers) });
    if (statusCode >= 300 && statusCode < 400 && 'location' in headers) return false;
    if (this.takesFiles && Number(headers['content-length']) > MAX_BODY_BYTES) this.error = tooLargeError();
    const isPage = isWebPage(response);
    const isTaken = this.takesFiles && !isPage && (statusCode === 200 || !this.response);
    // A download that is not taken leaves the page before it in place.
    if (isTaken || !isDownload(response)) this.response = response;
    else this.#requested.pop();
    return isTaken && !this.error;
  }

  async takeFile(session: CDPSession, requestId: string): Promise<void> {
    try {
      this.file = await readBody(session, requestId);
    } catch (error) {
      const message = 'The connection broke during the download. Try again later.';
      this.error =
        error instanceof GannetError
          ? error
          : new GannetError('connection_failed', message, { cause: error });
    }
  }

  /** `reason` is Chromium's name for the failure. */
  fail(url: URL, reason: string): void {
    if (/RESPONSE_CODE_FAILURE|INVALID_AUTH/.test(reason) && this.response) {
      this.file = Buffer.alloc(0);
    } else if (!reason.includes('ERR_ABORTED')) {
      // An abort is no failure: the page went elsewhere, or we refused or took the response.
      this.error = this.#proxy?.failureOf(url) ?? navigationError(reason, url);
      if (this.#unanswered) reportOutcome(this.#request, this.#unanswered, { error: this.error });
    }
    this.#unanswered = undefined;
    if (this.isOver) this.onOver?.();
  }
}

function isDownload({ statusCode, headers }: DocumentResponse): boolean {
  if (statusCode === 204 || statusCode === 205) return true;
  if (/^\s*attachment/i.test(headers['content-disposition'] ?? '')) return true;
  return !/^\s*(?:$|text\/(?!csv)|image\/)|json|xml\s*(?:;|$)/i.test(headers['content-type'] ?? '');
}

/** A response without a type is left for the browser to sniff. */
function isWebPage(response: DocumentResponse): boolean {
  const type = response.headers['content-type'] ?? '';
  return !isDownload(response) && /^\s*(?:$|text\/html|application\/xhtml)/i.test(type);
}

async function readBody(session: CDPSession, requestId: string): Promise<Buffer> {
  const { stream: handle } = await session.send('Fetch.takeResponseBodyAsStream', { requestId });
  const chunks: Buffer[] = [];
  for (let size = 0; size <= MAX_BODY_BYTES; size += chunks.at(-1)?.length ?? 0) {
    const { data, base64Encoded, eof } = await session.send('IO.read', { handle, size: 2 ** 20 });
    chunks.push(Buffer.from(data, base64Encoded ? 'base64' : 'utf8'));
    if (eof) return Buffer.concat(chunks);
  }
  throw tooLargeError();
}

export function tooLargeError(): GannetError {
  return new GannetError('too_large', `The page is over the limit of ${MAX_BODY_BYTES / 1e6} MB.`);
}
