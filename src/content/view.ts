import type { AnyNode, Element } from 'domhandler';
import { anyOf, mayHave } from './dom/scanned.js';
import { isHidden } from './dom/visibility.js';

/** Browser snapshots put this on what style sheets hide. */
export const HIDDEN_MARK = 'data-gannet-hidden';

const MARK = anyOf(HIDDEN_MARK);

/** Whether the markup hides an element, or a browser found that a style sheet does. */
export function isOutOfSight(element: Element): boolean {
  return isHidden(element) || (mayHave(element, MARK) && element.attribs[HIDDEN_MARK] !== undefined);
}

const NOTHING: ReadonlySet<AnyNode> = new Set();

/** The nodes that are to be written: `root` without what is hidden or `omitted`, but with what is `revealed`. */
export class View {
  readonly root: AnyNode;
  readonly omitted: ReadonlySet<AnyNode>;
  readonly revealed: ReadonlySet<AnyNode>;

  constructor(root: AnyNode, omitted = NOTHING, revealed = NOTHING) {
    this.root = root;
    this.omitted = omitted;
    this.revealed = revealed;
  }

  get nodes(): readonly AnyNode[] {
    return this.root.type === 'root' ? this.root.children : [this.root];
  }

  hides(element: Element): boolean {
    return isOutOfSight(element) && element !== this.root && !this.revealed.has(element);
  }

  shows(element: Element): boolean {
    return !this.omitted.has(element) && !this.hides(element);
  }
}
