const MAYBE_MARKUP = /[\\`[\]<&]|\*+|_+|~+/g;
const ANY_MARKUP = /[\\`[\]<&*_~]/;
const WORD = /[\p{L}\p{N}]/u;
const ENTITY = /^&#?\w{1,32};/;
const TAG_OR_AUTOLINK = /^<(?:[a-z/!?]|$|[^\s<>]*@)/i;
const LINE_MARKUP = /^(?:#{1,6}(?= |$)|>|[-+*](?= |$)|[-=:|][-=:| ]*$|\[(?=[ xX]\] )|\$(?=\$))/;
const LOOKAHEAD = 80;

/** Escapes what would be read as markup, and nothing else. The edges of `text` may touch anything. */
export function escapeText(text: string, isInLink: boolean): string {
  if (!ANY_MARKUP.test(text)) return text;
  return text.replace(MAYBE_MARKUP, (run, at: number) =>
    isMarkup(run, text[at - 1], text.slice(at, at + run.length + LOOKAHEAD), isInLink)
      ? run.replace(/./g, '\\$&')
      : run,
  );
}

function isMarkup(run: string, before: string | undefined, rest: string, isInLink: boolean): boolean {
  const after = rest[run.length];
  const isSpaced = before === ' ' && after === ' ';
  switch (run[0]) {
    case '\\':
      return after === undefined || /[!-/:-@[-`{-~]/.test(after);
    case '*':
      return !isSpaced;
    case '_':
      return !isSpaced && !(WORD.test(before ?? '') && WORD.test(after ?? ''));
    case '~':
      return !isSpaced && !(run === '~' && /[ (/]/.test(before ?? '') && WORD.test(after ?? ''));
    case '[':
      return isInLink || after === '^';
    case ']':
      return isInLink || after === '(';
    case '<':
      return TAG_OR_AUTOLINK.test(rest);
    case '&':
      return ENTITY.test(rest);
    default:
      return true;
  }
}

/** Escapes text that would start a heading, list, quote or table at the start of a line. */
export function escapeLineStart(text: string): string {
  return LINE_MARKUP.test(text) ? `\\${text}` : text.replace(/^(\d{1,9})([.)])(?= |$)/, '$1\\$2');
}

/** What stands in the parentheses of a link or image. */
export function destination(url: string, title: string | undefined): string {
  const address = /[\s<>\\`()&]/.test(url) ? escapeAddress(url) : url;
  const tidyTitle = title?.replace(/\s+/g, ' ').trim();
  if (!tidyTitle) return address;
  return `${address || '<>'} "${escapeEntities(tidyTitle.replace(/["\\<`]/g, '\\$&'))}"`;
}

function escapeAddress(url: string): string {
  return escapeEntities(url.replace(/[\s<>\\`]/g, encodeURIComponent).replace(/[()]/g, '\\$&'));
}

function escapeEntities(text: string): string {
  return text.replace(/&(?=#?\w{1,32};)/g, '\\&');
}

/** A run of backticks longer than any in `code`. */
export function fenceFor(code: string, shortest: number): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), shortest - 1);
  return '`'.repeat(longest + 1);
}

export function codeSpan(code: string): string {
  if (!/^ |`/.test(code)) return `\`${code}\``;
  const fence = fenceFor(code, 1);
  const isPadded = code.startsWith(' ') && code.endsWith(' ') && code.trim() !== '';
  const pad = isPadded || code.startsWith('`') || code.endsWith('`') ? ' ' : '';
  return fence + pad + code + pad + fence;
}

/** TeX ignores these spaces, which keep a renderer that knows no maths from seeing a tag, link or fence. */
export function inertTex(tex: string): string {
  return tex.replace(/<(?=[a-z/!?])|\](?=\()|~(?=~)/gi, '$& ').replaceAll('`', '\\grave{}');
}
