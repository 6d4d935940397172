import { asText, type Lookup, PLACEHOLDER } from './text.js';

const COMMENT_OR_STRING =
  /(?<!\\)(\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[\s\S])*`)/;

/**
 * Fills a script's placeholders: inside a string with its text, elsewhere with a literal. All
 * punctuation is escaped either way, so a value cannot become code even where this misreads the script.
 */
export function fillScript(script: string, lookup: Lookup): string {
  return script
    .split(COMMENT_OR_STRING)
    .map((piece, index) =>
      piece.replace(PLACEHOLDER, (_whole, name: string) => {
        const value = lookup(name.trim());
        return index % 2 === 1 ? escaped(asText(value)) : literal(value);
      }),
    )
    .join('');
}

function literal(value: unknown): string {
  if (typeof value === 'string') return `"${escaped(value)}"`;
  if (typeof value !== 'object' || value === null) return `(${String(value)})`;
  return `JSON.parse("${escaped(JSON.stringify(value))}")`;
}

function escaped(text: string): string {
  return text.replace(/\W/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
