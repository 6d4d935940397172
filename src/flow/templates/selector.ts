import { asText, fillText, type Lookup, PLACEHOLDER } from './text.js';

const CSS_STRING = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/s;
const XPATH_STRING = /("[^"]*"|'[^']*')/;
const XPATH = /^\s*(xpath=|\(*\.{0,2}\/)/;
const BARE_TEXT = /^\s*text=(?!\s*["'/])/;
const CHAIN = /((?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?!>>).)+)/gs;

export const isXPath = (selector: string): boolean => XPATH.test(selector);

/**
 * Fills a selector's placeholders so that no value can change its structure. A placeholder that is
 * the whole selector stands for a selector. `placeholder` is global, and its first group is the name.
 */
export function fillSelector(template: string, lookup: Lookup, placeholder = PLACEHOLDER): string {
  const [first] = template.match(placeholder) ?? [];
  if (first === undefined) return template;
  const fill = (text: string): string => fillText(text, lookup, placeholder);
  if (first === template.trim()) return fill(first);

  const fillWith = (text: string, encode: (value: string, before: string) => string): string =>
    text.replace(placeholder, (_whole, name: string, offset: number) =>
      encode(asText(lookup(name.trim())), text.slice(0, offset)),
    );

  const fillPart = (part: string): string => {
    if (part.search(placeholder) < 0) return part;
    if (BARE_TEXT.test(part)) return `text=/${looseText(fill(part.replace(BARE_TEXT, '')))}/i`;
    if (/^\s*text=\//.test(part)) return fillWith(part, looseText);
    const xpath = isXPath(part);
    return part
      .split(xpath ? XPATH_STRING : CSS_STRING)
      .map((piece, index) => {
        if (index % 2 === 0) return fillWith(piece, xpath ? xpathWord : cssWord);
        return xpath ? xpathString(fill(piece.slice(1, -1))) : fillWith(piece, cssStringBody);
      })
      .join('');
  };
  return template.replace(CHAIN, (part) => part.replace(/\S.*\S/s, fillPart));
}

/** Matches as an unquoted `text=` does, with nothing left that Playwright reads as syntax. */
function looseText(text: string): string {
  const literal = (character: string): string => `\\x${character.charCodeAt(0).toString(16)}`;
  return text
    .trim()
    .replace(/[!-/:-@[-^`{-~]/g, literal)
    .replace(/\s+/g, '\\s+');
}

function cssStringBody(value: string): string {
  return value.replace(/["'\\]/g, '\\$&').replace(/[\n\r\f]/g, cssCode);
}

function cssWord(value: string, before: string): string {
  const word = value.replace(/[^\w\u00a0-\uffff-]/g, cssCode);
  const startsName = /[#.]$|\[[^\]]*=\s*$/.test(before);
  return startsName ? word.replace(/^\d/, cssCode) : word;
}

function cssCode(character: string): string {
  return `\\${character.charCodeAt(0).toString(16).padStart(6, '0')}`;
}

function xpathWord(value: string): string {
  return /^[\w-]+$/.test(value) ? value : xpathString(value);
}

/** XPath has no escapes, so a text with both kinds of quote is put together from pieces. */
function xpathString(value: string): string {
  if (!value.includes("'")) return `'${value}'`;
  if (!value.includes('"')) return `"${value}"`;
  return `concat('${value.replaceAll("'", `', "'", '`)}')`;
}
