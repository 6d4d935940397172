import type { Job, Page } from 'gannet-scraper/client';
import { type Call, jobCall, type Learning, learnCall, scrapeCall, scraperCall } from './calls.js';
import { type Draft, type Example, extractionOf } from './draft.js';
import { exampleValueOf, jsonOf, linesOf, mistake, numberOf, objectOf } from './typed-values.js';

/** What a draft asks for. */
export type Plan =
  | { kind: 'page'; call: Call<Page>; screenshot?: Call<Page>; firstTab: 'markdown' | 'data' }
  | { kind: 'job'; call: Call<Job> }
  | { kind: 'recipe'; call: Call<Learning>; options: object; trialUrl: string };

const BROWSER_OPTIONS = ['actions', 'waitFor', 'scroll', 'screenshot', 'pdf', 'responses'];

/** What the screenshot's own request needs in order to see the same page. */
const ACCESS_OPTIONS = ['timeoutMs', 'headers', 'cookies', 'session', 'proxy', 'identity', 'block', 'robots'];

/** Throws for what cannot be sent at all. The server checks the rest. */
export function planOf(draft: Draft): Plan {
  if (draft.mode === 'scrape') return scrapePlan(draft);
  if (draft.mode !== 'learn') return { kind: 'job', call: JOB_CALLS[draft.mode](draft) };
  const options = given({ ...fetchOptionsOf(draft), ...moreOptionsOf(draft) });
  const examples = draft.examples.map((example, index) => exampleOf(draft, example, index + 1));
  return { kind: 'recipe', call: learnCall(examples, options), options, trialUrl: draft.trialUrl };
}

/**
 * A screenshot has a request of its own, so that the text neither waits for a browser nor fails for
 * want of one. Where the browser is needed anyway it has not, since actions must never run twice.
 */
function scrapePlan(draft: Draft): Plan {
  const url = urlOf(draft);
  const options = pageOptionsOf(draft);
  const wantsData = draft.extraction !== null && options.extract;
  const plan = { kind: 'page', firstTab: wantsData ? 'data' : 'markdown' } as const;
  if (!draft.screenshot) return { ...plan, call: scrapeCall(url, options) };
  const formats = [options.formats ?? 'markdown'].flat();
  if (
    options.engine === 'browser' ||
    BROWSER_OPTIONS.some((name) => options[name] || formats.includes(name))
  ) {
    return {
      ...plan,
      call: scrapeCall(url, { ...options, formats: [...new Set([...formats, 'screenshot'])] }),
    };
  }
  const access = given(Object.fromEntries(ACCESS_OPTIONS.map((name) => [name, options[name]])));
  return {
    ...plan,
    call: scrapeCall(url, options),
    screenshot: scrapeCall(url, { ...access, formats: ['screenshot'], name: 'Playground screenshot' }),
  };
}

const JOB_CALLS = {
  crawl: (draft: Draft): Call<Job> => {
    const url = urlOf(draft);
    const options = given({
      maxPages: numberOf('Most pages', draft.maxPages),
      depth: numberOf('Depth', draft.depth),
      includePatterns: linesOf(draft.include),
      excludePatterns: linesOf(draft.exclude),
      ...pageOptionsOf(draft),
    });
    return jobCall(
      'crawl',
      { url, ...options },
      { method: 'crawl', args: [url, options], gives: 'page', isRun: true },
    );
  },
  batch: (draft: Draft): Call<Job> => {
    const urls = linesOf(draft.urls);
    if (!urls) throw mistake('Give at least one URL.');
    const options = pageOptionsOf(draft);
    return jobCall(
      'batch',
      { urls, ...options },
      { method: 'batch', args: [urls, options], gives: 'page', isRun: true },
    );
  },
  flow: (draft: Draft): Call<Job> => {
    const flow = objectOf('Flow', draft.flow);
    if (!flow) throw mistake('Give a flow, or form instructions.');
    const variables = objectOf('Variables', draft.variables);
    const options = moreOptionsOf(draft);
    return jobCall('flow', given({ flow, variables, ...options }), {
      method: 'run',
      args: [flow, variables ?? {}, options],
      gives: 'result',
    });
  },
  reviews: (draft: Draft): Call<Job> => {
    const url = urlOf(draft);
    const options = given({
      maxReviews: numberOf('Most reviews', draft.maxReviews),
      ...moreOptionsOf(draft),
    });
    return jobCall(
      'reviews',
      { url, ...options },
      { method: 'reviews', args: [url, options], gives: 'collection' },
    );
  },
  scraper: (draft: Draft): Call<Job> => {
    const { scraper, url, version } = draft;
    return scraperCall(scraper, given({ url: url.trim(), version, ...moreOptionsOf(draft) }));
  },
};

function urlOf({ url }: Draft): string {
  if (!url.trim()) throw mistake('Give a URL, such as https://example.com.');
  return url.trim();
}

/** Defaults are left out, so that the copied code is no longer than it need be. */
function pageOptionsOf(draft: Draft): Record<string, unknown> {
  return given({
    extract: extractOf(draft),
    onlyMainContent: draft.onlyMainContent ? undefined : false,
    excludeTags: linesOf(draft.excludeTags),
    scroll: draft.scroll || undefined,
    actions: jsonOf('Actions', draft.actions),
    ...fetchOptionsOf(draft),
    ...moreOptionsOf(draft),
  });
}

function fetchOptionsOf({ engine, waitFor, timeoutSeconds }: Draft): object {
  const seconds = numberOf('Timeout', timeoutSeconds);
  return {
    engine: engine === 'auto' ? undefined : engine,
    waitFor: waitFor.trim(),
    timeoutMs: seconds && Math.round(seconds * 1000),
  };
}

function moreOptionsOf({ moreOptions }: Draft): object {
  return objectOf('More options', moreOptions) ?? {};
}

function extractOf(draft: Draft): object | undefined {
  const kind = extractionOf(draft);
  if (kind === 'none') return undefined;
  if (kind === 'fields') {
    const fields = objectOf('Fields', draft.fields);
    if (!fields) throw mistake('Give the fields to read, such as { "title": "h1" }.');
    return given({ itemSelector: draft.itemSelector.trim(), fields });
  }
  if (kind !== 'model') return { preset: kind };
  const spec = given({ prompt: draft.prompt.trim(), schema: objectOf('JSON Schema', draft.schema) });
  if (Object.keys(spec).length === 0) throw mistake('Give the model a prompt, a JSON Schema or both.');
  return spec;
}

function exampleOf(
  { exampleForm, fieldNames }: Draft,
  { url, values, json }: Example,
  place: number,
): { url: string; data: object } {
  if (!url.trim()) throw mistake(`Give the URL of example ${place}.`);
  const data =
    exampleForm === 'json' ? jsonOf(`Data of example ${place}`, json) : fieldsOf(fieldNames, values);
  if (typeof data !== 'object' || !data || Object.keys(data).length === 0) {
    throw mistake(`Give at least one value that the page of example ${place} shows.`);
  }
  return { url: url.trim(), data };
}

/** A field with no value says nothing about this page. */
function fieldsOf(names: string[], values: string[]): object {
  const fields = new Map<string, unknown>();
  for (const [index, name] of names.map((name) => name.trim()).entries()) {
    const typed = values[index]?.trim();
    if (!typed) continue;
    if (!name) throw mistake(`Give field ${index + 1} a name.`);
    if (fields.has(name)) throw mistake(`Two fields are named “${name}”. Rename one.`);
    fields.set(name, exampleValueOf(typed));
  }
  return Object.fromEntries(fields);
}

function given(options: object): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined && value !== ''),
  );
}
