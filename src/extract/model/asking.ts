import { GannetError } from '../../core/index.js';
import { type CallContext, estimateTokens, type Model, type Question } from '../../model/index.js';
import { MAX_HALVINGS, MAX_PARTS } from '../limits.js';
import { mergeAnswers } from './merge.js';
import { type PageBrief, withRealLinks } from './page-brief.js';
import { splitMarkdown } from './parts.js';
import type { ModelSpec } from './schema.js';
import { dataSchemaOf, withoutMinimums } from './widening.js';

const TASK = `You read a web page and give the data asked for, as JSON.
Take every value from the page, spelled as it is there, without Markdown marks. Do not guess or use what you know from elsewhere.
Give null for a value that the page lacks, and an empty list where it has no items. Give every item of a list.
Write numbers as plain numbers and dates in ISO 8601, unless asked otherwise. Copy URLs exactly.`;

const PART_NOTE = 'This is one part of a longer page. Give only what this part holds.';
const MIN_PART_TOKENS = 50;

type Asking = { model: Model; context: CallContext; question: Omit<Question, 'input'>; head: string };

/** The model's data for a page, valid against the schema but not yet checked against the page. */
export async function askModel(
  brief: PageBrief,
  { schema: given, prompt }: ModelSpec,
  model: Model,
  context: CallContext,
): Promise<unknown> {
  const schema = given && dataSchemaOf(given);
  const instructions = prompt ? `${TASK}\n\nThe request: ${prompt}` : TASK;
  const asking = { model, context, question: { instructions, schema: schema?.json }, head: brief.head };
  const room = model.roomFor(asking.question) - estimateTokens(brief.head + PART_NOTE);
  const parts = splitMarkdown(brief.body, Math.max(MIN_PART_TOKENS, room));
  if (parts.length > MAX_PARTS) {
    const message = `The page makes ${parts.length} parts for the model, and only the first ${MAX_PARTS} were read. Narrow it with includeTags, or use a model with a larger context.`;
    context.operation.warn('page_truncated', message);
  }
  const data = withRealLinks(await askAbout(parts.slice(0, MAX_PARTS), asking, MAX_HALVINGS), brief);
  const { value, problems } = schema?.read(data) ?? { value: data, problems: [] };
  if (problems.length === 0) return value;
  const message = `The data does not fit the schema: ${problems.slice(0, 3).join('; ')}. Loosen the schema.`;
  throw new GannetError('extraction_failed', message);
}

/** Shows the model the shape of an earlier answer, so that answers without a schema can be put together. */
export function withShapeOf(answer: unknown, head: string): string {
  const shape = JSON.stringify(answer, (_, value) => {
    if (Array.isArray(value)) return value.slice(0, 1);
    return typeof value === 'object' ? value : typeof value;
  });
  return `Use the keys of this earlier answer: ${shape}\n${head}`;
}

async function askAbout(parts: string[], asking: Asking, halvings: number): Promise<unknown> {
  const [first = '', ...rest] = parts;
  if (rest.length === 0) return askOrHalve(first, asking, halvings);

  const { question } = asking;
  const head = asking.head.includes(PART_NOTE) ? asking.head : `${asking.head}\n${PART_NOTE}`;
  const schema = question.schema && withoutMinimums({ ...question.schema });
  const ofPart = { ...asking, head, question: { ...question, schema } };
  const opening = await askOrHalve(first, ofPart, halvings);
  const ofRest = schema ? ofPart : { ...ofPart, head: withShapeOf(opening, head) };
  // Every call is waited for, so that none goes uncounted when another fails.
  const answers = await Promise.allSettled(rest.map((part) => askOrHalve(part, ofRest, halvings)));
  return answers.reduce((merged, answer) => {
    if (answer.status === 'rejected') throw answer.reason;
    return mergeAnswers(merged, answer.value);
  }, opening);
}

/** Less text mends both a reply that was cut off and a context that is smaller than was thought. */
async function askOrHalve(text: string, asking: Asking, halvings: number): Promise<unknown> {
  const { model, question, head, context } = asking;
  try {
    return await model.ask({ ...question, input: `${head}\n\n${text}`.trim() }, context);
  } catch (error) {
    const room = Math.ceil(estimateTokens(text) * 0.6);
    const mayHelp = GannetError.from(error).code === 'too_large' && halvings > 0 && room >= MIN_PART_TOKENS;
    if (!mayHelp) throw error;
    return askAbout(splitMarkdown(text, room), asking, halvings - 1);
  }
}
