import { GannetError } from '../../core/index.js';
import type { SourceKind } from '../document.js';
import { delimiterOf } from './csv.js';

export type TextKind = Exclude<SourceKind, 'pdf'>;

const HEAD_LENGTH = 1024;

const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a|^RIFF.{4}WEBP/s, 'an image'],
  [/^PK[^ -~]{2}/, 'a ZIP archive or an Office document'],
  [/^\xd0\xcf.\xe0|^\{\\rtf/s, 'an Office document'],
  [/^[^ -~]\x8b[^ -~]|^BZh\d1AY|^7z\xbc\xaf|^Rar![^ -~]/, 'a compressed archive'],
  [/^[^ -~]{2}..ftyp|^ID3[^ -~]|^OggS[^ -~]|^RIFF.{4}(?:WAVE|AVI )/s, 'audio or video'],
];

/** A page as browsers save it in a single file. */
const ARCHIVED_PAGE = /^From: [<"]Saved by|^bplist00/;

const DECLARED_KINDS: [RegExp, TextKind | undefined][] = [
  [/^text\/html$|^application\/xhtml\+xml$/, 'html'],
  [/^(?:image|audio|video|font)\/|^text\/(?:css|(?:x-)?javascript)$/, undefined],
  [/[/+](?:x-)?(?:json|ndjson|jsonl)$/, 'json'],
  [/[/+]xml$/, 'xml'],
  [/\/(?:csv|tab-separated-values)$/, 'csv'],
  [/\/(?:x-)?markdown$/, 'markdown'],
  [/^text\//, 'text'],
];

/** Types that say nothing. A PDF that is not one is most often an error page. */
const VAGUE_TYPE = /^$|^[^/]*$|octet-stream$|unknown$|download$|^\*\/\*$|\/(?:x-)?pdf$/;

const ROOT_TAG = /^(?:\s|<\?[^>]*>|<!--(?:(?!-->).)*-->|<!doctype[^>[]*(?:\[[^\]]*\])?>)*<([\w:.-]+)/is;
const XML_ROOTS = /^(?:rss|feed|rdf:rdf|urlset|sitemapindex)$/;
const HTML_TAG =
  /<(?:!doctype html|html|head|body|title|meta|div|p|h[1-6]|table|ul|ol|br|a|span|b|i|img|script)[\s>/]/i;
const MARKDOWN_SIGNS = [
  /^#{1,3} \S.*\n\s*\n/m,
  /^#{2,4} \S/m,
  /\]\([^)\s]+\)/,
  /^```/m,
  /\*\*\S[^*\n]*\*\*/,
  /^[-*] \S/m,
];

export function mediaTypeOf(contentType: string | undefined): string {
  return (contentType ?? '').split(/[;,]/)[0]?.trim().toLowerCase() ?? '';
}

export function isPdf(bytes: Buffer, mediaType: string): boolean {
  const head = bytes.toString('latin1', 0, HEAD_LENGTH);
  return mediaType.endsWith('pdf') ? head.includes('%PDF-') : /^(?:\xef\xbb\xbf)?\s*%PDF-\d/.test(head);
}

/** Throws `unsupported_content` if the type or the first bytes show that a body is not text. */
export function checkSupported(bytes: Buffer | undefined, mediaType: string): void {
  const head = bytes?.toString('latin1', 0, 32) ?? '';
  if (ARCHIVED_PAGE.test(head))
    throw new GannetError(
      'unsupported_content',
      'The content is a web archive (.mhtml or .webarchive). Save the page as HTML.',
    );
  const found = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  if (found) throw unsupported(found);
  if (!VAGUE_TYPE.test(mediaType) && !declaredKind(mediaType)) throw unsupported(mediaType.slice(0, 100));
}

/** The declared type, unless it is vague or the text plainly is something else. */
export function kindOf(text: string, mediaType: string, fallback: 'html' | 'text'): TextKind {
  const head = text.slice(0, 8 * HEAD_LENGTH).trimStart();
  if (isBinary(head)) throw unsupported('binary data');
  const declared = declaredKind(mediaType);
  if (declared === 'csv' || declared === 'markdown') return declared;
  if (isJson(text, head)) return 'json';
  const markup = markupKind(head, declared);
  if (markup) return markup;
  if (declared && declared !== 'text') return declared;
  if (!declared && (fallback === 'html' || head === '')) return 'html';
  if (MARKDOWN_SIGNS.filter((sign) => sign.test(head)).length >= 2) return 'markdown';
  if (declared) return 'text';
  if (delimiterOf(head)) return 'csv';
  return HTML_TAG.test(head) ? 'html' : 'text';
}

function markupKind(head: string, declared: TextKind | undefined): TextKind | undefined {
  const root = head.startsWith('<') ? ROOT_TAG.exec(head)?.[1]?.toLowerCase() : undefined;
  if (root === undefined) return !declared && /^<!(?:--|doctype html)/i.test(head) ? 'html' : undefined;
  if (XML_ROOTS.test(root)) return 'xml';
  // A browser shows markup that is served as plain text as text.
  if (declared === 'html' || declared === 'text') return declared;
  if (root === 'html') return 'html';
  if (declared !== 'xml' && !head.startsWith('<?xml')) return 'html';
  if (root === 'svg') throw unsupported('an image');
  return 'xml';
}

function declaredKind(mediaType: string): TextKind | undefined {
  return DECLARED_KINDS.find(([pattern]) => pattern.test(mediaType))?.[1];
}

function isBinary(head: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is counted
  const controls = head.match(/[\0-\x08\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  return controls > head.length / 50 && !HTML_TAG.test(head);
}

function isJson(text: string, head: string): boolean {
  return /^[[{]/.test(head) && isValidJson(text);
}

export function isValidJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function unsupported(what: string): GannetError {
  return new GannetError(
    'unsupported_content',
    `The content is ${what}, which Gannet cannot convert. It reads HTML, PDF, JSON, XML, CSV, Markdown and plain text.`,
  );
}
