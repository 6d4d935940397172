import type { Element } from 'domhandler';
import { type Clues, labelOf } from './clues.js';
import { isoDateIn } from './date-text.js';
import { type LinkedEntity, linkedText } from './linked-data.js';

const PUBLISHED =
  `article:published_time datepublished og:published_time og:article:published_time published_time
  parsely-pub-date citation_publication_date citation_date dc.date.issued dcterms.issued dcterms.created dc.date
  dcterms.date pubdate publishdate publish-date publish_date publication_date sailthru.date date datecreated`.split(
    /\s+/,
  );
const MODIFIED = [
  'article:modified_time',
  'datemodified',
  'og:updated_time',
  'dcterms.modified',
  'last-modified',
];

export function publishedAtOf(
  clues: Clues,
  entities: LinkedEntity[],
  url: string | undefined,
): string | undefined {
  const subjects = entities.filter((entity) => entity.isSubject);
  return (
    isoDateIn(linkedText(subjects, 'datePublished')) ??
    firstDate(PUBLISHED, (name) => clues.meta(name)) ??
    isoDateIn(linkedText(subjects, 'dateCreated')) ??
    firstDate(clues.dates.filter(isPublication), writtenDateOf) ??
    isoDateIn(url?.match(/\/((?:19|20)\d\d[/-]\d\d?[/-]\d\d?)(?!\d)/)?.[1]) ??
    firstDate(clues.datelines, (text) => text) ??
    firstDate([...clues.dates, ...clues.bylines], writtenDateOf)
  );
}

export function modifiedAtOf(clues: Clues, entities: LinkedEntity[]): string | undefined {
  return isoDateIn(linkedText(entities, 'dateModified')) ?? firstDate(MODIFIED, (name) => clues.meta(name));
}

function firstDate<Place>(places: Place[], textAt: (place: Place) => string | undefined): string | undefined {
  for (const place of places) {
    const date = isoDateIn(textAt(place));
    if (date) return date;
  }
  return undefined;
}

function isPublication({ attribs }: Element): boolean {
  return (
    attribs.pubdate !== undefined ||
    /datePublished|\bpublished\b/.test(`${attribs.itemprop} ${attribs.class}`)
  );
}

function writtenDateOf(element: Element): string {
  const { datetime, content, title } = element.attribs;
  return isoDateIn(datetime ?? content ?? title) ?? labelOf(element);
}
