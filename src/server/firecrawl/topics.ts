// A page has one extraction, so the formats that need a model are asked for together.
import type { ModelSpec } from '../../extract/schema.js';
import type { Page } from '../../scrape/index.js';
import type { Format } from './schema.js';
import type { Topic, View } from './view.js';

type Question = Pick<ModelSpec, 'schema' | 'prompt'>;

const SUMMARY: Question = {
  schema: { type: 'string' },
  prompt: "A summary of the page's content in a few sentences, in its own language.",
};

export function questionsOf(formats: Format[]): Map<Topic, Question> {
  const questions = new Map<Topic, Question>();
  for (const format of formats) {
    if (format.type === 'summary') questions.set('summary', SUMMARY);
    if (format.type === 'json') questions.set('json', format);
    if (format.type === 'changeTracking' && format.modes.includes('json')) questions.set('tracked', format);
  }
  return questions;
}

export function specOf(questions: Map<Topic, Question>): Question | undefined {
  const [first] = questions.values();
  const topics = [...questions.keys()];
  if (!first) return undefined;
  if (isAlone(topics)) return { schema: first.schema, prompt: first.prompt };
  const properties = Object.fromEntries(
    [...questions].map(([topic, { schema }]) => [topic, nested(schema, topic)]),
  );
  const prompts = [...questions].flatMap(([topic, { prompt }]) =>
    prompt ? [`For "${topic}": ${prompt}`] : [],
  );
  return {
    schema: { type: 'object', properties, required: topics },
    prompt: prompts.join('\n\n') || undefined,
  };
}

export function answerOf({ data }: Page, { topics }: View, topic: Topic): unknown {
  if (!topics.includes(topic)) return undefined;
  return isAlone(topics) ? data : Object(data)[topic];
}

/** A summary is in the model's own words, so that it is not on the page is no cause for a warning. */
export function isOnlySummaryUnfound({ evidence = {} }: Page, { topics }: View): boolean {
  const isFound = Object.entries(evidence).every(([pointer, { found }]) => found || pointer === '/summary');
  return topics.includes('summary') && isFound;
}

function isAlone(topics: Topic[]): boolean {
  return topics.length === 1 && topics[0] !== 'summary';
}

/** A schema's references start from the root, which it no longer is. */
function nested(schema: Question['schema'] = {}, topic: Topic): unknown {
  return JSON.parse(JSON.stringify(schema), (key, value) =>
    key === '$ref' && typeof value === 'string' ? value.replace(/^#/, `#/properties/${topic}`) : value,
  );
}
