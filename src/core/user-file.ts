import { isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { GannetError, messageOf, systemCodeOf } from './errors.js';
import { checkPlainText } from './file-kind.js';

const MAX_FILE_BYTES = 50_000_000;

const REMEDIES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path.',
  EISDIR: 'it is a folder. Name a file in it.',
  EACCES: 'permission was denied. Make it readable.',
};

/** What windows-1252 puts at 0x80 to 0x9F. Node's own decoder reads these as control codes in some releases. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Another script's code page gives runs of accents or signs inside words, and UTF-8 gives pairs such as `Ã©`. */
const GARBLE = /[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|â€|[¤¦¨¬¯¸¼½¾][^\0-\x7f\xa0]/;

const CODE_FENCE = /^```\w*(\n.*\n)```\s*$/s;

const PATH =
  /^(?:\.{0,2}[\\/]|[a-z]:\\)|^[^/.]*\/|^[^/]+\.(?:x?html?|pdf|json|jsonl|ndjson|xml|txt|csv|tsv|xlsx)$/i;

/** Whether an argument names a file rather than a URL. `page.html` is a file even if it is missing. */
export function namesFile(argument: string): boolean {
  if (/^[a-z][a-z\d+.-]*:\/|^localhost[:/]/i.test(argument) || argument.length > 1000) return false;
  return (
    argument === '-' || PATH.test(argument) || statSync(argument, { throwIfNoEntry: false }) !== undefined
  );
}

/** Reads a file that the user named; `-` is standard input. */
export async function readUserFile(path: string): Promise<Buffer> {
  if (path === '-' && process.stdin.readableEnded)
    throw new GannetError('invalid_request', 'Only one file can be standard input. Name the others.');
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MAX_FILE_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    const remedy = REMEDIES[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new GannetError('invalid_request', `Cannot read ${path}: ${remedy}`, { cause: error });
  }
  if (size <= MAX_FILE_BYTES) return Buffer.concat(chunks);
  throw new GannetError(
    'too_large',
    `${nameOf(path)} is over the limit of ${MAX_FILE_BYTES / 1e6} MB. Split it.`,
  );
}

/** Reads a text file in any usual encoding, with its line ends as `\n`. */
export async function readTextFile(path: string): Promise<string> {
  return textOfFile(await readUserFile(path), path);
}

/** The same, for a file that has been read. */
export function textOfFile(bytes: Buffer, path: string): string {
  checkPlainText(bytes, nameOf(path), 'Save it as plain text, in UTF-8.');
  const text = tidyText(bytes);
  const garbled = isEncodingGuessed(bytes) ? text.search(GARBLE) : -1;
  if (garbled < 0) return text;
  throw new GannetError(
    'invalid_request',
    `${nameOf(path)}, line ${lineAt(text, garbled)}: its letters cannot be read, as the file does not say how they are encoded. Save it as UTF-8.`,
  );
}

/** Decodes, and leaves out what copying adds: a code fence, and the end mark of the Windows `copy` command. */
export function tidyText(bytes: Uint8Array): string {
  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(CODE_FENCE, '$1');
}

export function nameOf(path: string): string {
  return path === '-' ? 'The standard input' : path;
}

/** The number, from 1, of the line that holds an offset. */
export function lineAt(text: string, offset: number): number {
  return countOf('\n', text.slice(0, offset)) + 1;
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export function isEncodingGuessed(bytes: Uint8Array): boolean {
  return !utf16Of(bytes) && !isUtf8(bytes);
}

/** Whether text shows that windows-1252 was the wrong guess. */
export function looksGarbled(text: string): boolean {
  return GARBLE.test(text);
}

/** Decodes text that declares no encoding: UTF-16 with or without its mark, UTF-8, else windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = utf16Of(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (encoding) return new TextDecoder(encoding).decode(bytes).replace(/^\uFEFF/, '');
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_EXTRAS.charAt(character.charCodeAt(0) - 0x80));
}

function utf16Of(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 1024);
  const isMostlyZeroAt = (parity: number): boolean =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length > head.length / 5;
  if (isMostlyZeroAt(1)) return 'utf-16le';
  return isMostlyZeroAt(0) ? 'utf-16be' : undefined;
}
