import type { Element, ParentNode, Text } from 'domhandler';
import { findElement, isElement, isText } from '../dom/nodes.js';
import { BLOCK_TAGS, setOf } from '../dom/tags.js';
import { Block, Box, type Layout, type Leaf } from './box.js';
import { isConcealed, isPanel } from './concealed.js';
import { Namings } from './naming.js';
import { ROLE } from './signs.js';
import { addStems, isBlank } from './words.js';

/** The words of a block that are looked up in the vocabulary. */
const MAX_WORDS = 12;

const CONTROLS = setOf('input select textarea');
/** Elements that are kept or dropped along with the text around them. */
const MEDIA = setOf('audio canvas embed hr img object svg video');

export type Reach = {
  /** Hidden elements to read all the same. Closed panels always are. */
  shown: readonly Element[];
  /** Whether to read navigation, footers and dialogs, which are a third of the work and rarely of use. */
  landmarks: boolean;
};

/** Splits a page into blocks of text and the boxes that hold them, in one pass. */
export function layOut(root: ParentNode, reach: Reach): Layout {
  const builder = new LayoutBuilder(root, reach);
  builder.visitChildren(builder.layout.page);
  return builder.layout;
}

class LayoutBuilder {
  readonly layout: Layout;
  readonly #readsLandmarks: boolean;
  readonly #namings = new Namings();
  #block: Block | undefined;
  /** The shallowest box that has been open since the block's first text. */
  #shallowest: Box;
  #lineBreaks = 0;
  #followsImage = false;

  constructor(root: ParentNode, { shown, landmarks }: Reach) {
    this.#readsLandmarks = landmarks;
    const page = new Box(root, undefined);
    this.#shallowest = page;
    this.layout = {
      page,
      boxes: [page],
      blocks: [],
      media: [],
      namings: this.#namings.all,
      concealed: [],
      unread: [],
      revealed: new Set(shown),
    };
  }

  visitChildren(box: Box): void {
    for (let node = box.node.firstChild; node; node = node.next) {
      if (isText(node)) this.#addText(node, box);
      else if (isElement(node) && this.#isShown(node, box)) this.#visit(node, box);
    }
  }

  #isShown(element: Element, parent: Box): boolean {
    if (element.type !== 'tag' || element.name === 'head' || element.name === 'template') return false;
    return !isConcealed(element) || this.#reveals(element, parent);
  }

  #reveals(element: Element, parent: Box): boolean {
    const { concealed, revealed } = this.layout;
    if (revealed.has(element)) return true;
    if (isPanel(element, parent)) revealed.add(element);
    else concealed.push(element);
    if (element.name === 'noscript') this.#addFallback(element, parent);
    return revealed.has(element);
  }

  /** Lazy loaders put the real image in a `noscript`. Anything else there asks for scripts. */
  #addFallback(noscript: Element, parent: Box): void {
    if (findElement(noscript, ({ name }) => name === 'img')) this.#addMedium(noscript, parent);
    else this.layout.unread.push(noscript);
  }

  #visit(element: Element, parent: Box): void {
    const { name } = element;
    if (name === 'br') {
      if (++this.#lineBreaks > 1 && !(parent.roles & ROLE.code)) this.#block = undefined;
    } else if (CONTROLS.has(name)) {
      parent.controls++;
    } else if (MEDIA.has(name)) {
      this.#addMedium(element, parent);
    } else if (element.children.length > 0) {
      this.#visitBox(element, parent);
    } else if (BLOCK_TAGS.has(name)) {
      this.#block = undefined;
    }
  }

  #addMedium(node: Element, box: Box): void {
    box.media++;
    this.#followsImage = node.name === 'img';
    if (this.#followsImage) box.images++;
    if (node.name === 'hr') this.#block = undefined;
    this.layout.media.push({ node, box, block: this.#block, next: this.layout.blocks.length });
  }

  #visitBox(element: Element, parent: Box): void {
    const box = new Box(element, parent, this.#namings.of(element));
    if (box.landmark && !this.#readsLandmarks) {
      this.layout.unread.push(element);
      this.#block = undefined;
      return;
    }
    const standsApart =
      (BLOCK_TAGS.has(element.name) || element.name === 'button') && !(parent.roles & ROLE.code);
    this.layout.boxes.push(box);
    if (standsApart) this.#block = undefined;
    this.visitChildren(box);
    if (standsApart) this.#block = undefined;
    if (box === this.#shallowest) this.#shallowest = parent;
  }

  #addText(node: Text, box: Box): void {
    const text = node.data;
    if (isBlank(text)) return;
    const block = this.#block ?? this.#openBlock(box);
    const leaf: Leaf = { node, box };
    const before = block.text.length;
    block.text.add(text);
    block.leaves.push(leaf);
    block.box = this.#shallowest;
    block.roles &= box.roles;
    block.endsInLink = (box.roles & ROLE.link) !== 0;
    if (block.endsInLink) block.linkLength += block.text.length - before;
    if (box.roles & ROLE.literal) block.hasLiteral = true;
    addStems(text, block.words, MAX_WORDS);
    this.#lineBreaks = 0;
  }

  #openBlock(box: Box): Block {
    this.#block = new Block(this.layout.blocks.length, box);
    this.#block.followsImage = this.#followsImage;
    this.#followsImage = false;
    this.#shallowest = box;
    this.layout.blocks.push(this.#block);
    return this.#block;
  }
}
