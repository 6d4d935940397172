import type { AnyNode } from 'domhandler';
import type { Block, Box } from './box.js';
import { keptMedia } from './media.js';
import type { Survey } from './survey.js';

/** The fewest nodes whose removal leaves the kept blocks and the images that go with them. */
export function omittedNodes(survey: Survey, kept: ReadonlySet<Block>): Set<AnyNode> {
  const needed = new Set([survey.page]);
  for (const block of kept) for (const leaf of block.leaves) addWithAncestors(leaf.box, needed);
  const media = keptMedia(survey, kept, needed);
  for (const { box } of media) addWithAncestors(box, needed);

  const omitted = new Set<AnyNode>(survey.unread);
  const omit = (node: AnyNode, parent: Box | undefined): void => {
    if (parent && needed.has(parent)) omitted.add(node);
  };
  for (const box of survey.boxes) if (!needed.has(box) && !isSpacer(box)) omit(box.node, box.parent);
  for (const block of survey.blocks) {
    if (!kept.has(block)) for (const { node, box } of block.leaves) omit(node, box);
  }
  for (const medium of survey.media) if (!media.has(medium)) omit(medium.node, medium.box);
  return omitted;
}

function addWithAncestors(innermost: Box, boxes: Set<Box>): void {
  for (let box: Box | undefined = innermost; box && !boxes.has(box); box = box.parent) boxes.add(box);
}

/** An empty element may still matter: it holds the space between two words, or is a cell or an anchor. */
function isSpacer({ count, media, controls }: Box): boolean {
  return count + media + controls === 0;
}
