// A stand-in for an OpenAI-compatible API, over real HTTP. It answers from a script, and can misbehave as real ones do.
import { json, type Reply, startSite } from './site.js';

type Message = { role: string; content: string };

export type ModelCall = {
  /** The request's body. */
  body: { model: string; messages: Message[]; response_format?: { type: string; json_schema?: Strict } };
  authorization?: string;
  /** The system message, and the data that came with it. */
  instructions: string;
  input: string;
  /** The JSON Schema that the instructions end with, if any. */
  schema?: { properties?: Record<string, unknown> };
  isRepair: boolean;
};
type Strict = { strict: boolean; schema: Record<string, unknown> };

/** A whole answer, in place of a value to send as JSON. */
class Raw {
  constructor(readonly make: (call: ModelCall, usage: object) => Reply | Promise<Reply>) {}
}

/** A value to answer with, a misbehaviour from below, or a function of the call that gives either. */
export type Answer = ((call: ModelCall) => unknown) | object | string | number | boolean | null;

export type StandInOptions = {
  /** Which `response_format` it takes. It answers 400 to the others. */
  formats?: ('json_schema' | 'json_object')[];
  /** What it reports for each call: `COST_USD` by default, and nothing if null. */
  costUsd?: number | null;
  /** It answers 400 to longer input. */
  contextCharacters?: number;
};

export const KEY = 'sk-stand-in-0123456789';
export const COST_USD = 0.001;

export const completion = (message: object, finishReason = 'stop') =>
  new Raw((_, usage) =>
    json({ choices: [{ message: { role: 'assistant', ...message }, finish_reason: finishReason }], usage }),
  );
export const says = (content: string) => completion({ content });
export const fenced = (value: unknown) =>
  says(`Here you are [1]:\n\`\`\`json\n${JSON.stringify(value, null, 2)}\n\`\`\`\nAnything else?`);
export const cutOff = (value: unknown) =>
  completion({ content: JSON.stringify(value).slice(0, -3) }, 'length');
export const refusal = (words = "I can't help with that.") => completion({ content: null, refusal: words });
export const responds = (reply: Reply) => new Raw(() => reply);
export const failure = (status: number, message: string, code: string | number = status) =>
  responds(json({ error: { message, code } }, status));
export const rateLimited = (seconds = 0) =>
  responds({
    ...json({ error: { message: 'Slow down.' } }, 429),
    headers: { 'retry-after': String(seconds) },
  });
export const silence = () => new Raw(() => new Promise(() => undefined));

export type StandIn = Awaited<ReturnType<typeof startModel>>;

/** Gives the answers of `script` in turn, and the last from then on. An invented value is just an answer. */
export async function startModel(script: Answer[], options: StandInOptions = {}) {
  const { costUsd = COST_USD } = options;
  /** The requests that reached the script. `requests` has the ones turned down too. */
  const calls: ModelCall[] = [];

  async function answer(call: ModelCall): Promise<Reply> {
    const objection = objectionTo(call, options);
    if (objection) return json({ error: { message: objection, type: 'invalid_request_error' } }, 400);
    const next = script[Math.min(calls.push(call), script.length) - 1];
    const value = typeof next === 'function' ? await next(call) : next;
    const usage = {
      prompt_tokens: Math.ceil(JSON.stringify(call.body.messages).length / 4),
      completion_tokens: 20,
      cost: costUsd ?? undefined,
    };
    return (value instanceof Raw ? value : says(JSON.stringify(value))).make(call, usage);
  }

  const site = await startSite({
    '/v1/chat/completions': ({ body, headers }) =>
      answer(callOf(JSON.parse(String(body)), headers.authorization)),
  });
  const url = site.url('/v1');
  return {
    calls,
    requests: site.requests,
    /** For `new Gannet({ model })`. */
    options: { url, model: 'stand-in', key: KEY },
    /** For the CLI. */
    env: { GANNET_LLM_URL: url, GANNET_LLM_MODEL: 'stand-in', GANNET_LLM_KEY: KEY },
    close: site.close,
  };
}

function callOf(body: ModelCall['body'], authorization?: string): ModelCall {
  const [instructions = '', data = ''] = body.messages.map(({ content }) => content);
  const schema = /JSON Schema:\n(.*)$/.exec(instructions)?.[1];
  const input = data.split('\n').slice(1, -1).join('\n');
  const isRepair = body.messages.length > 2;
  return { body, authorization, instructions, input, schema: schema && JSON.parse(schema), isRepair };
}

function objectionTo({ body, input }: ModelCall, options: StandInOptions): string | undefined {
  const { formats = ['json_schema', 'json_object'], contextCharacters = Infinity } = options;
  const { type, json_schema: strict } = body.response_format ?? {};
  if (type && !formats.some((format) => format === type))
    return `'response_format' of type '${type}' is not supported with this model.`;
  if (strict && (strict.schema.type !== 'object' || !obeysStrictRules(strict.schema)))
    return "Invalid schema for response_format 'reply'.";
  return input.length > contextCharacters ? "This model's maximum context length was exceeded." : undefined;
}

/** OpenAI's rules: every object is closed and requires all of its fields, and some keywords are refused. */
function obeysStrictRules(schema: Record<string, unknown>): boolean {
  const { properties, required, additionalProperties, items, anyOf, $defs } = schema;
  if (['oneOf', 'allOf', 'not', 'if', 'default', 'patternProperties'].some((word) => word in schema))
    return false;
  if (properties && (additionalProperties !== false || String(required) !== String(Object.keys(properties))))
    return false;
  const children = [properties, anyOf, $defs, items && [items]].flatMap((group) =>
    Object.values(group ?? {}),
  );
  return children.every(obeysStrictRules);
}
