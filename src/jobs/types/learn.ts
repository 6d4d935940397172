import type { z } from 'zod';
import type { Source } from '../../content/index.js';
import { type ErrorInfo, GannetError, invalidInput, messageOf, parseInput } from '../../core/index.js';
import type { Learning } from '../../extract/index.js';
import { type ExamplePage, type ModelSpec, modelLessonSchema } from '../../extract/schema.js';
import { parseUrl } from '../../net/index.js';
import type { JobRoute, JobType, Runner, RunningTask, TaskContext, TaskEnd } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { unpack } from '../pages/packing.js';
import { runNow } from '../pages/run-now.js';
import type { PageServices } from '../pages/visitor.js';
import { learnRequestSchema } from '../requests/extraction.js';
import batch from './batch.js';
import type { BatchSettings } from './scrape.js';

export type LearnResult = { url: string } & (
  | ({ status: 'ok' } & Learning)
  | { status: 'failed'; error: ErrorInfo }
);

/** With a `spec`, the model gives the examples their data. */
type Lesson = { examples: (Omit<ExamplePage, 'data'> & { data?: unknown })[]; spec?: ModelSpec };

export const route: JobRoute = {
  summary: 'Learn a recipe from examples, or from what a model reads',
  description: "The job's one result is `{ recipe, report }`.",
  request: learnRequestSchema,
  example: { examples: [{ url: 'https://example.com', data: { title: 'Example Domain' } }] },
};

/** Learns a recipe from examples, whose pages it fetches as a batch would. */
export default function learn(services: PageServices): JobType<BatchSettings> {
  const list = batch(services);
  return {
    plan: async (request) => {
      const lesson = await lessonOf(parseInput(learnRequestSchema, request, 'learn options'), services);
      const { examples, urls, schema, prompt, model, ...options } = Object(request);
      const plan = await list.plan({ ...options, urls: [lesson.examples[0]?.url], formats: [], delayMs: 0 });
      const url = plan.tasks[0]?.url ?? '';
      const task = { kind: 'learn', key: 'learn', url, host: '', depth: 0, secret: lesson };
      return { ...plan, url, identity: [plan.identity, lesson], tasks: [task] };
    },
    open: (settings, job) => {
      const pages = list.open(settings, job);
      return {
        run: (task, context) => run(task, context, { pages, services, timeoutMs: settings.timeoutMs }),
        deadlineMs: ({ secret }) =>
          (secret as Lesson).examples.length * 3 * settings.timeoutMs + TASK_GRACE_MS,
        readyInMs: () => 0,
        close: pages.close,
      };
    },
    failure: (url, error): LearnResult => ({ url, status: 'failed', error }),
    hasOneResult: true,
  };
}

async function lessonOf(
  { examples, urls, schema, prompt, model }: z.output<typeof learnRequestSchema>,
  { models }: PageServices,
): Promise<Lesson> {
  if (examples ? (urls ?? schema ?? prompt ?? model) : !urls) {
    const message = 'give either "examples", or "urls" with a "schema" or a "prompt".';
    throw invalidInput('learn options', [{ path: 'examples', message }]);
  }
  if (examples) {
    examples.forEach(check);
    return { examples };
  }
  const { urls: pages, ...spec } = parseInput(
    modelLessonSchema,
    { urls, schema, prompt, model },
    'learn options',
  );
  await models.get(model);
  return { examples: pages.map((url) => ({ url: parseUrl(url).href })), spec };
}

function check({ url, html, baseUrl }: ExamplePage, index: number): void {
  const refuse = (key: string, message: string): never => {
    throw invalidInput('learn options', [{ path: `examples[${index}].${key}`, message }]);
  };
  if (html !== undefined) return;
  if (baseUrl) refuse('baseUrl', 'it is for a page sent as "html". Leave it out with a URL.');
  try {
    parseUrl(url);
  } catch (error) {
    refuse('url', `${messageOf(error)} Send a saved page as "html".`);
  }
}

type Means = { pages: Runner; services: PageServices; timeoutMs: number };

async function run(
  task: RunningTask,
  context: TaskContext,
  { pages, services, timeoutMs }: Means,
): Promise<TaskEnd> {
  let browserMs = 0;
  async function fetchSource(url: URL): Promise<Source> {
    const page = { ...task, kind: 'page', host: url.host, secret: { url: url.href } };
    const { outcome, source, usage } = await runNow(pages, page, context, timeoutMs);
    browserMs += usage?.browserMs ?? 0;
    if (source) return unpack<Source>(source);
    const { code = 'internal_error', message, retryable } = outcome.status === 'failed' ? outcome.error : {};
    throw new GannetError(code, `Cannot learn from ${url.origin}${url.pathname}: ${message}`, { retryable });
  }
  const lesson = task.secret as Lesson;
  let examples = [];
  for (const { url, html, baseUrl, data } of lesson.examples) {
    const source =
      html === undefined
        ? await fetchSource(parseUrl(url))
        : { url: baseUrl ?? URL.parse(url)?.href, body: html };
    examples.push({ source, data });
  }
  if (lesson.spec) {
    const sources = examples.map(({ source }) => source);
    const { readExamples } = await import('../model/examples.js');
    const answers = await readExamples(sources, lesson.spec, services, context);
    examples = sources.map((source, index) => ({ source, data: answers[index] }));
  }
  const learning = await services.readers.learn(examples, context.operation.signal);
  const result: LearnResult = { url: task.url, status: 'ok', ...learning };
  return { outcome: { status: 'ok', result }, usage: { browserMs } };
}
