import type { Inline } from '../blocks/index.js';
import { chooseDelimiters, inlineAt, withPunctuationOutside } from './emphasis.js';
import { codeSpan, destination, escapeLineStart, escapeText, inertTex } from './escape.js';

/** A paragraph has lines of its own; a heading or a table cell is one line that starts no block. */
export type Place = 'paragraph' | 'line';

export function writeInlines(source: readonly Inline[], place: Place): string {
  const isStyled = source.some((inline) => inline.type === 'open' && inline.mark.kind !== 'link');
  const inlines = isStyled ? withPunctuationOutside(source) : source;
  const delimiters = isStyled ? chooseDelimiters(inlines) : undefined;
  let markdown = '';
  let isInLink = false;
  inlines.forEach((inline, index) => {
    if ((inline.type === 'open' || inline.type === 'close') && inline.mark.kind === 'link')
      isInLink = inline.type === 'open';
    if (inline.type !== 'text') markdown += delimiters?.get(index) ?? writeMarkup(inline, place);
    else
      markdown += escapeEdges(
        escapeText(inline.text, isInLink),
        inlineAt(inlines, index - 1),
        inlineAt(inlines, index + 1),
        place,
      );
  });
  const first = inlineAt(inlines, 0);
  const looksLikeDefinition =
    first?.type === 'text' &&
    first.text.startsWith('[') &&
    markdown.startsWith('[') &&
    markdown.includes(']:');
  return looksLikeDefinition ? `\\${markdown}` : markdown;
}

function writeMarkup(inline: Inline, place: Place): string {
  switch (inline.type) {
    case 'break':
      return place === 'paragraph' ? '  \n' : '<br>';
    case 'math':
      return `$${inertTex(inline.text)}$`;
    case 'image':
      return `![${escapeText(inline.alt, true)}](${destination(inline.url, inline.title)})`;
    case 'noteReference':
      return `[^${inline.text}]`;
    case 'open':
      return '[';
    case 'close':
      return inline.mark.kind === 'link' ? `](${destination(inline.mark.url, inline.mark.title)})` : '';
    default:
      return codeSpan(inline.text);
  }
}

/** Escapes what is markup only because of what it touches. */
function escapeEdges(
  escaped: string,
  before: Inline | undefined,
  after: Inline | undefined,
  place: Place,
): string {
  let text = escaped;
  if (place === 'paragraph' && (!before || before.type === 'break')) text = escapeLineStart(text);
  if (before?.type === 'noteReference' && /^[(:]/.test(text)) text = `\\${text}`;
  const precedesBracket =
    after?.type === 'noteReference' || (after?.type === 'open' && after.mark.kind === 'link');
  return precedesBracket && text.endsWith('!') ? `${text.slice(0, -1)}\\!` : text;
}
