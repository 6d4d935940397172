import { decodeText } from '../../core/index.js';
import { HtmlDocument } from '../document.js';

/** A response or a saved file. A saved file has no `contentType`. */
export type Source = { url?: string; contentType?: string; body: Uint8Array | string };

export async function readSource({ url, body }: Source): Promise<HtmlDocument> {
  return new HtmlDocument(typeof body === 'string' ? body : decodeText(body), url);
}
