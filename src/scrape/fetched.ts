import type { Source } from '../content/index.js';
import type { Headers } from '../net/index.js';
import type { Engine } from './page.js';

/** A response from either engine. Everything else in a Page is made from it. */
export type Fetched = {
  engine: Engine;
  finalUrl: string;
  redirects: string[];
  statusCode: number | null;
  headers: Headers;
  /** The browser's snapshot is UTF-8 HTML, whatever the headers say. */
  contentType?: string;
  body: Uint8Array;
  fetchedAt: string;
};

export function sourceOf({ finalUrl, contentType, body }: Fetched): Source {
  return { url: finalUrl, contentType, body };
}
