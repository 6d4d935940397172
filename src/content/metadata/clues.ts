import type { Element, ParentNode } from 'domhandler';
import { isElement, isText } from '../dom/nodes.js';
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
  for (const node of parent.children) {
    if (isText(node)) {
      if (clues.datelinesWanted > 0) noteDateline(collapseSpaces(node.data), clues);
    } else if (isElement(node) && !UNREAD.has(node.name) && node.name !== 'nav') {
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
  for (const node of parent.children) {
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

function note(element: Element, clues: Clues): void {
  const { attribs } = element;
  switch (element.name) {
    case 'html':
      clues.language ??= (attribs.lang ?? attribs['xml:lang'])?.trim();
      break;
    case 'title':
      clues.title ||= labelOf(element);
      break;
    case 'meta':
      noteMeta(attribs, clues.metas);
      break;
    case 'link':
      for (const relation of attribs.rel?.toLowerCase().split(/\s+/) ?? []) {
        if (attribs.href && !clues.links.has(relation)) clues.links.set(relation, attribs.href);
      }
      break;
    case 'h1':
      offer(clues.headings, element);
      break;
    case 'time':
      offer(clues.dates, element);
      break;
    case 'body':
      break;
    default:
      noteByName(element, clues);
  }
}

function noteMeta(attribs: Element['attribs'], metas: Clues['metas']): void {
  const content = collapseSpaces(attribs.content ?? '');
  if (!content) return;
  for (const name of new Set([attribs.name, attribs.property, attribs.itemprop, attribs['http-equiv']])) {
    if (!name) continue;
    const key = name.trim().toLowerCase();
    const values = metas.get(key);
    if (values) values.push(content);
    else metas.set(key, [content]);
  }
}

function noteByName(element: Element, clues: Clues): void {
  const { itemprop, rel, class: className } = element.attribs;
  for (const name of [itemprop, rel, className]) {
    if (!name || !BYLINE_OR_DATE.test(name)) continue;
    if (BYLINE.test(name)) offer(clues.bylines, element);
    if (DATE.test(name)) offer(clues.dates, element);
  }
}

function offer(candidates: Element[], element: Element): void {
  if (candidates.length < MAX_CANDIDATES && candidates.at(-1) !== element) candidates.push(element);
}
