// A Page as a Firecrawl Document. The watcher tells documents apart by their JSON, so a result always gives the same.
import { HtmlDocument, selectAll } from '../../content/index.js';
import type { Gannet } from '../../gannet.js';
import type { Page } from '../../scrape/index.js';
import type { StoredResult } from '../../store/index.js';
import { actionResultsOf, dataUrlOf } from './actions.js';
import { trackChange } from './changes.js';
import { Notes } from './notes.js';
import { answerOf, isOnlySummaryUnfound } from './topics.js';
import { type View, type ViewedJob, warningOf } from './view.js';

/** The formats that need no translating, as a failed page has them. Programs take it that they are there. */
const EMPTY = { markdown: '', html: '', rawHtml: '', links: [], images: [] };

export type Document = Record<string, unknown> & { metadata: Record<string, unknown> };

type Attributes = { selector: string; attribute: string; values: string[] }[];

export async function documentOf(
  gannet: Gannet,
  { id, client, view }: ViewedJob,
  { seq, result }: Pick<StoredResult, 'seq' | 'result'>,
): Promise<Document> {
  const page = result as Page;
  const scrapeId = `${id}-${seq}`;
  const notes = new Notes(gannet, client);
  const isTracked = page.status === 'ok' || page.error.code === 'not_found';
  const data = answerOf(page, view, 'tracked');
  const comparison =
    view.tracking && isTracked
      ? await trackChange(notes, { scrapeId, page, data }, view.tracking)
      : undefined;
  const formats = view.formats.filter((format): format is keyof typeof EMPTY => format in EMPTY);
  return {
    ...Object.fromEntries(formats.map((format) => [format, page[format] ?? EMPTY[format]])),
    screenshot: page.screenshot && dataUrlOf(page.screenshot),
    json: answerOf(page, view, 'json'),
    summary: answerOf(page, view, 'summary'),
    attributes: view.attributes && (await attributesOf(notes, scrapeId, page, view.attributes)),
    changeTracking: comparison?.change,
    actions: page.actions && actionResultsOf(page.actions),
    warning: warningOf([
      page.error?.message,
      ...view.warnings,
      ...pageWarningsOf(page, view),
      comparison?.isTooLarge && 'The page has changed too much for a diff.',
    ]),
    metadata: { ...metadataOf(page), scrapeId },
  };
}

function pageWarningsOf(page: Page, view: View): string[] {
  const isNoise = (code: string): boolean => code === 'value_not_found' && isOnlySummaryUnfound(page, view);
  return page.warnings.filter(({ code }) => !isNoise(code)).map(({ message }) => message);
}

function metadataOf(page: Page): Document['metadata'] {
  const { title, description, language, author, favicon, keywords, robots } = page.metadata;
  const openGraph = page.structured?.openGraph ?? {};
  const camelCased = Object.entries(openGraph)
    .filter(([name]) => name.startsWith('og:'))
    .map(([name, value]) => [
      name.replace(/[:_](\w)/g, (_, first: string) => first.toUpperCase()),
      [value].flat()[0],
    ]);
  return {
    ...openGraph,
    ...Object.fromEntries(camelCased),
    title,
    description,
    language,
    author,
    favicon,
    keywords: keywords?.join(', '),
    robots: robots?.join(', '),
    publishedTime: page.metadata.publishedAt,
    modifiedTime: page.metadata.modifiedAt,
    sourceURL: page.url,
    url: page.finalUrl,
    statusCode: page.statusCode,
    error: page.error?.message,
    cacheState: page.cache ? 'hit' : 'miss',
    cachedAt: page.cache && page.fetchedAt,
    creditsUsed: page.status === 'ok' ? 1 : 0,
  };
}

/** Noted, since each poll of a job shows all of its pages again. */
async function attributesOf(
  notes: Notes,
  scrapeId: string,
  { rawHtml = '' }: Page,
  wanted: NonNullable<View['attributes']>,
): Promise<Attributes> {
  const key = ['attributes', scrapeId];
  const known = await notes.get<Attributes>(key);
  if (known) return known;
  const { browserRoot } = new HtmlDocument(rawHtml);
  const attributes = wanted.map(({ selector, attribute }) => {
    const values = selectAll(selector, browserRoot).flatMap(({ attribs }) => {
      const name = [attribute, attribute.toLowerCase(), `data-${attribute}`].find((one) =>
        Object.hasOwn(attribs, one),
      );
      return (name && attribs[name]) ?? [];
    });
    return { selector, attribute, values };
  });
  await notes.set(key, attributes);
  return attributes;
}
