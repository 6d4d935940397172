import { z } from 'zod';
import { isRecord } from '../core/index.js';
import type { Price, Usage } from './schema.js';
import { estimateTokens } from './tokens.js';

export type Completion = {
  text: string;
  /** Why the model gave no answer, if it declined to. */
  refusal?: string;
  isCutOff: boolean;
  usage: Usage;
};

const maybe = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);
const text = maybe(z.string());
const count = maybe(z.number().min(0));

const messageSchema = z.object({
  content: maybe(z.union([z.string(), z.array(z.object({ type: text, text }))])),
  refusal: text,
  reasoning: text,
  reasoning_content: text,
  tool_calls: maybe(z.array(z.object({ function: z.object({ arguments: text }) }))),
});

const bodySchema = z.object({
  choices: z.array(z.object({ message: messageSchema, finish_reason: text })).min(1),
  usage: maybe(z.object({ prompt_tokens: count, completion_tokens: count, cost: count })),
});

/** Undefined if the body is no chat completion. Tokens that the provider does not report are estimated. */
export function completionOf(body: unknown, sentTokens: number, price?: Price): Completion | undefined {
  const { data } = bodySchema.safeParse(body);
  const choice = data?.choices[0];
  if (!choice) return undefined;
  const answer = textOf(choice.message);
  const inputTokens = Math.round(data.usage?.prompt_tokens ?? sentTokens);
  const outputTokens = Math.round(data.usage?.completion_tokens ?? estimateTokens(answer));
  const listed = price && (inputTokens * price.input + outputTokens * price.output) / 1e6;
  const isFiltered = choice.finish_reason === 'content_filter';
  return {
    text: answer,
    refusal: choice.message.refusal || (isFiltered ? "the provider's content filter stopped it" : undefined),
    isCutOff: /^(?:length|max_tokens|model_length|model_context_window_exceeded)$/i.test(
      choice.finish_reason ?? '',
    ),
    usage: { inputTokens, outputTokens, costUsd: data.usage?.cost ?? listed ?? null },
  };
}

/** Some servers leave `content` empty, and put the answer in a tool call or among the model's thoughts. */
function textOf({ content = '', ...message }: z.output<typeof messageSchema>): string {
  const said = typeof content === 'string' ? content : content.map((part) => part.text ?? '').join('');
  const elsewhere = message.tool_calls?.[0]?.function.arguments ?? message.reasoning_content;
  return said.trim() || (elsewhere ?? message.reasoning ?? '');
}

/** The error in a body. OpenRouter sends one with status 200 once the model has begun to answer. */
export function errorIn(body: unknown): { status?: number; text: string } | undefined {
  if (Array.isArray(body)) return errorIn(body[0]);
  if (!isRecord(body)) return undefined;
  const choice = Object(Object(body.choices)[0]);
  const error = body.error ?? choice.error ?? body.detail ?? (body.choices ? undefined : body.message);
  if (!error) return choice.finish_reason === 'error' ? { text: 'generation failed' } : undefined;
  if (!isRecord(error)) return { text: typeof error === 'string' ? error : JSON.stringify(error) };
  const { code, message, metadata } = error;
  const words = [message, Object(metadata).raw, typeof code === 'string' && `(${code})`];
  return {
    status: typeof code === 'number' ? code : undefined,
    text: words.filter((word) => typeof word === 'string').join(' '),
  };
}
