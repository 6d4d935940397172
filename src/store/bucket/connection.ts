import { setTimeout as sleep } from 'node:timers/promises';
import aws4 from 'aws4';
import { decodeXML } from 'entities';
import { Agent, request } from 'undici';
import { backoffMs, GannetError, messageOf, systemCodeOf } from '../../core/index.js';
import type { BucketAddress } from './address.js';
import { MAX_CONNECTIONS, MAX_TRIES, REQUEST_TIMEOUT_MS, SLOWEST_BYTES_PER_MS } from './limits.js';

const BACKOFF = { baseMs: 100, maxMs: 1000, factor: 4 };

const CHECK_KEY = 'Check the key and its secret.';
const REMEDIES: Record<string, string> = {
  NoSuchBucket: 'Create the bucket, or correct GANNET_S3_URL.',
  InvalidAccessKeyId: CHECK_KEY,
  SignatureDoesNotMatch: CHECK_KEY,
  ExpiredToken: 'Renew AWS_SESSION_TOKEN.',
  AccessDenied: 'Let the key list the bucket, and get, put and delete its objects.',
  RequestTimeTooSkewed: "Correct this machine's clock.",
};

export type Call = {
  method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  /** With its prefix. Without a key, the call is to the bucket itself. */
  key?: string;
  query?: Record<string, string>;
  body?: Uint8Array;
  /** Sends it only once, and gives up at this signal. */
  once?: AbortSignal;
};

export type Reply = { etag: string; bytes: Buffer };

/** Signs requests to one bucket, sends them, and tries again where that may help. */
export class Connection {
  readonly #address: BucketAddress;
  readonly #agent = new Agent({ connections: MAX_CONNECTIONS, connectTimeout: REQUEST_TIMEOUT_MS });

  constructor(address: BucketAddress) {
    this.#address = address;
  }

  /** A refusal's `details.s3Code` is the bucket's own word for it. */
  async send(call: Call): Promise<Reply> {
    const giveUpAt = performance.now() + REQUEST_TIMEOUT_MS;
    for (let tries = 1; ; tries++) {
      try {
        return await this.#sendOnce(call);
      } catch (error) {
        const fault = error instanceof GannetError ? error : this.#unreachable(error);
        if (call.once || !fault.retryable || tries === MAX_TRIES || performance.now() > giveUpAt) throw fault;
        await sleep(backoffMs(tries, BACKOFF));
      }
    }
  }

  /** An address that gives the object to anyone, with no key, until it expires. */
  link(key: string, expiresInMs: number, query: Record<string, string>): string {
    const expiry = { 'X-Amz-Expires': String(Math.ceil(expiresInMs / 1000)) };
    const url = urlOf(this.#address.publicBase, { key, query: { ...query, ...expiry } });
    return url.origin + this.#sign(url, { signQuery: true }).path;
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }

  async #sendOnce(call: Call): Promise<Reply> {
    const { method, once: signal } = call;
    const url = urlOf(this.#address.base, call);
    const body = call.body && Buffer.from(call.body.buffer, call.body.byteOffset, call.body.length);
    const signed = this.#sign(url, { method, body, headers: { 'content-type': 'application/octet-stream' } });
    const response = await request(url.origin + signed.path, {
      method,
      body,
      signal,
      headers: Object.entries(signed.headers ?? {}).flatMap(([name, value]) => [name, String(value)]),
      dispatcher: this.#agent,
      headersTimeout: REQUEST_TIMEOUT_MS + Math.ceil((body?.length ?? 0) / SLOWEST_BYTES_PER_MS),
      bodyTimeout: REQUEST_TIMEOUT_MS,
    });
    const { statusCode, headers } = response;
    const bytes = Buffer.from(await response.body.arrayBuffer());
    if (statusCode >= 300) throw this.#refusal(statusCode, bytes, headers['x-amz-bucket-region']);
    // The joining of an upload's parts may fail after its 200 has been sent.
    if (method === 'POST' && bytes.includes('<Error>')) throw this.#refusal(500, bytes);
    return { etag: String(headers.etag), bytes };
  }

  #sign({ host, pathname, search }: URL, rest: aws4.Request): aws4.Request {
    const { region, credentials } = this.#address;
    return aws4.sign({ ...rest, host, path: pathname + search, service: 's3', region }, credentials);
  }

  /** Only the answer's code is shown, as the rest of it may repeat the key and what was signed. */
  #refusal(status: number, body: Buffer, regionHeader?: string | string[]): GannetError {
    const [s3Code = ''] = textsOf(body, 'Code').filter((code) => /^\w{1,60}$/.test(code));
    const region = regionHeader ?? textsOf(body, 'Region')[0] ?? this.#address.region;
    const retryable = status >= 500 || status === 429 || status === 408 || s3Code === 'RequestTimeout';
    const remedy =
      region === this.#address.region
        ? (REMEDIES[s3Code] ?? (retryable ? 'Try again later.' : 'Check GANNET_S3_URL.'))
        : `Add region=${region} to GANNET_S3_URL.`;
    const message = `${this.#name} answered ${`${status} ${s3Code}`.trim()}. ${remedy}`;
    return new GannetError('storage_failed', message, { retryable, details: { s3Code } });
  }

  #unreachable(error: unknown): GannetError {
    const cause = systemCodeOf(error) ?? messageOf(error);
    const message = `${this.#name} does not answer (${cause}). Check that it runs, and GANNET_S3_URL.`;
    return new GannetError('storage_failed', message, { cause: error });
  }

  get #name(): string {
    return `The bucket at ${this.#address.base}`;
  }
}

/** The text of each element of that name. S3's answers are too plain to need a parser. */
export function textsOf(xml: Buffer, tag: string): string[] {
  const matches = xml.toString().matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, 'g'));
  return Array.from(matches, ([, text = '']) => decodeXML(text));
}

function urlOf(base: string, { key = '', query }: Pick<Call, 'key' | 'query'>): URL {
  return new URL(`${base}/${key.split('/').map(encodeURIComponent).join('/')}?${new URLSearchParams(query)}`);
}
