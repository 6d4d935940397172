import { GannetError, messageOf, type Operation, systemCodeOf, VERSION } from '../core/index.js';
import { credentialsOf, retryAfterMs, withoutCredentials } from '../net/index.js';
import { type Completion, completionOf, errorIn } from './completion.js';
import { MAX_REPLY_BYTES } from './limits.js';
import { rejectionOf } from './rejection.js';
import type { ModelSettings } from './schema.js';
import { estimateTokens } from './tokens.js';

export type Message = { role: 'system' | 'user' | 'assistant'; content: string };
export type ChatRequest = { model: string; messages: Message[] } & Record<string, unknown>;

/** Shorter keys are placeholders for servers that need none, and would match ordinary words. */
const MIN_SECRET_LENGTH = 8;

/**
 * The operator's chat completions API. Its address is no request's to choose, so the address guard does
 * not apply. No redirect is followed, so the key goes nowhere else.
 */
export class Endpoint {
  readonly #settings: ModelSettings;
  readonly #url: URL;
  readonly #headers: Record<string, string>;
  readonly #waiting: (() => void)[] = [];
  #underWay = 0;

  constructor(settings: ModelSettings) {
    const url = new URL(settings.url);
    url.pathname = url.pathname.replace(/(?:\/chat\/completions)?\/*$/, '/chat/completions');
    this.#settings = settings;
    this.#url = withoutCredentials(url);
    this.#headers = {
      'content-type': 'application/json',
      'user-agent': `gannet/${VERSION}`,
      ...(settings.key ? { authorization: `Bearer ${settings.key}` } : credentialsOf(url)),
    };
  }

  /** Runs `work` once fewer than `concurrency` calls are under way. */
  async inTurn<T>(operation: Operation, work: () => Promise<T>): Promise<T> {
    while (this.#underWay >= this.#settings.concurrency) {
      await operation.race(new Promise<void>((wake) => this.#waiting.push(wake)));
    }
    this.#underWay++;
    try {
      return await work();
    } finally {
      this.#underWay--;
      for (const wake of this.#waiting.splice(0)) wake();
    }
  }

  /** One request, with no retry. */
  async complete(chat: ChatRequest, operation: Operation): Promise<Completion> {
    const { status, waitMs, text } = await this.#post(JSON.stringify(chat), operation);
    const body = parseOrNothing(this.#withoutKey(text));
    const error = errorIn(body);
    if (status >= 300) throw rejectionOf(status, error?.text ?? this.#plainWords(text), waitMs);
    if (error) throw rejectionOf(error.status ?? 502, error.text, waitMs);

    const sentTokens = estimateTokens(chat.messages.map(({ content }) => content).join(''));
    const completion = completionOf(body, sentTokens, this.#settings.prices[chat.model]);
    if (completion) return completion;
    const message = `${this.#url.host} sent no chat completion. Check GANNET_LLM_URL, which usually ends in /v1.`;
    throw new GannetError('model_unavailable', message, { retryable: text.trim() === '' });
  }

  async #post(
    body: string,
    { signal }: Operation,
  ): Promise<{ status: number; waitMs?: number; text: string }> {
    try {
      const { request } = await import('undici');
      const options = { method: 'POST', headers: this.#headers, body, signal } as const;
      const response = await request(this.#url, { ...options, headersTimeout: 0, bodyTimeout: 0 });
      const waitMs = retryAfterMs({ 'retry-after': String(response.headers['retry-after'] ?? '') });
      return { status: response.statusCode, waitMs, text: await readText(response.body) };
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof GannetError) throw error;
      const cause = systemCodeOf(error) ?? this.#withoutKey(messageOf(error));
      const message = `The model at ${this.#url.host} could not be reached (${cause}). Check GANNET_LLM_URL, and that its server is running.`;
      const retryable = !/ECONNREFUSED|ENOTFOUND|CERT|SSL|TLS/.test(cause);
      throw new GannetError('model_unavailable', message, { retryable });
    }
  }

  #plainWords(text: string): string {
    return /^\s*</.test(text) ? '' : this.#withoutKey(text);
  }

  /** Servers quote the key that they turn down. */
  #withoutKey(text: string): string {
    const { key = '' } = this.#settings;
    if (key.length < MIN_SECRET_LENGTH) return text;
    return text.replaceAll(key, '[key]').replaceAll(key.replaceAll('/', '\\/'), '[key]');
  }
}

async function readText(body: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES)
      throw new GannetError(
        'model_unavailable',
        `The model sent over ${MAX_REPLY_BYTES / 1e6} MB. Use another.`,
      );
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
