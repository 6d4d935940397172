import type { AnyNode } from 'domhandler';
import { GannetError } from '../../core/index.js';
import { MAX_XPATH_STEPS } from '../limits.js';

const ATTRIBUTE = 2;
const DOCUMENT = 9;
const PRECEDING = 2;
const FOLLOWING = 4;

type Attributes = XPathNode[] & { item(index: number): XPathNode | undefined };

/** As much of the W3C DOM as the XPath library reads, standing for one node or attribute of ours. */
export class XPathNode {
  readonly source: AnyNode;
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly #tree: XPathTree;
  readonly #order: number;
  #attributes: Attributes | undefined;

  constructor(tree: XPathTree, source: AnyNode, order: number, attribute?: [string, string]) {
    this.source = source;
    this.nodeType = attribute ? ATTRIBUTE : source.nodeType;
    this.nodeName = attribute?.[0] ?? ('attribs' in source ? source.name : '');
    this.nodeValue = attribute?.[1] ?? ('data' in source ? source.data : null);
    this.#tree = tree;
    this.#order = order;
  }

  get isAttribute(): boolean {
    return this.nodeType === ATTRIBUTE;
  }

  get localName(): string {
    return this.nodeName;
  }

  get ownerDocument(): XPathNode | null {
    return this.nodeType === DOCUMENT ? null : this.#tree.nodeOf(this.#tree.root);
  }

  get ownerElement(): XPathNode | null {
    return this.isAttribute ? this.#tree.nodeOf(this.source) : null;
  }

  get parentNode(): XPathNode | null {
    return this.#move(this.source.parent);
  }

  get firstChild(): XPathNode | null {
    return this.#move('children' in this.source ? this.source.firstChild : null);
  }

  get nextSibling(): XPathNode | null {
    return this.#move(this.source.next);
  }

  get previousSibling(): XPathNode | null {
    return this.#move(this.source.prev);
  }

  get attributes(): Attributes | undefined {
    if (this.isAttribute || !('attribs' in this.source)) return undefined;
    if (!this.#attributes) {
      const list = Object.entries(this.source.attribs).map(
        (entry, index, all) =>
          new XPathNode(this.#tree, this.source, this.#order + (index + 1) / (all.length + 1), entry),
      );
      this.#attributes = Object.assign(list, { item: (index: number) => list[index] });
    }
    return this.#attributes;
  }

  getAttribute(name: string): string | null {
    return this.attributes?.find(({ nodeName }) => nodeName === name)?.nodeValue ?? null;
  }

  getAttributeNS(_namespace: string | null, name: string): string | null {
    return this.getAttribute(name);
  }

  compareDocumentPosition(other: XPathNode): number {
    return other.#order < this.#order ? PRECEDING : FOLLOWING;
  }

  #move(target: AnyNode | null): XPathNode | null {
    return this.isAttribute || !target ? null : this.#tree.nodeOf(target);
  }
}

/** A document as XPath sees it. It counts moves, since predicates within predicates can run for hours. */
export class XPathTree {
  readonly root: AnyNode;
  readonly #nodes = new Map<AnyNode, XPathNode>();
  #steps = 0;

  constructor(root: AnyNode) {
    this.root = root;
    this.#add(root);
  }

  /** The node to start an evaluation from. */
  start(source: AnyNode): XPathNode | null {
    this.#steps = 0;
    return this.nodeOf(source);
  }

  nodeOf(source: AnyNode): XPathNode | null {
    if (++this.#steps > MAX_XPATH_STEPS) {
      const message = `An XPath took more than ${MAX_XPATH_STEPS} steps on this page. Avoid // inside [ ].`;
      throw new GannetError('too_large', message);
    }
    return this.#nodes.get(source) ?? null;
  }

  #add(source: AnyNode): void {
    this.#nodes.set(source, new XPathNode(this, source, this.#nodes.size));
    if ('children' in source) for (const child of source.children) this.#add(child);
  }
}
