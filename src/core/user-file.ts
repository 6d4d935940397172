import { isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { GannetError, messageOf, systemCodeOf } from './errors.js';

const MAX_FILE_BYTES = 50_000_000;

const REMEDIES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path.',
  EISDIR: 'it is a folder. Name a file in it.',
  EACCES: 'permission was denied. Make it readable.',
};

/** What windows-1252 puts at 0x80 to 0x9F. Node's own decoder reads these as control codes in some releases. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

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
  throw new GannetError('too_large', `${path} is over the limit of ${MAX_FILE_BYTES / 1e6} MB. Split it.`);
}

/** Reads a text file in any usual encoding, with its line ends as `\n`. */
export async function readTextFile(path: string): Promise<string> {
  const bytes = await readUserFile(path);
  const lines = decodeText(bytes).split(/\r\n?|\n/);
  const garbled = isEncodingGuessed(bytes) ? lines.findIndex(looksGarbled) : -1;
  if (garbled < 0) return lines.join('\n');
  throw new GannetError(
    'invalid_request',
    `${path}, line ${garbled + 1}: its letters cannot be read, as the file does not say how they are encoded. Save it as UTF-8.`,
  );
}

export function isEncodingGuessed(bytes: Uint8Array): boolean {
  return !utf16Of(bytes) && !isUtf8(bytes);
}

/**
 * Whether text shows that windows-1252 was the wrong guess. Another script's code page gives runs of
 * accents or signs inside words, and UTF-8 gives pairs such as `Ã©`.
 */
export function looksGarbled(text: string): boolean {
  return /[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|â€|[¤¦¨¬¯¸¼½¾][^\0-\x7f\xa0]/.test(text);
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
