import type { Document } from 'domhandler';
import type { Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { library } from '../library.js';

const parse5 = library<typeof import('parse5')>('parse5');
const adapters = library<typeof import('parse5-htmlparser2-tree-adapter')>('parse5-htmlparser2-tree-adapter');

/** Builds the tree that a browser builds, so that a selector copied from its tools matches. */
export function parseLikeBrowser(html: string): Document {
  return parse5().parse<Htmlparser2TreeAdapterMap>(html, { treeAdapter: adapters().adapter });
}
