import type { Warning } from '../../core/index.js';
import { HtmlDocument } from '../document.js';
import { convertCsv } from './csv.js';
import { decode, type Encoding, fitsBytes } from './encoding.js';
import type { Conversion } from './markup.js';
import { checkSupported, isPdf, kindOf, mediaTypeOf, type TextKind } from './sniff.js';

/** A response or a saved file. A saved file has no `contentType`. */
export type Source = { url?: string; contentType?: string; body: Uint8Array | string };

const CONVERTERS: Record<
  TextKind,
  (text: string, url: string | undefined) => Conversion | Promise<Conversion>
> = {
  html: (html) => ({ html }),
  csv: convertCsv,
  json: async (text) => (await import('./json.js')).convertJson(text),
  xml: async (text, url) => (await import('./xml.js')).convertXml(text, url),
  markdown: async (text) => (await import('./text.js')).convertMarkdown(text),
  text: async (text) => (await import('./text.js')).convertText(text),
};

const GUESSED_ENCODING: Warning = {
  code: 'encoding_guessed',
  message:
    'The content declares no encoding and is not UTF-8, so it was read as windows-1252. Check its accented letters.',
};

/** Decides the type from the header and the first bytes, never from the URL. Throws `unsupported_content`. */
export async function readSource({ url, contentType, body }: Source): Promise<HtmlDocument> {
  const mediaType = mediaTypeOf(contentType);
  if (typeof body === 'string') {
    checkSupported(undefined, mediaType);
    const text = body.replace(/^\ufeff/, '');
    return readText(text, kindOf(text, mediaType, 'html'), url, []);
  }
  const bytes = Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  if (isPdf(bytes, mediaType)) {
    const { html, warnings } = await (await import('./pdf.js')).convertPdf(bytes);
    return new HtmlDocument(html, url, { kind: 'pdf', warnings });
  }
  checkSupported(bytes, mediaType);
  const { text, encoding } = decode(bytes, contentType);
  return readText(text, kindOf(text, mediaType, 'text'), url, doubtsOf(encoding, bytes, contentType));
}

/** An editor or a script saves a page in its own encoding, and leaves the `meta` tag as it was. */
function doubtsOf(encoding: Encoding, bytes: Buffer, contentType: string | undefined): Warning[] {
  if (encoding.isGuess) return [GUESSED_ENCODING];
  if (contentType !== undefined || fitsBytes(encoding, bytes)) return [];
  const message = `The content was read as ${encoding.name}, which its bytes do not fit, so some letters are wrong. Save it as UTF-8, with <meta charset="utf-8">.`;
  return [{ code: 'encoding_mismatch', message }];
}

async function readText(
  text: string,
  kind: TextKind,
  url: string | undefined,
  earlier: Warning[],
): Promise<HtmlDocument> {
  const { html, warnings = [] } = await CONVERTERS[kind](text, url);
  return new HtmlDocument(html, url, { kind, original: text, warnings: [...earlier, ...warnings] });
}
