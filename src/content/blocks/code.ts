import type { Element, ParentNode } from 'domhandler';
import {
  classPattern,
  findElement,
  hasClass,
  isElement,
  isText,
  parentElement,
  rawTextOf,
} from '../dom/nodes.js';
import { BLOCK_TAGS } from '../dom/tags.js';
import type { View } from '../view.js';
import type { Block } from './model.js';

const GUTTER = /line-?_?n(?:o|um)|gutter|blob-num|ln-n|crayon-nums|(?:^|\s)(?:ln|lnt|gl)(?:\s|$)/i;
const LINE = classPattern('line token-line code-line cm-line ec-line');
const TOOLBAR = /copy-?(?:button|btn|code)|toolbar/i;
const HIGHLIGHTED = /hljs|language-|block|whitespace-pre/;
const UNSELECTABLE = /user-select\s*:\s*none/;

const LANGUAGE_CLASS =
  /(?:^|\s)(?:language-|lang-|highlight-(?:source-|text-)?|brush:\s*|sourceCode\s+)(\S+)/;
const NOT_LANGUAGES =
  /^(?:none|default|undefined|null|auto|nohighlight|wrap(?:per)?|container|lines?)$|[`~\\<&]/;

/** Highlighters name the language on a wrapper up to this many levels above the code. */
const LANGUAGE_REACH = 3;

/** A code block from the elements that hold its lines. */
export function codeBlock(holders: readonly Element[], view: View): Block & { type: 'code' } {
  const [first] = holders;
  return {
    type: 'code',
    text: holders.map((holder) => codeOf(holder, view)).join('\n'),
    language: first && languageOf(first),
  };
}

/** Whether a `code` element outside any `pre` is styled to show lines all the same. */
export function isCodeBlock(code: Element): boolean {
  const keepsLines = /white-space\s*:\s*pre/.test(code.attribs.style ?? '') || hasClass(code, HIGHLIGHTED);
  return keepsLines && rawTextOf(code).trim().includes('\n');
}

/** Whether an element shows only the line numbers of the code beside it. */
export function isGutter(element: Element): boolean {
  const isNamed =
    hasClass(element, GUTTER) ||
    element.attribs['data-line-number'] !== undefined ||
    UNSELECTABLE.test(element.attribs.style ?? '');
  return isNamed && holdsOnlyNumbers(element);
}

function holdsOnlyNumbers(parent: ParentNode): boolean {
  return parent.children.every((node) =>
    isText(node) ? /^[\d\s.:|]*$/.test(node.data) : !isElement(node) || holdsOnlyNumbers(node),
  );
}

/** The text that copying from a browser gives, less the final line end. */
function codeOf(holder: Element, view: View): string {
  const parts: string[] = [];
  let isAtLineStart = true;
  let hasLineEnded = false;
  const write = (text: string): void => {
    if (text === '') return;
    if (hasLineEnded && !text.startsWith('\n')) parts.push('\n');
    parts.push(text);
    hasLineEnded = false;
    isAtLineStart = text.endsWith('\n');
  };
  const readLine = (line: Element): void => {
    if (hasLineEnded || !isAtLineStart) write('\n');
    const before = parts.length;
    read(line);
    hasLineEnded ||= !isAtLineStart || (parts.length === before && hasClass(line, LINE));
  };
  const read = (parent: Element): void => {
    for (let node = parent.firstChild; node; node = node.next) {
      if (isText(node)) write(node.data);
      else if (!isElement(node) || view.hides(node) || isFurniture(node)) continue;
      else if (node.name === 'br') write('\n');
      else if (isLine(node)) readLine(node);
      else read(node);
    }
  };
  read(holder);
  return tidy(parts.join(''));
}

function tidy(code: string): string {
  return code.replace(/\r\n?/g, '\n').replace(/\n$/, '').replaceAll('\xa0', ' ').replaceAll('\u200b', '');
}

function isFurniture(element: Element): boolean {
  if (element.name === 'button' || element.name === 'svg' || isGutter(element)) return true;
  return (
    element.name !== 'code' &&
    hasClass(element, TOOLBAR) &&
    !findElement(element, ({ name }) => name === 'code')
  );
}

function isLine(element: Element): boolean {
  return (BLOCK_TAGS.has(element.name) && element.name !== 'td') || hasClass(element, LINE);
}

function languageOf(holder: Element): string | undefined {
  const candidates = [findElement(holder, ({ name }) => name === 'code'), holder];
  for (let level = 0; level < LANGUAGE_REACH; level++) {
    const last = candidates.at(-1);
    candidates.push(last && parentElement(last));
  }
  for (const element of candidates) {
    if (!element || element.name === 'body' || element.name === 'html') continue;
    const { attribs } = element;
    const named =
      attribs['data-language'] ?? attribs['data-lang'] ?? LANGUAGE_CLASS.exec(attribs.class ?? '')?.[1];
    const language = named?.trim().split(/\s|(?<=\w);/)[0];
    if (language && language !== 'sourceCode' && !NOT_LANGUAGES.test(language)) return language;
  }
  return undefined;
}
