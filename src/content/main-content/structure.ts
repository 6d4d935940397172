import type { Block, Box, Peers } from './box.js';

import { ROLE } from './signs.js';
import { headingLevelOf, type Survey } from './survey.js';

const STRUCTURES = new Set(['table', 'ul', 'ol', 'dl', 'pre', 'blockquote']);
/** A list or table with more blocks than this to an item lays out cards or posts, which are judged in parts. */
const MAX_BLOCKS_PER_ITEM = 2;
const MOST = 0.6;

/** Completes what is partly kept, since half a table or a section without its heading misleads. */
export function keepStructuresWhole(kept: Set<Block>, plausible: ReadonlySet<Block>, survey: Survey): void {
  for (const box of structuresOf(survey)) {
    for (const block of missingPartsOf(box, kept, plausible, survey)) kept.add(block);
  }
  keepSeries(kept, plausible, survey);
  keepHeadings(kept, plausible, survey);
}

function missingPartsOf(box: Box, kept: Set<Block>, plausible: ReadonlySet<Block>, survey: Survey): Block[] {
  const missing = survey.blocks.slice(box.start, box.end).filter((block) => !kept.has(block));
  const keptLength = missing.reduce((length, block) => length - block.text.length, box.length);
  if (keptLength > (box.tag === 'table' ? 0.25 : 0.5) * box.length) return missing;
  return isIllustration(box, kept, survey) ? missing.filter((block) => plausible.has(block)) : [];
}

/** The outermost lists, tables, quotations and listings of code that hold nothing but their items. */
function structuresOf({ boxes }: Survey): Box[] {
  const found: Box[] = [];
  boxes.forEach((box) => {
    if (box.count === 0 || !STRUCTURES.has(box.tag) || box.start < (found.at(-1)?.end ?? 0)) return;
    if (box.count <= MAX_BLOCKS_PER_ITEM * box.items && box.headings === 0 && box.tables <= 1)
      found.push(box);
  });
  return found;
}

/** Code, a table or a plain list that stands next to kept text, in the same flow. */
function isIllustration(box: Box, kept: Set<Block>, { blocks }: Survey): boolean {
  if (2 * box.linkLength > box.length) return false;
  const isKept = (index: number): boolean => {
    const block = blocks[index];
    return block !== undefined && kept.has(block) && (box.tag === 'pre' || box.wider.holds(block));
  };
  const [before, after] = [isKept(box.start - 1), isKept(box.end)];
  return box.tag === 'pre' || box.tag === 'table' ? before || after : before && after;
}

/** What is kept of most items in a series of cards, posts or sections is kept of the others too. */
function keepSeries(kept: Set<Block>, plausible: ReadonlySet<Block>, { blocks }: Survey): void {
  const keptPeers = new Map<Peers, number>();
  const series = new Set<Box | undefined>();
  kept.forEach(({ peers, box }) => {
    keptPeers.set(peers, (keptPeers.get(peers) ?? 0) + 1);
    series.add(box.record?.parent);
  });
  blocks.forEach((block) => {
    const { box, peers, copies } = block;
    if (!box.record || !series.has(box.record.parent) || copies.length > 1 || !plausible.has(block)) return;
    if ((keptPeers.get(peers) ?? 0) >= MOST * peers.count) kept.add(block);
  });
}

/** Goes backwards, so that a heading is also kept for the kept heading under it. */
function keepHeadings(kept: Set<Block>, plausible: ReadonlySet<Block>, { blocks, title }: Survey): void {
  blocks.toReversed().forEach((block) => {
    const next = blocks[block.index + 1];
    if (!(block.roles & ROLE.heading) || !next || !kept.has(next) || !plausible.has(block)) return;
    const leadsNext = (headingLevelOf(next) || 7) > headingLevelOf(block);
    if (leadsNext && block !== title) kept.add(block);
  });
  if (title) kept.add(title);
}
