import { isAscii, isUtf8, transcode } from 'node:buffer';
import { library } from '../../core/index.js';
import { parseFast } from '../dom/fast-parser.js';
import { findElements } from '../dom/nodes.js';
import { MAX_CHARSET_SCAN_BYTES } from '../limits.js';

const sniffer = library<typeof import('encoding-sniffer/sniffer')>('encoding-sniffer/sniffer');
const encodings = library<typeof import('@exodus/bytes/encoding.js')>('@exodus/bytes/encoding.js');

const PRESCAN_BYTES = 1024;
const CHARSET = /charset\s*=\s*(?:["']\s*(?=[^"']*["']))?([^\s"';]+)/i;
const DECLARES_OTHER_THAN_UTF8 = /(?:charset|encoding)\s*=(?!\s*["']?utf-?8)/i;
const ESCAPE = 0x1b;

/** `isGuess` when nothing declared the encoding and the bytes do not prove it. */
export type Encoding = { name: string; isGuess: boolean };

export type Decoded = { text: string; encoding: Encoding };

export function decode(bytes: Buffer, contentType: string | undefined): Decoded {
  const encoding = isPlainlyUtf8(bytes, contentType)
    ? { name: 'utf-8', isGuess: false }
    : detectEncoding(bytes, contentType);
  const text =
    encoding.name === 'utf-8' ? decodeUtf8(bytes) : encodings().legacyHookDecode(bytes, encoding.name);
  return { text: text.startsWith('\ufeff') ? text.slice(1) : text, encoding };
}

/** As a browser does: byte-order mark, header, then the page's own word. Failing those, the bytes decide. */
export function detectEncoding(bytes: Buffer, contentType?: string): Encoding {
  const prescan = new (sniffer().Sniffer)({
    transportLayerEncodingLabel: CHARSET.exec(contentType ?? '')?.[1],
  });
  prescan.write(bytes);
  if (prescan.resultType !== sniffer().ResultType.DEFAULT)
    return { name: prescan.encoding.toLowerCase(), isGuess: false };
  const name = unmarkedUtf16(bytes) ?? (isMostlyUtf8(bytes) ? 'utf-8' : lateEncoding(bytes));
  return { name: name ?? 'windows-1252', isGuess: name === undefined && !isAscii(bytes) };
}

/** Text in another encoding is hardly ever valid UTF-8 by chance. */
export function fitsBytes({ name }: Encoding, bytes: Buffer): boolean {
  return isAscii(bytes) || name.startsWith('utf-16') || isUtf8(bytes) === (name === 'utf-8');
}

/** Settles the usual case without loading the tables of legacy encodings. */
function isPlainlyUtf8(bytes: Buffer, contentType: string | undefined): boolean {
  const head = bytes.toString('latin1', 0, PRESCAN_BYTES);
  if (head.includes('\0') || !isUtf8(bytes)) return false;
  if (isAscii(bytes)) return !bytes.includes(ESCAPE);
  return !DECLARES_OTHER_THAN_UTF8.test(contentType && CHARSET.test(contentType) ? contentType : head);
}

/** Node's converter to UTF-16 is several times as fast as its UTF-8 decoder, but takes only valid input. */
function decodeUtf8(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  return isUtf8(bytes) ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : bytes.toString('utf8');
}

function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, PRESCAN_BYTES);
  const zerosAt = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= head.length / 5 || Math.min(even, odd) > head.length / 50) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Allows for a few broken bytes, as when a page was cut off or pasted together. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return !isAscii(bytes);
  const text = bytes.toString('utf8', 0, MAX_CHARSET_SCAN_BYTES);
  const broken = text.match(/\ufffd/g)?.length ?? 0;
  return (text.match(/[\x80-\ufffc]/g)?.length ?? 0) > broken * 3;
}

/** A browser that meets a `meta` charset after its prescan starts again in that encoding. */
function lateEncoding(bytes: Buffer): string | undefined {
  const root = parseFast(bytes.toString('latin1', 0, MAX_CHARSET_SCAN_BYTES));
  for (const { attribs } of findElements(root, ({ name }) => name === 'meta')) {
    const isPragma = attribs['http-equiv']?.toLowerCase() === 'content-type';
    const label = attribs.charset ?? (isPragma ? CHARSET.exec(attribs.content ?? '')?.[1] : undefined);
    const name = label && encodings().normalizeEncoding(label);
    if (name) return name.startsWith('utf-16') ? 'utf-8' : name;
  }
  return undefined;
}
