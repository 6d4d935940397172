import type { Document } from 'domhandler';
import type { Token } from 'parse5';
import type { Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { lazy, library } from '../../core/index.js';
import { MAX_DEPTH, MAX_REOPENED_TAGS } from '../limits.js';
import { isElement } from './nodes.js';
import { composeShadowRoots } from './shadow.js';
import { setOf } from './tags.js';

const parse5 = library<typeof import('parse5')>('parse5');
const adapters = library<typeof import('parse5-htmlparser2-tree-adapter')>('parse5-htmlparser2-tree-adapter');

/** Closing these early would move their content out in front of the table. */
const ROW_HOLDERS = setOf('table tbody tfoot thead tr');

/** The standard's algorithm takes quadratic time on deep nesting, so this keeps the nesting within limits. */
const boundedParser = lazy(
  () =>
    class extends parse5().Parser<Htmlparser2TreeAdapterMap> {
      /** How many of each name the depth limit closed early, whose end tags are still to come. */
      readonly #closedEarly = new Map<string, number>();

      override onStartTag(token: Token.TagToken): void {
        const { current, stackTop } = this.openElements;
        if (stackTop >= MAX_DEPTH && current && isElement(current) && !ROW_HOLDERS.has(current.name)) {
          const tagName = current.name.toLowerCase();
          const tagID = parse5().html.getTagID(tagName);
          super.onEndTag({ ...token, type: parse5().Token.TokenType.END_TAG, tagName, tagID });
          this.#closedEarly.set(tagName, (this.#closedEarly.get(tagName) ?? 0) + 1);
        }
        super.onStartTag(token);
      }

      override onEndTag(token: Token.TagToken): void {
        const owed = this.#closedEarly.get(token.tagName);
        const { current } = this.openElements;
        const closesCurrent = current && isElement(current) && current.name === token.tagName;
        if (owed && !(closesCurrent && this.openElements.stackTop >= MAX_DEPTH))
          this.#closedEarly.set(token.tagName, owed - 1);
        else super.onEndTag(token);
      }

      override _reconstructActiveFormattingElements(): void {
        const list = this.activeFormattingElements;
        let entry = list.newest;
        for (
          let count = 0;
          entry && 'element' in entry && !this.openElements.contains(entry.element);
          count++
        ) {
          const { older } = entry;
          if (count >= MAX_REOPENED_TAGS) list.removeEntry(entry);
          entry = older;
        }
        super._reconstructActiveFormattingElements();
      }
    },
);

/** Builds the tree that a browser builds, so that a selector copied from its tools matches. */
export function parseLikeBrowser(html: string): Document {
  const root = boundedParser().parse<Htmlparser2TreeAdapterMap>(html, { treeAdapter: adapters().adapter });
  return /shadowroot/i.test(html) ? composeShadowRoots(root) : root;
}
