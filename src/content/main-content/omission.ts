import type { AnyNode } from 'domhandler';
import type { Block, Box, Leaf, Medium } from './box.js';
import { keptMedia } from './media.js';
import type { Survey } from './survey.js';

/** The fewest nodes whose removal leaves the kept blocks and the images that go with them. */
export function omittedNodes(survey: Survey, kept: ReadonlySet<Block>): Set<AnyNode> {
  const needed = new Set([survey.page]);
  const need = ({ box }: { box: Box }): void => addWithAncestors(box, needed);
  kept.forEach(({ leaves }) => {
    leaves.forEach(need);
  });
  const media = keptMedia(survey, kept, needed);
  media.forEach(need);

  const omitted = new Set<AnyNode>(survey.unread);
  const omit = (node: AnyNode, parent: Box | undefined): void => {
    if (parent && needed.has(parent)) omitted.add(node);
  };
  const omitPart = ({ node, box }: Leaf | Medium): void => omit(node, box);
  survey.boxes.forEach((box) => {
    if (!needed.has(box) && !isSpacer(box)) omit(box.node, box.parent);
  });
  survey.blocks.forEach((block) => {
    if (!kept.has(block)) block.leaves.forEach(omitPart);
  });
  survey.media.forEach((medium) => {
    if (!media.has(medium)) omitPart(medium);
  });
  return omitted;
}

function addWithAncestors(innermost: Box, boxes: Set<Box>): void {
  for (let box: Box | undefined = innermost; box && !boxes.has(box); box = box.parent) boxes.add(box);
}

/** An empty element may still matter: it holds the space between two words, or is a cell or an anchor. */
function isSpacer({ count, media, controls }: Box): boolean {
  return count + media + controls === 0;
}
