import { backoffMs, GannetError, type Operation } from '../core/index.js';
import type { Completion } from './completion.js';
import type { ChatRequest, Endpoint, Message } from './endpoint.js';
import type { ReplySchema } from './json-schema/reply-schema.js';
import { MAX_RETRIES, MAX_RETRY_WAIT_MS, RETRY_BACKOFF } from './limits.js';
import type { Meter } from './meter.js';

/** The work that a call belongs to, and what counts it. */
export type CallContext = { operation: Operation; meter: Meter };

type Format = 'json_schema' | 'json_object' | 'text';

const FORMAT_WORDS = /response.format|schema|structured|grammar|json|no endpoints found that/i;

/** Gets completions from one model, and remembers which parts of the protocol it turned out to lack. */
export class Chat {
  /** By schema, since an endpoint with strict output still turns down some. */
  readonly #formats = new WeakMap<object, Format>();
  #takesTemperature = true;
  #limitName = 'max_tokens';
  #restsUntil = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly model: string,
    private readonly maxOutputTokens: number | undefined,
  ) {}

  async complete(
    messages: Message[],
    schema: ReplySchema | undefined,
    { operation, meter }: CallContext,
  ): Promise<Completion> {
    let format = this.#formats.get(schema ?? this) ?? bestFormatOf(schema);
    for (let retries = 0; ; ) {
      operation.doing(`waiting for the model ${this.model}`);
      const restMs = this.#restsUntil - performance.now();
      if (restMs > 0) await operation.sleep(restMs);
      const request = this.#requestOf(messages, format, schema);
      try {
        const call = (): Promise<Completion> => this.endpoint.complete(request, operation);
        const completion = await this.endpoint.inTurn(operation, () => meter.count(call));
        this.#formats.set(schema ?? this, format);
        return completion;
      } catch (thrown) {
        operation.signal.throwIfAborted();
        const error = GannetError.from(thrown);
        if (this.#dropsParameter(error, request)) continue;
        if (format !== 'text' && mayBlameFormat(error))
          format = format === 'json_schema' ? 'json_object' : 'text';
        else await this.#backOff(error, ++retries, operation);
      }
    }
  }

  #requestOf(messages: Message[], type: Format, schema: ReplySchema | undefined): ChatRequest {
    const strict = type === 'json_schema' && { name: 'reply', strict: true, schema: schema?.strict };
    return {
      model: this.model,
      messages,
      ...(this.#takesTemperature && { temperature: 0 }),
      ...(this.maxOutputTokens && { [this.#limitName]: this.maxOutputTokens }),
      ...(type !== 'text' && { response_format: { type, ...(strict && { json_schema: strict }) } }),
    };
  }

  /** OpenAI's reasoning models refuse a temperature, and the older name of the output limit. */
  #dropsParameter(error: GannetError, request: ChatRequest): boolean {
    const said = error.details?.status === 400 ? String(error.details.said) : '';
    if ('temperature' in request && /temperature/i.test(said)) this.#takesTemperature = false;
    else if ('max_tokens' in request && /max_completion_tokens/.test(said))
      this.#limitName = 'max_completion_tokens';
    else return false;
    return true;
  }

  async #backOff(error: GannetError, retry: number, operation: Operation): Promise<void> {
    const waitMs = Number(error.details?.retryAfterMs ?? backoffMs(retry, RETRY_BACKOFF));
    const isWorthIt = retry <= MAX_RETRIES && waitMs < Math.min(MAX_RETRY_WAIT_MS, operation.remainingMs);
    if (!error.retryable || !isWorthIt) throw error;
    operation.logger.info(`Asking the model again in ${Math.round(waitMs)} ms. ${error.message}`);
    // A rate limit is the account's, so the other calls wait it out too.
    if (error.code === 'rate_limited')
      this.#restsUntil = Math.max(this.#restsUntil, performance.now() + waitMs);
    else await operation.sleep(waitMs);
  }
}

function bestFormatOf(schema: ReplySchema | undefined): Format {
  if (schema?.strict) return 'json_schema';
  // JSON mode can only give an object.
  return !schema || schema.json.type === 'object' ? 'json_object' : 'text';
}

/** Servers word this in many ways, and a request that is turned down costs nothing. */
function mayBlameFormat({ code, details }: GannetError): boolean {
  const status = Number(details?.status);
  if (status === 400 || status === 422) return code === 'extraction_failed';
  return [404, 500, 501].includes(status) && FORMAT_WORDS.test(String(details?.said));
}
