import type { Element, ParentNode } from 'domhandler';
import { classesOf, isElement, isText } from '../dom/nodes.js';
import { anyOf, mayHave } from '../dom/scanned.js';
import { setOf } from '../dom/tags.js';
import { collapseSpaces } from '../dom/text.js';

/** Elements of one kind that are examined; those further down the page describe other things. */
const MAX_CANDIDATES = 12;
/** A title, name or date is read no further than this. */
const MAX_LABEL_LENGTH = 500;

/** A byline or date with no markup of its own is looked for in this many short texts after the headline. */
const MAX_DATELINES = 12;
const MAX_DATELINE_LENGTH = 80;

const UNREAD = setOf('script style template svg math select button');
const INLINE = setOf('a b code em i mark small span strong sub sup u');
const RELATIONS = anyOf('itemprop', 'rel');
const BYLINE_OR_DATE = /author|byline|autor|auteur|username|date|publish|posted/i;
const BYLINE = /author(?!i[tsz])|byline|autor(?:en|es|e)?(?![a-z])|auteur|username/i;
const DATE = /(?<!up|vali|candi)date|publish|posted/i;

/** The places where pages state their metadata, found in one walk. */
export class Clues {
  /** Every value of each `<meta>`, by its lower-case name, property or itemprop. */
  readonly metas = new Map<string, string[]>();
  /** The first address of each `<link>` relation. */
  readonly links = new Map<string, string>();
  readonly headings: Element[] = [];
  readonly bylines: Element[] = [];
  readonly dates: Element[] = [];
  /** The short texts that follow the first `h1`. */
  readonly datelines: string[] = [];
  datelinesWanted = 0;
  title: string | undefined;
  language: string | undefined;

  /** The value of the first of these `<meta>` names that the page has. */
  meta(...names: string[]): string | undefined {
    return names.map((name) => this.metas.get(name)?.[0]).find(Boolean);
  }
}

export function gatherClues(root: ParentNode): Clues {
  const clues = new Clues();
  gather(root, clues);
  return clues;
}

function gather(parent: ParentNode, clues: Clues): void {
  for (let node = parent.firstChild; node; node = node.next) {
    if (isText(node)) {
      if (clues.datelinesWanted > 0) noteDateline(collapseSpaces(node.data), clues);
    } else if (isElement(node) && !UNREAD.has(node.name) && node.name !== 'nav') {
      const note = NOTES.get(node.name) ?? noteByName;
      note(node, clues);
      gather(node, clues);
      if (node.name === 'h1' && clues.headings.length === 1) clues.datelinesWanted = MAX_DATELINES;
    }
  }
}

/** The start of an element's text, with spaces collapsed. */
export function labelOf(element: Element): string {
  return collapseSpaces(appendText('', element)).slice(0, MAX_LABEL_LENGTH);
}

function appendText(before: string, parent: Element): string {
  let text = before;
  for (let node = parent.firstChild; node; node = node.next) {
    if (text.length > MAX_LABEL_LENGTH) break;
    if (isText(node)) text += node.data.replace(/\s+/g, ' ');
    if (!isElement(node) || UNREAD.has(node.name)) continue;
    const gap = INLINE.has(node.name) ? '' : ' ';
    text = appendText(text + gap, node) + gap;
  }
  return text;
}

function noteDateline(text: string, clues: Clues): void {
  if (text === '') return;
  clues.datelinesWanted--;
  if (text.length <= MAX_DATELINE_LENGTH) clues.datelines.push(text);
}

/** What the elements that have a meaning of their own tell. Any other may tell something by its name. */
const NOTES = new Map<string, (element: Element, clues: Clues) => void>([
  ['html', noteLanguage],
  ['title', noteTitle],
  ['meta', noteMeta],
  ['link', noteLink],
  ['h1', (element, clues) => offer(clues.headings, element)],
  ['time', (element, clues) => offer(clues.dates, element)],
]);

function noteLanguage({ attribs }: Element, clues: Clues): void {
  clues.language ??= (attribs.lang ?? attribs['xml:lang'])?.trim();
}

function noteTitle(element: Element, clues: Clues): void {
  clues.title ||= labelOf(element);
}

function noteLink({ attribs: { rel, href } }: Element, { links }: Clues): void {
  if (!rel || !href) return;
  rel
    .toLowerCase()
    .split(/\s+/)
    .forEach((relation) => {
      if (!links.has(relation)) links.set(relation, href);
    });
}

function noteMeta({ attribs }: Element, { metas }: Clues): void {
  const content = collapseSpaces(attribs.content ?? '');
  if (!content) return;
  [attribs.name, attribs.property, attribs.itemprop, attribs['http-equiv']].forEach((name, at, names) => {
    if (!name || names.indexOf(name) < at) return;
    const key = name.trim().toLowerCase();
    const values = metas.get(key);
    if (values) values.push(content);
    else metas.set(key, [content]);
  });
}

function noteByName(element: Element, clues: Clues): void {
  if (element.name === 'body') return;
  if (mayHave(element, RELATIONS)) {
    noteName(element.attribs.itemprop, element, clues);
    noteName(element.attribs.rel, element, clues);
  }
  noteName(classesOf(element), element, clues);
}

function noteName(name: string | undefined, element: Element, clues: Clues): void {
  if (!name || !BYLINE_OR_DATE.test(name)) return;
  if (BYLINE.test(name)) offer(clues.bylines, element);
  if (DATE.test(name)) offer(clues.dates, element);
}

function offer(candidates: Element[], element: Element): void {
  if (candidates.length < MAX_CANDIDATES && candidates.at(-1) !== element) candidates.push(element);
}
