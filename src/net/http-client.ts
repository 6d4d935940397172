import { backoffMs, GannetError, type Operation } from '../core/index.js';
import { ACCEPT_ENCODING, readBody } from './body.js';
import { Connections } from './connections.js';
import type { CookieJar } from './cookie-jar.js';
import { credentialsOf, type Headers, headersFor, retryAfterMs } from './headers.js';
import { identityHeaders } from './identity.js';
import type { Identity } from './identity-schema.js';
import { DEFAULT_RETRIES, MAX_BODY_BYTES, MAX_REDIRECTS, RETRY_BACKOFF } from './limits.js';
import { networkError } from './network-error.js';
import { mayBeProxysDoing, ProxyFault, silent } from './proxy/fault.js';
import type { Route } from './route.js';
import { isRetryableStatus } from './status.js';
import { undici } from './undici.js';
import { endpointOf, isWebUrl, withoutCredentials } from './url.js';

/** How one request ended: with a status, or with an error before any. */
export type Outcome = { statusCode?: number; retryAfterMs?: number; error?: GannetError };

/** Called around every request, redirects and retries included. Scope, robots.txt and pace act here. */
export type RequestHooks = {
  /** May wait, or throw to refuse the request. */
  beforeRequest?(url: URL, operation: Operation): Promise<void> | void;
  afterRequest?(url: URL, outcome: Outcome): void;
};

export type HttpRequest = RequestHooks & {
  route: Route;
  jar?: CookieJar;
  identity?: Identity;
  /** How long the route's proxy has to bring the head of a response. */
  patienceMs?: number;
  /** Sent to the URL's own origin. Only the harmless ones follow a redirect to another. */
  headers?: Headers;
  /** Headers for one URL alone, wherever in the redirects it comes, such as If-None-Match. */
  conditions?: { url: string; headers: Headers };
  /** A request with a body is a POST, and follows no redirect. */
  body?: string;
  maxBytes?: number;
  retries?: number;
};

export type HttpResponse = {
  /** Where the redirects ended. */
  url: URL;
  /** The URLs that redirected, in order. */
  redirects: string[];
  statusCode: number;
  headers: Headers;
  body: Buffer;
};

type Answer = Pick<HttpResponse, 'statusCode' | 'headers' | 'body'>;

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

const DEFAULT_HEADERS: Headers = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'accept-encoding': ACCEPT_ENCODING,
};

export class HttpClient {
  readonly #connections = new Connections();

  /** Follows redirects and retries what may pass. Any final status is a response; see `statusError`. */
  async fetch(given: URL, request: HttpRequest, operation: Operation): Promise<HttpResponse> {
    const ownHeaders = { ...credentialsOf(given), ...request.headers };
    const redirects: string[] = [];
    let url = withoutCredentials(given);
    while (redirects.length <= MAX_REDIRECTS) {
      const answer = await this.#retrying(
        url,
        { ...request, headers: headersFor(ownHeaders, given, url) },
        operation,
      );
      const next = request.body === undefined ? redirectOf(answer, url) : undefined;
      if (!next) return { ...answer, url, redirects };
      redirects.push(url.href);
      url = next;
    }
    const message = `Gave up after ${MAX_REDIRECTS} redirects, the last to ${url}. The site is looping; it may need a login or cookies.`;
    throw new GannetError('too_many_redirects', message);
  }

  /** Loads what the first request would have to, for a caller that paces its requests. */
  prepare(): void {
    undici();
  }

  close(): Promise<void> {
    return this.#connections.close();
  }

  async #retrying(url: URL, request: HttpRequest, operation: Operation): Promise<Answer> {
    for (let retry = 1; ; retry++) {
      await request.beforeRequest?.(url, operation);
      operation.doing(`fetching ${url}`);
      const result = await operation
        .race(this.#send(url, request, operation.signal))
        .catch((error) => networkError(error, endpointOf(url)));
      const failed = result instanceof GannetError;
      const outcome = failed
        ? { error: result }
        : { statusCode: result.statusCode, retryAfterMs: retryAfterMs(result.headers) };
      reportOutcome(request, url, outcome);

      // Where another proxy can take over, that is the better second try.
      if (result instanceof ProxyFault && request.patienceMs !== undefined) throw result;
      const mayPass = failed ? result.retryable : isRetryableStatus(result.statusCode);
      const waitMs = Math.max(outcome.retryAfterMs ?? 0, backoffMs(retry, RETRY_BACKOFF));
      if (!mayPass || retry > (request.retries ?? DEFAULT_RETRIES) || waitMs >= operation.remainingMs) {
        if (failed) throw result;
        return result;
      }
      operation.doing(`waiting to try ${url} again`, {
        cause: failed ? result.code : result.statusCode,
        waitMs,
      });
      await operation.sleep(waitMs);
    }
  }

  async #send(url: URL, request: HttpRequest, signal: AbortSignal): Promise<Answer> {
    const cookie = mergeCookies(request.headers?.cookie, request.jar?.headerFor(url));
    const conditions = request.conditions?.url === url.href ? request.conditions.headers : {};
    const relayHeaders = url.protocol === 'http:' ? request.route.relayHeaders : undefined;
    const {
      statusCode,
      body,
      headers: received,
    } = await withPatience(request, signal, (patient) =>
      this.#connections.request(request.route, {
        origin: url.origin,
        path: (relayHeaders ? url.origin : '') + url.pathname + url.search,
        method: request.body === undefined ? 'GET' : 'POST',
        headers: {
          ...DEFAULT_HEADERS,
          ...identityHeaders(request.identity),
          ...request.headers,
          ...conditions,
          ...(cookie && { cookie }),
          ...relayHeaders,
        },
        body: request.body,
        signal: patient,
      }),
    );
    const { 'set-cookie': setCookies = [], ...others } = received;
    request.jar?.receive(url, [setCookies].flat());
    const headers = Object.fromEntries(
      Object.entries(others).map(([name, value]) => [name, joinValues(value)]),
    );

    try {
      if (relayHeaders) request.route.checkRelayed(statusCode);
      const isBodiless = statusCode === 304 || (REDIRECTS.has(statusCode) && 'location' in headers);
      const content = isBodiless
        ? Buffer.alloc(0)
        : await readBody(body, headers, request.maxBytes ?? MAX_BODY_BYTES);
      return { statusCode, headers, body: content };
    } finally {
      // A short remainder is drained, which keeps the connection; a long one closes it.
      void body.dump();
    }
  }
}

/** While another proxy may yet be tried, what could be this one's fault is not held against the site. */
export function reportOutcome(
  request: RequestHooks & { patienceMs?: number },
  url: URL,
  outcome: Outcome,
): void {
  if (request.patienceMs !== undefined && mayBeProxysDoing(outcome.error?.code, outcome.statusCode)) return;
  request.afterRequest?.(url, outcome);
}

function withPatience<T>(
  { route: { proxy }, patienceMs }: HttpRequest,
  signal: AbortSignal,
  send: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (!proxy || patienceMs === undefined) return send(signal);
  const givingUp = new AbortController();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(silent(proxy, patienceMs));
      givingUp.abort();
    }, patienceMs).unref();
    send(AbortSignal.any([signal, givingUp.signal]))
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}

function redirectOf({ statusCode, headers: { location } }: Answer, from: URL): URL | undefined {
  if (!REDIRECTS.has(statusCode) || location === undefined) return undefined;
  // Header bytes arrive as Latin-1. Escaping them sends back whatever encoding the server used.
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  const target = URL.canParse(escaped, from) ? new URL(escaped, from) : undefined;
  if (!target || !isWebUrl(target)) {
    throw new GannetError(
      'http_error',
      `The server redirected to "${location.slice(0, 200)}", which is not an http or https URL.`,
    );
  }
  target.hash ||= from.hash;
  return withoutCredentials(target);
}

/** A cookie that the site has since set replaces the user's of the same name. */
function mergeCookies(given: string | undefined, stored = ''): string {
  if (!given || !stored) return given || stored;
  const nameOf = (pair: string): string => pair.replace(/=.*/, '');
  const fresh = stored.split('; ');
  const names = new Set(fresh.map(nameOf));
  return [...given.split(/;\s*/).filter((pair) => !names.has(nameOf(pair))), ...fresh].join('; ');
}

function joinValues(value: string | string[] | undefined): string {
  return Array.isArray(value) ? [...new Set(value)].join(', ') : (value ?? '');
}
