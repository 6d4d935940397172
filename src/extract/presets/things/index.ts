import type { PageView } from '../page-view.js';
import { linkedThings } from './json-ld.js';
import { inlineThings } from './microdata.js';
import type { Thing } from './thing.js';

export { localName, type Thing } from './thing.js';

/** All that a page describes in JSON-LD, then in microdata and RDFa. Nested things are listed too. */
export function thingsOf(page: PageView): Thing[] {
  return [...linkedThings(page.scripts), ...inlineThings(page)];
}
