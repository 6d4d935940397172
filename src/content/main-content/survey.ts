import type { ParentNode } from 'domhandler';
import { sum } from '../../core/index.js';
import { linkedEntities, type Metadata } from '../metadata/index.js';
import type { Block, Box, Layout } from './box.js';
import { standInsOf } from './concealed.js';
import { layOut } from './layout.js';
import { measure } from './measure.js';
import { ROLE } from './signs.js';
import { Tally } from './words.js';

/** How much of the page's description must open a block for the two to be taken as one. */
const LEAD_LENGTH = 30;

/** A page with less prose than this has its content elsewhere, or very little. */
export const EMPTY_PROSE = 200;

export type PageFacts = {
  url?: string | undefined;
  metadata: Metadata;
  structured: { jsonLd: readonly unknown[] };
};

/** A measured layout, with the landmarks that blocks are placed against. */
export type Survey = Layout & {
  /** The block that states the page's title, and the boxes around it by depth. */
  title: Block | undefined;
  aroundTitle: Box[];
  /** The block that the page's description was taken from. */
  lead: Block | undefined;
  /** The box with the most paragraphs of prose directly in it. */
  densest: Box;
  /** The `ROLE` bits that any block has. */
  roles: number;
  declares: {
    article: boolean;
    product: boolean;
    list: boolean;
    discussion: boolean;
    date: boolean;
    /** Both a date and an author. */
    dated: boolean;
    anything: boolean;
  };
  /** The share of blocks that hold code. */
  codeShare: number;
};

export function surveyPage(root: ParentNode, { metadata, structured }: PageFacts): Survey {
  const layout = readLayout(root);
  measure(layout);

  const { blocks, boxes } = layout;
  const title = titleBlockOf(blocks, metadata.title);
  const types = linkedEntities(structured.jsonLd)
    .flatMap((entity) => entity.types)
    .join(' ');
  return Object.assign(layout, {
    title,
    aroundTitle: ancestryOf(title?.box),
    lead: leadOf(blocks, metadata.description),
    densest: boxes.reduce((best, box) => (box.ownProse > best.ownProse ? box : best)),
    roles: blocks.reduce((roles, block) => roles | block.roles, 0),
    declares: {
      article: /Article|BlogPosting/.test(types) || metadata.type === 'article',
      product: /Product/.test(types) || metadata.type?.startsWith('product') === true,
      list: /ItemList|CollectionPage/.test(types),
      discussion: /Discussion|QAPage/.test(types),
      anything: Boolean(types || metadata.type || metadata.image),
      date: metadata.publishedAt !== undefined,
      dated: metadata.publishedAt !== undefined && metadata.author !== undefined,
    },
    codeShare: codeShareOf(blocks),
  });
}

/** Looks further, into landmarks and hidden elements, only when the page has little without them. */
export function readLayout(root: ParentNode): Layout {
  const quick = layOut(root, { shown: [], landmarks: false });
  const shown = standInsOf(quick);
  const prose = sum(quick.blocks, (block) => block.prose);
  const isSparse = prose < EMPTY_PROSE || !quick.blocks.some((block) => block.roles & ROLE.heading);
  const landmarks = isSparse && quick.unread.length > 0;
  return shown.length > 0 || landmarks ? layOut(root, { shown, landmarks }) : quick;
}

/** The innermost box that holds both a block and the box whose ancestry is given. */
export function sharedBox(block: Block, ancestry: Box[]): Box | undefined {
  let low = 0;
  let high = ancestry.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ancestry[middle]?.holds(block)) low = middle;
    else high = middle - 1;
  }
  return ancestry[low];
}

export function ancestryOf(innermost: Box | undefined): Box[] {
  const boxes: Box[] = [];
  for (let box = innermost; box; box = box.parent) boxes.push(box);
  return boxes.reverse();
}

export function codeShareOf(blocks: Block[]): number {
  return blocks.filter((block) => block.hasLiteral || block.roles & ROLE.code).length / (blocks.length || 1);
}

/** 1 to 6 within a heading, else 0. */
export function headingLevelOf(block: Block): number {
  if (!(block.roles & ROLE.heading)) return 0;
  let box: Box | undefined = block.box;
  while (box && !(box.ownRoles & ROLE.heading)) box = box.parent;
  return Number(box?.tag[1] ?? 0);
}

function titleBlockOf(blocks: Block[], title = ''): Block | undefined {
  const wanted = new Tally();
  wanted.add(title);
  const rankOf = (block: Block): number => {
    const level = headingLevelOf(block);
    const isPlaced = !(block.roles & (ROLE.navigation | ROLE.dialog | ROLE.footer));
    const isTitle = block.text.hash === wanted.hash;
    if (!isPlaced || (!isTitle && level !== 1)) return 0;
    return (isTitle ? 2 : 0) + (level === 1 ? 3 : Math.sign(level) * 2) + (block.linkLength > 0 ? 0 : 0.5);
  };
  let best: Block | undefined;
  let bestRank = 0;
  blocks.forEach((block) => {
    const rank = rankOf(block);
    if (rank <= bestRank) return;
    best = block;
    bestRank = rank;
  });
  return best;
}

function leadOf(blocks: Block[], description = ''): Block | undefined {
  if (description.length < LEAD_LENGTH) return undefined;
  const opening = description.slice(0, LEAD_LENGTH);
  return blocks.find((block) => block.prose > 0 && block.leaves[0]?.node.data.includes(opening));
}
