import type { Warning } from '../../core/index.js';
import { HtmlDocument } from '../document.js';
import { convertCsv } from './csv.js';
import { decode } from './encoding.js';
import { convertJson } from './json.js';
import type { Conversion } from './markup.js';
import { checkSupported, isPdf, kindOf, mediaTypeOf, type TextKind } from './sniff.js';
import { convertMarkdown, convertText } from './text.js';
import { convertXml } from './xml.js';

/** A response or a saved file. A saved file has no `contentType`. */
export type Source = { url?: string; contentType?: string; body: Uint8Array | string };

const CONVERTERS: Record<TextKind, (text: string, url: string | undefined) => Conversion> = {
  html: (html) => ({ html }),
  json: convertJson,
  xml: convertXml,
  csv: convertCsv,
  markdown: convertMarkdown,
  text: convertText,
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
  return readText(text, kindOf(text, mediaType, 'text'), url, encoding.isGuess ? [GUESSED_ENCODING] : []);
}

function readText(text: string, kind: TextKind, url: string | undefined, earlier: Warning[]): HtmlDocument {
  const { html, warnings = [] } = CONVERTERS[kind](text, url);
  return new HtmlDocument(html, url, { kind, original: text, warnings: [...earlier, ...warnings] });
}
