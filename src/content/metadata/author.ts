import type { Element } from 'domhandler';
import { isRecord } from '../../core/index.js';
import { findElement } from '../dom/nodes.js';
import { type Clues, labelOf } from './clues.js';
import { type LinkedEntity, textIn } from './linked-data.js';

const MAX_NAME_LENGTH = 80;
const MAX_BYLINE_WORDS = 6;

const META_NAMES = ['author', 'article:author', 'parsely-author', 'sailthru.author', 'dc.creator', 'byl'];
const LEAD_IN =
  /^(?:(?:written|posted|published|story|words)\s+)?(?:by|von|par|por|door|av|autor|author|автор|作者)(?:\s*[:：]\s*|\s+)/i;
/** Where a byline goes on to a date or a job title. */
const TAIL = /\s+[|•·–—/-]\s.*|\s+(?:on|updated|published|last updated)\b.*/i;
const NO_NAME =
  /^(?:https?:|www\.|@|(?:by|authors?|admin|unknown|null|undefined|written by|(?:about|from) the author|comments?|home|(?:sign|log) ?in)\W*$)/i;
/** Bylines within these belong to a comment, a review or another page. */
const ELSEWHERE = /comment|review|related|testimonial/i;

export function authorOf(clues: Clues, entities: LinkedEntity[]): string | undefined {
  return (
    linkedAuthors(entities) ??
    namesOf(clues.metas.get('citation_author') ?? []) ??
    META_NAMES.map((name) => namesOf([clues.meta(name)])).find(Boolean) ??
    bylineOf(clues.bylines) ??
    signatureIn(clues.datelines)
  );
}

function linkedAuthors(entities: LinkedEntity[]): string | undefined {
  const nameOf = (author: unknown): string | undefined => {
    if (!isRecord(author)) return textIn(author);
    const id = author['@id'];
    const described = id ? entities.find(({ properties }) => properties['@id'] === id) : undefined;
    return textIn(author.name ?? described?.properties.name);
  };
  const subject = entities.find(({ isSubject, properties }) => isSubject && properties.author);
  return subject && namesOf([subject.properties.author].flat().map(nameOf));
}

function bylineOf(bylines: Element[]): string | undefined {
  for (const byline of bylines.filter((element) => !isElsewhere(element))) {
    const named =
      findElement(byline, ({ attribs }) => /name|^fn$/i.test(attribs.itemprop ?? attribs.class ?? '')) ??
      findElement(byline, (element) => element.name === 'a' && labelOf(element) !== '');
    const name = writtenNameIn(labelOf(named ?? byline));
    if (name) return name;
  }
  return undefined;
}

/** "By Ada Lovelace" under the headline, in one text or in two. */
function signatureIn(datelines: string[]): string | undefined {
  return datelines
    .map((text, at) =>
      LEAD_IN.exec(`${text} `)?.[0].trim() === text ? `${text} ${datelines[at + 1] ?? ''}` : text,
    )
    .filter((text) => LEAD_IN.test(text))
    .map(writtenNameIn)
    .find((name) => name && name[0] !== name[0]?.toLowerCase());
}

function writtenNameIn(text: string): string | undefined {
  const name = namesOf([text.replace(TAIL, '')]);
  const isName = name && name.split(' ').length <= MAX_BYLINE_WORDS && !/\d{1,2}\W+\d{4}|:|^\d+$/.test(name);
  return isName ? name : undefined;
}

function isElsewhere({ attribs, parent }: Element): boolean {
  let element = parent;
  let names = attribs.class ?? '';
  for (let level = 0; level < 4 && element && 'attribs' in element && element.name !== 'body'; level++) {
    names += ` ${element.attribs.class}`;
    element = element.parent;
  }
  return ELSEWHERE.test(names);
}

function namesOf(texts: (string | undefined)[]): string | undefined {
  const names = texts
    .map((text = '') => text.replace(LEAD_IN, '').replace(/[\s,]+$/, ''))
    .filter((name) => name.length > 1 && name.length <= MAX_NAME_LENGTH && !NO_NAME.test(name));
  return [...new Set(names)].join(', ') || undefined;
}
