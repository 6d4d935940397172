import { GannetError, Operation } from '../../core/index.js';
import { type HttpClient, type HttpResponse, Route, retryAfterMs } from '../../net/index.js';
import type { Attempt, Parcel, Reason } from '../../store/index.js';
import type { EngineContext } from '../engine/context.js';
import { formatNamed } from './formats.js';
import { MAX_ANSWER_BYTES, MAX_ANSWER_SHOWN, SEND_TIMEOUT_MS } from './limits.js';
import type { Receiver } from './receiver.js';

export type Courier = EngineContext & { http: HttpClient };

/** Posts a delivery once, through the guard. Never rejects: what went wrong is in the attempt. */
export async function attemptDelivery(
  courier: Courier,
  parcel: Parcel,
  signal: AbortSignal,
): Promise<{ attempt: Attempt; retryAfterMs?: number }> {
  const at = new Date().toISOString();
  const startedAt = performance.now();
  const attemptOf = (statusCode: number | null, error: Reason | null): Attempt => ({
    at,
    durationMs: Math.round(performance.now() - startedAt),
    statusCode,
    error,
  });
  try {
    const answer = await Operation.run({ timeoutMs: SEND_TIMEOUT_MS, signal }, (operation) =>
      post(courier, parcel, operation),
    );
    return {
      attempt: attemptOf(answer.statusCode, refusalOf(answer)),
      retryAfterMs: retryAfterMs(answer.headers),
    };
  } catch (error) {
    return { attempt: attemptOf(null, reasonOf(GannetError.from(error))) };
  }
}

async function post(
  { store, routing, http, webhookFormats }: Courier,
  parcel: Parcel,
  operation: Operation,
): Promise<HttpResponse> {
  const receiver = store.vault.unseal<Receiver>(parcel.sealed);
  const url = new URL(receiver.url);
  const { body, headers } = await operation.race(
    formatNamed(parcel.format, webhookFormats)(parcel, receiver),
  );
  const request = {
    route: new Route(await routing.guardFor(url, false, operation)),
    headers: { accept: '*/*', ...receiver.headers, 'content-type': 'application/json', ...headers },
    body,
    retries: 0,
    maxBytes: MAX_ANSWER_BYTES,
  };
  return http.fetch(url, request, operation);
}

function refusalOf({ statusCode, body }: HttpResponse): Reason | null {
  if (statusCode < 300) return null;
  const said = body
    .toString('utf8', 0, MAX_ANSWER_SHOWN)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  const ending =
    statusCode < 400 ? '. Redirects are not followed: give the final URL.' : said ? `: ${said}` : '.';
  return { code: 'http_error', message: `The receiver answered ${statusCode}${ending}` };
}

function reasonOf({ code, message }: GannetError): Reason {
  if (code !== 'timeout') return { code, message };
  return {
    code,
    message: `The receiver did not answer within ${SEND_TIMEOUT_MS / 1000} s. Answer first, and work afterwards.`,
  };
}
