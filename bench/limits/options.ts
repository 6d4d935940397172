// Options that must be refused before any work starts. Were one taken, it would reach only the site started here.
import { parseFlow } from '../../src/flow/index.js';
import { type Bench, list, record, type Trial, text } from './trial.js';

type Call = (input: never, url: string, bench: Bench) => unknown;
type Inputs = Record<string, (past: number, url: string) => unknown>;

function trials(call: Call, inputs: Inputs): Trial[] {
  return Object.entries(inputs).map(([limit, inputOf]) => ({
    limit,
    async run(past, bench): Promise<unknown> {
      const url = await bench.serve({ '*': '<p>A page' });
      return call(inputOf(past, url) as never, url, bench);
    },
  }));
}

const nested = (depth: number, wrap: (inner: object) => object): object =>
  list(depth, () => 0).reduce(wrap, {});
const fields = (field: unknown): object => ({ extract: { fields: { a: field } } });
const schema = (value: object): object => ({ extract: { schema: value } });
const step = (one: object): object => ({ steps: [one] });
const CLICK = { type: 'click', selector: 'a' };
const EACH = { type: 'forEach', selector: 'a' };

const posting =
  (path: string): Call =>
  async (body, _url, { api }) =>
    (await api.post(path, body)).body;

export const OPTION_TRIALS: Trial[] = [
  ...trials((options, url, { gannet }) => gannet.scrape(url, options), {
    'core/MAX_INPUT_DEPTH': (n) => schema(nested(n, (not) => ({ not }))),
    'core/MAX_PATTERN_LENGTH': (n) => fields({ pattern: text(n) }),
    'scrape/MAX_TIMEOUT_MS': (n) => ({ timeoutMs: n }),
    'scrape/MAX_SELECTORS': (n) => ({ includeTags: list(n, () => 'p') }),
    'net/MAX_HEADERS': (n) => ({ headers: record(n, 'a') }),
    'net/MAX_HEADER_VALUE_LENGTH': (n) => ({ headers: { a: text(n) } }),
    'net/MAX_COOKIES': (n) => ({ cookies: record(n, 'a') }),
    'net/MAX_COOKIE_LENGTH': (n) => ({ cookies: `a=${text(n - 1)}` }),
    'net/MAX_STORAGE_LENGTH': (n, origin) => ({
      cookies: { origins: [{ origin, localStorage: [{ name: 'a', value: text(n) }] }] },
    }),
    'net/MAX_SESSION_NAME': (n) => ({ session: text(n) }),
    'browser/MAX_PATTERNS': (n) => ({ block: list(n, () => 'a') }),
    'extract/MAX_FIELDS': (n) => ({ extract: { fields: record(n, 'p') } }),
    'extract/MAX_FALLBACKS': (n) => fields({ selector: list(n, () => 'p') }),
    'extract/MAX_SELECTOR_LENGTH': (n) => fields(text(n)),
    'extract/MAX_PROMPT_LENGTH': (n) => ({ extract: { prompt: text(n) } }),
    'model/MAX_SCHEMA_CHARACTERS': (n) => schema({ type: 'object', description: text(n) }),
    'model/MAX_SCHEMA_NODES': (n) => schema({ type: 'object', properties: record(n, {}) }),
    'model/MAX_SCHEMA_DEPTH': (n) => schema(nested(n, (items) => ({ type: 'array', items }))),
  }),
  ...trials((path: string, url, { gannet }) => gannet.scrape(url + path), {
    'net/MAX_URL_LENGTH': (n, url) => text(n - url.length),
  }),
  ...trials((options, url, { gannet }) => gannet.crawl(url, options).finished(), {
    'crawl/MAX_PAGES': (n) => ({ maxPages: n }),
    'crawl/MAX_CONCURRENCY': (n) => ({ concurrency: n }),
    'crawl/MAX_DELAY_MS': (n) => ({ delayMs: n }),
    'crawl/MAX_PATTERNS': (n) => ({ includePatterns: list(n, () => '/a') }),
  }),
  ...trials((urls, _url, { gannet }) => gannet.batch(urls).finished(), {
    'jobs/MAX_BATCH_URLS': (n, url) => list(n, () => url),
  }),
  ...trials((filter, _url, { gannet }) => gannet.jobs.list(filter), {
    'jobs/MAX_JOBS_LISTED': (n) => ({ limit: n }),
  }),
  ...trials((examples, _url, { gannet }) => gannet.learn(examples), {
    'extract/MAX_EXAMPLES': (n, url) => list(n, () => ({ url, data: { a: 'b' } })),
  }),
  ...trials((options: object, url, { gannet }) => gannet.generate(url, { prompt: 'a', ...options }), {
    'agent/MAX_PROMPT_LENGTH': (n) => ({ prompt: text(n) }),
    'agent/MAX_HINTS': (n) => ({ hints: list(n, () => 'a') }),
    'agent/MAX_ITERATIONS': (n) => ({ maxIterations: n }),
    'agent/MAX_TIMEOUT_MS': (n) => ({ timeoutMs: n }),
  }),
  ...trials((options, url, { gannet }) => gannet.reviews(url, options), {
    'reviews/sources/MAX_REVIEWS': (n) => ({ maxReviews: n }),
    'reviews/sources/MAX_PAGES': (n) => ({ maxPages: n }),
    'reviews/sources/MAX_TIMEOUT_MS': (n) => ({ timeoutMs: n }),
  }),
  ...trials((flow: object, startUrl) => parseFlow({ startUrl, steps: [CLICK], ...flow }), {
    'flow/MAX_STEPS_IN_LIST': (n) => ({ steps: list(n, () => CLICK) }),
    'flow/MAX_STEPS': (n) => ({ options: { maxSteps: n } }),
    'flow/MAX_DURATION_MS': (n) => step({ ...CLICK, timeout: n }),
    'flow/MAX_ATTEMPTS': (n) => step({ ...CLICK, retry: { maxAttempts: n } }),
    'flow/MAX_SELECTOR_LENGTH': (n) => step({ ...CLICK, selector: text(n) }),
    'flow/MAX_SCRIPT_LENGTH': (n) => step({ type: 'executeScript', script: text(n) }),
    'flow/MAX_ITEMS': (n) => step({ ...EACH, maxItems: n }),
    'flow/MAX_PROMPT_LENGTH': (n) => step({ ...EACH, itemPrompt: text(n) }),
    'flow/MAX_PAGES': (n) => step({ ...EACH, pagination: { nextSelector: 'a', maxPages: n } }),
    'flow/MAX_FILES': (n) => step({ type: 'uploadFile', selector: 'a', filePath: list(n, () => 'a') }),
  }),
  ...trials((steps, url) => parseFlow({ url, steps }), {
    'flow/form/MAX_PAGES': (n) => list(n, (index) => ({ name: `p${index}`, wait_for: 'a' })),
    'flow/form/MAX_INSTRUCTIONS_PER_LIST': (n) => [
      { name: 'a', wait_for: 'a', fields: list(n, () => ({ type: 'text', selector: 'a', data_key: 'a' })) },
    ],
    'flow/form/MAX_RESTARTS': (n) => [{ name: 'a', wait_for: 'a', max_restarts: n }],
  }),
  ...trials(posting('/v1/scrape'), {
    'server/MAX_BODY_BYTES': (n, url) => ({ url, name: text(n) }),
    'jobs/MAX_REQUESTER_METADATA_BYTES': (n, url) => ({ url, requester: { metadata: { a: text(n) } } }),
  }),
  ...trials(posting('/v1/batch'), { 'server/MAX_BATCH_URLS': (n, url) => ({ urls: list(n, () => url) }) }),
  ...trials(posting('/v1/reviews'), {
    'reviews/sources/MAX_LISTINGS': (n, url) => ({ urls: list(n, () => url) }),
  }),
  ...trials(posting('/v1/flow'), {
    'server/MAX_UPLOAD_BODY_BYTES': (n) => ({ name: text(n) }),
    'jobs/MAX_ROWS': (n, startUrl) => ({ flow: { startUrl, steps: [CLICK] }, rows: list(n, () => ({})) }),
    'jobs/MAX_UPLOADS': (n, startUrl) => ({ flow: { startUrl, steps: [CLICK] }, uploads: record(n, 'YQ==') }),
  }),
  ...trials(async (path, _url, { api }) => (await api.get(path)).body, {
    'server/MAX_LIST_LENGTH': (n) => `/v1/jobs?limit=${n}`,
  }),
];
