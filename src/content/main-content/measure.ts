import { setOf } from '../dom/tags.js';
import { MAX_DEPTH } from '../limits.js';
import { type Block, type Box, type Layout, Peers } from './box.js';
import { FURNITURE_HINTS, HINT, ROLE } from './signs.js';
import { mix } from './words.js';

/** A box with more of the page's prose than this is a wrapper, whose name (`has-sidebar`) says nothing. */
const WRAPPER_SHARE = 0.8;
/** Comments that follow this much prose are no wrapper, however long they run. */
const OPENING_PROSE = 400;
const REGION_SHARE = 0.5;

const ITEMS = setOf('li dt dd td th p pre');
const CONTENT_HINTS = HINT.text | HINT.post | HINT.product | HINT.description;

/** Fills in the totals of a layout's boxes, and what each box and block takes from those around it. */
export function measure(layout: Layout): void {
  const { page, boxes, blocks } = layout;
  blocks.forEach((block, at) => {
    addBlock(block, at > 0 ? blocks[at - 1] : undefined);
  });
  boxes.toReversed().forEach(addToParent);
  countTwins(boxes);
  boxes.forEach((box) => {
    inherit(box, layout);
  });
  relate(blocks);
  // While a modal is open, a page hides everything else from screen readers.
  if (boxes.some((box) => box.ownRoles & ROLE.unspoken && box.prose > REGION_SHARE * page.prose)) {
    for (const block of blocks) block.roles &= ~ROLE.unspoken;
  }
}

function addBlock(block: Block, previous: Block | undefined): void {
  const { box, text } = block;
  if (previous) {
    block.offset = previous.offset + previous.text.length;
    block.proseOffset = previous.proseOffset + previous.prose;
    block.heading = previous.roles & ROLE.heading ? previous : previous.heading;
  }
  span(box, block.index, block.index + 1);
  box.length += text.length;
  box.linkLength += block.linkLength;
  box.prose += block.prose;
  if (block.roles & ROLE.heading) box.headings++;
  if (text.currencies > 0 && !block.prose) box.prices++;
}

function addToParent(box: Box): void {
  const { parent } = box;
  if (!parent) return;
  parent.media += box.media;
  parent.images += box.images;
  parent.controls += box.controls;
  if (box.count === 0) return;
  box.kind = kindOf(box);
  if (ITEMS.has(box.tag)) box.items++;
  if (box.tag === 'table') box.tables++;
  span(parent, box.start, box.end);
  parent.items += box.items;
  parent.tables += box.tables;
  parent.length += box.length;
  parent.linkLength += box.linkLength;
  parent.prose += box.prose;
  parent.headings += box.headings;
  parent.prices += box.prices;
}

function span(box: Box, start: number, end: number): void {
  box.start = box.end === 0 ? start : Math.min(box.start, start);
  box.end = Math.max(box.end, end);
}

function countTwins(boxes: Box[]): void {
  const counts = new Map<number, number>();
  const groups = boxes.filter((box) => box.count > 1);
  groups.forEach((box) => {
    const key = twinKeyOf(box);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  });
  groups.forEach((box) => {
    box.twins = counts.get(twinKeyOf(box)) ?? 0;
  });
}

function twinKeyOf({ parent, kind, depth }: Box): number {
  return mix(kind, (parent?.start ?? 0) * MAX_DEPTH + depth);
}

function kindOf({ tag, naming }: Box): number {
  return mix(naming.kind, mix(mix(tag.length, tag.charCodeAt(0)), tag.charCodeAt(tag.length - 1)));
}

function inherit(box: Box, { page, blocks }: Layout): void {
  const { parent } = box;
  if (!parent) return;
  const followsText = box.ownHints & HINT.comments && (blocks[box.start]?.proseOffset ?? 0) > OPENING_PROSE;
  const isWrapper = (box.prose > WRAPPER_SHARE * page.prose && !followsText) || box.count === page.count;
  box.hints = parent.hints | (isWrapper ? box.ownHints & CONTENT_HINTS : box.ownHints);
  if (box.tag === 'body' || box.tag === 'html') box.hints = 0;
  box.wider = parent.count > box.count ? parent : parent.wider;
  box.region = parent.length > REGION_SHARE * page.length ? box : parent.region;
  box.record = box.twins > 2 ? box : parent.record;
  box.article = parent.article ?? (box.ownRoles & ROLE.article ? box : undefined);
  box.suspect = parent.suspect ?? (box.hints & FURNITURE_HINTS ? box : undefined);
  box.path = mix(parent.path, box.kind);
}

function relate(blocks: Block[]): void {
  const byText = new Map<number, Block[]>();
  const byPath = new Map<number, Peers>();
  blocks.forEach((block) => {
    const { box, text } = block;
    (box.count > 1 ? box : box.wider).ownProse += block.prose;
    const earlier = byText.get(text.hash);
    const copies = earlier ?? [block];
    if (earlier) earlier.push(block);
    else byText.set(text.hash, copies);
    const peers = byPath.get(box.path) ?? new Peers();
    if (peers.count++ === 0) byPath.set(box.path, peers);
    peers.length += text.length;
    peers.linkLength += block.linkLength;
    if (earlier) peers.repeats++;
    block.copies = copies;
    block.peers = peers;
  });
}
