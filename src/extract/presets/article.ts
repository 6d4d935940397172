import { renderContent, textOf } from '../../content/index.js';
import type { Evidence, Extraction } from '../evidence.js';
import { datesIn } from '../values/index.js';
import { distinct, type Finding, nothingFound, refineAll, report } from './finding.js';
import { attributeFinding, type PageView, type Run, shown } from './page-view.js';
import { type Thing, thingsOf } from './things/index.js';
import { bare } from './words.js';

const LONGEST_LINE = 300;
/** A run of this length is taken to stand in the body only if it is part of it. */
const DISTINCTIVE_LENGTH = 30;
const NAME_DIVIDER =
  /\s*[,;]\s+(?:and\s+|&\s+)?(?!(?:[JS]r|Ph\.?D|M\.?D|Inc|Ltd|[A-Z]{2,5})\b)|\s+(?:and|und|et|&)\s+/;

/** The page's metadata and main content as one record, each value traced to its place. */
export function readArticle(page: PageView): Extraction {
  const { document } = page;
  const { text = '', metadata } = renderContent(document, { formats: ['text'], onlyMainContent: true });
  const { title, author, publishedAt, modifiedAt, description, image } = metadata;
  const body = (title && text.startsWith(`${title}\n`) ? text.slice(title.length) : text).trim();
  if (!body) return nothingFound('article_not_found', 'The page has no text to read as an article.');

  const works = thingsOf(page).filter((thing) =>
    thing.is(/Article$|Posting$|Page$|^(?:Report|Recipe|HowTo)$/),
  );
  const stated = (...properties: string[]): Finding[] => works.flatMap((work) => work.texts(...properties));
  const findings = {
    headline: trace(page, title, [...headingsOf(page), ...stated('headline')]),
    authors: authorsOf(page, author, works),
    publishedAt: traceDate(page, publishedAt, [
      ...stated('datePublished', 'dateCreated'),
      ...page.metas('article:published_time'),
    ]),
    modifiedAt: traceDate(page, modifiedAt, [
      ...stated('dateModified'),
      ...page.metas('article:modified_time', 'og:updated_time'),
    ]),
    description: trace(page, description, [
      ...page.metas('description', 'og:description'),
      ...stated('description'),
    ]),
    image: refineAll(page.metas('og:image', 'og:image:url', 'twitter:image'), () => image)[0],
    body: traceBody(page, body),
  };
  const evidence: Record<string, Evidence> = {};
  return { data: report(document, findings, evidence), evidence, warnings: [] };
}

/** Markup lists authors one by one. A byline has to be divided, which is done only into full names. */
function authorsOf(page: PageView, byline: string | undefined, works: Thing[]): Finding[] {
  if (!byline) return [];
  const listed = distinct([
    ...works.flatMap((work) => work.textsOr(['name'], 'author')),
    ...page.metas('citation_author'),
  ]).filter(({ value }) => byline.includes(value));
  if (listed.length > 1) return listed;
  const parts = byline.split(NAME_DIVIDER);
  const names = parts.every((part) => part.includes(' ')) ? parts : [byline];
  return names.flatMap((name) => trace(page, name, listed) ?? []);
}

function headingsOf(page: PageView): Finding[] {
  return page.boxes.filter(({ tag }) => tag === 'h1').map((box) => shown(page.textOf(box), box));
}

/** The short texts of a page, and the attributes that metadata is read from. */
function* placesOf(page: PageView): Generator<Finding> {
  for (const { element } of page.boxes) {
    const attribute = ['content', 'datetime'].find((name) => element.attribs[name]);
    if (attribute) yield attributeFinding(element, attribute, 'markup');
  }
  for (const { text, box } of page.runs) if (text.length <= LONGEST_LINE) yield shown(text, box, text);
  const title = page.boxes.find(({ tag }) => tag === 'title');
  if (title) yield shown(textOf(title.element), title);
}

function trace(page: PageView, value: string | undefined, likely: Finding[]): Finding | undefined {
  return value === undefined
    ? undefined
    : traceBy(page, value, likely, (text) => bare(text).includes(bare(value)));
}

function traceDate(page: PageView, date: string | undefined, likely: Finding[]): Finding | undefined {
  if (!date) return undefined;
  const day = date.slice(0, 10);
  return traceBy(page, date, likely, (text) =>
    datesIn(text, page.language).some(({ readings }) => readings.some((reading) => reading.startsWith(day))),
  );
}

/** A value with no place in the page, such as a date in its address, has the address alone as evidence. */
function traceBy(
  page: PageView,
  value: string,
  likely: Finding[],
  gives: (text: string) => boolean,
): Finding {
  const test = (place: Finding): boolean => gives(place.value);
  return { source: 'markup', ...(likely.find(test) ?? [...placesOf(page)].find(test)), value };
}

/** The smallest element that holds the body's first and last sentences. */
function traceBody(page: PageView, body: string): Finding {
  const isInBody = ({ text }: Run): boolean => text.length >= DISTINCTIVE_LENGTH && body.includes(text);
  const [first, last] = [page.runs.find(isInBody), page.runs.findLast(isInBody)];
  const holder =
    (last && first?.box.lineage().find((box) => box.holds(last.box))) ??
    page.boxes.find(({ tag }) => tag === 'body');
  return { value: body, source: 'selector', node: holder?.element, quote: body };
}
