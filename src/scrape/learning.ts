import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type HtmlDocument, readSource } from '../content/index.js';
import { GannetError, Operation, type OperationOptions, parseInput, readUserFile } from '../core/index.js';
import type { Learning } from '../extract/index.js';
import { type ExamplePage, examplesSchema, modelLessonSchema } from '../extract/schema.js';
import type { Usage } from '../model/schema.js';
import { parseUrl } from '../net/index.js';
import { sourceOf } from './fetched.js';
import { type LazyModels, ModelUse } from './lazy-models.js';
import type { Scraped } from './scraper.js';

/** Without `baseDir`, no example can name a file. */
type Access = { scrape(url: URL): Promise<Scraped>; baseDir?: string };

const PATH = /^(?:\.{0,2}[\\/]|[a-z]:\\)|^(?!localhost)[^/.]*[\\/]|^[^/]+\.x?html?$/i;

/** Checks a user's examples, gets their pages, and learns a recipe from them. */
export async function learnFromPages(input: unknown, access: Access): Promise<Learning> {
  const examples = [];
  for (const example of parseInput(examplesSchema, input, 'examples')) {
    examples.push({ document: await documentOf(example, access), data: example.data });
  }
  return (await import('../extract/index.js')).learnRecipe(examples);
}

/** Learns a recipe from what a model reads on the pages. Each page gives the model `timeoutMs`. */
export async function learnByModel(
  input: unknown,
  access: Access,
  { models, timeoutMs, ...options }: OperationOptions & { models: LazyModels; timeoutMs: number },
): Promise<Learning & { usage: Usage }> {
  const { urls, ...spec } = parseInput(modelLessonSchema, input, 'learn options');
  const { model, meter } = await new ModelUse(models).open(spec.model);
  const documents: HtmlDocument[] = [];
  for (const url of urls) documents.push(await documentOf({ url }, access));
  const { askForExamples, briefOf, learnRecipe } = await import('../extract/index.js');
  const briefs = documents.map((document) => briefOf(document));
  const answers = await Operation.run({ ...options, timeoutMs: timeoutMs * urls.length }, (operation) =>
    askForExamples(briefs, spec, model, { operation, meter }),
  );
  const examples = documents.map((document, index) => ({ document, data: answers[index] }));
  return { ...learnRecipe(examples), usage: meter.usage };
}

async function documentOf(
  { url, html, baseUrl }: Omit<ExamplePage, 'data'>,
  { scrape, baseDir }: Access,
): Promise<HtmlDocument> {
  if (html !== undefined) return readSource({ url: baseUrl ?? URL.parse(url)?.href, body: html });
  const path = baseDir === undefined ? undefined : savedPageOf(url, baseDir);
  if (path) return readSource({ url: baseUrl, body: await readUserFile(path) });
  if (baseUrl)
    throw new GannetError('invalid_request', '"baseUrl" is for saved pages. Leave it out with a URL.');

  const { page, fetched } = await scrape(parseUrl(url));
  if (page.status === 'ok' && fetched) return readSource(sourceOf(fetched));
  const { code = 'internal_error', message, retryable } = page.error ?? {};
  throw new GannetError(code, `Cannot learn from ${page.url}: ${message}`, { retryable });
}

function savedPageOf(name: string, baseDir: string): string | undefined {
  if (name.startsWith('file:///')) return fileURLToPath(name);
  if (/^[a-z][a-z\d+.-]+:/i.test(name) || name.length > 1000) return undefined;
  const path = resolve(baseDir, name.replaceAll('\\', '/'));
  return PATH.test(name) || statSync(path, { throwIfNoEntry: false }) ? path : undefined;
}
