import type { Element, ParentNode, Text } from 'domhandler';
import { isElement } from '../dom/nodes.js';
import { NAMELESS, type Naming } from './naming.js';
import { isLandmark, ROLE, rolesOf } from './signs.js';
import { Tally } from './words.js';

/** Text outside links counts as prose from this length on. */
const PROSE_LENGTH = 60;

/** A page as the model sees it. `boxes` and `blocks` are in document order. */
export type Layout = {
  page: Box;
  boxes: Box[];
  blocks: Block[];
  media: Medium[];
  namings: Naming[];
  /** Hidden elements that were passed over, and those that were read all the same. */
  concealed: Element[];
  revealed: Set<Element>;
  /** Furniture that was passed over. */
  unread: Element[];
};

export type Leaf = { node: Text; box: Box };

/** An image or the like, with the block that it interrupts or else the index of the next one. */
export type Medium = { node: Element; box: Box; block: Block | undefined; next: number };

/** An element, with totals over the blocks inside it. */
export class Box {
  readonly node: ParentNode;
  readonly parent: Box | undefined;
  readonly tag: string = '';
  readonly depth: number;
  /** `ROLE` bits of the element itself, and together with those of its ancestors. */
  readonly ownRoles: number = 0;
  readonly roles: number;
  /** The outermost navigation, dialog or page footer around it. */
  readonly landmark: Box | undefined;
  /** The innermost link around it. */
  readonly href: string | undefined;
  naming: Naming;
  /** `HINT` bits of its own names, and together with those of its ancestors. */
  ownHints: number;
  hints = 0;

  /** Its blocks are those from `start` up to `end`. */
  start = 0;
  end = 0;
  length = 0;
  linkLength = 0;
  prose = 0;
  media = 0;
  images = 0;
  controls = 0;
  headings = 0;
  prices = 0;
  /** The list items, cells and paragraphs in it, itself included. */
  items = 0;
  tables = 0;
  /** The prose of the paragraphs directly in it. */
  ownProse = 0;

  /** The nearest ancestor that holds more blocks. */
  wider: Box = this;
  /** The widest box around it that is still a lesser part of the page. */
  region: Box = this;
  /** The nearest box around it that has siblings of its own kind, and how many of that kind there are. */
  record: Box | undefined;
  twins = 0;
  /** The outermost `article` around it. */
  article: Box | undefined;
  /** The outermost box around it whose name suggests furniture. */
  suspect: Box | undefined;
  /** Equal for elements of one tag and first class, and for those whose ancestors are alike too. */
  kind = 0;
  path = 0;

  /** What the vocabulary makes of its names, and the sum, least and most of that over its ancestors. */
  nameScore = 0;
  nameSum = 0;
  nameLeast = 0;
  nameMost = 0;

  constructor(node: ParentNode, parent: Box | undefined, naming = NAMELESS) {
    this.node = node;
    this.naming = naming;
    this.ownHints = naming.hints;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.href = parent?.href;
    if (isElement(node)) {
      this.tag = node.name;
      this.ownRoles = rolesOf(node);
      if (this.ownRoles & ROLE.link) this.href = node.attribs.href;
    }
    this.roles = this.ownRoles | (parent?.roles ?? 0);
    this.landmark = parent?.landmark ?? (isLandmark(this.ownRoles, this.roles) ? this : undefined);
  }

  get count(): number {
    return this.end - this.start;
  }

  holds(block: Block): boolean {
    return block.index >= this.start && block.index < this.end;
  }
}

/** Text that a browser sets as one paragraph, heading, list item or cell. */
export class Block {
  readonly index: number;
  readonly text = new Tally();
  readonly leaves: Leaf[] = [];
  /** The innermost box that holds all of it. */
  box: Box;
  /** The `ROLE` bits that all of its text shares. */
  roles: number;
  /** The stems of its first words. */
  words: number[] = [];
  linkLength = 0;
  hasLiteral = false;
  endsInLink = false;
  followsImage = false;

  /** The length of all the text before it, and of the prose. */
  offset = 0;
  proseOffset = 0;
  /** The last heading before it. */
  heading: Block | undefined;
  /** The blocks with its text, and those at its path. */
  copies: readonly Block[] = NO_BLOCKS;
  peers = NO_PEERS;
  wordScore = 0;

  constructor(index: number, box: Box) {
    this.index = index;
    this.box = box;
    this.roles = box.roles;
  }

  get prose(): number {
    const plain = this.text.length - this.linkLength;
    return plain >= PROSE_LENGTH ? plain : 0;
  }
}

/** Totals over the blocks that one part of a template made. */
export class Peers {
  count = 0;
  length = 0;
  linkLength = 0;
  repeats = 0;
  wordScore = 0;
}

const NO_BLOCKS: readonly Block[] = [];
const NO_PEERS = new Peers();
