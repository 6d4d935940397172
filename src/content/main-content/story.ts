import type { Block, Box } from './box.js';
import type { Opinion } from './context.js';
import { HINT, ROLE } from './signs.js';

/** The chance that keeps a block outside the body's box, and one that is named as a comment or a control. */
const LIKELY = 0.6;
const SURE = 0.8;

/** The chance that keeps a block around a body that is all in one box, where comments and bylines stand. */
const CERTAIN = 0.85;

const LABEL = /^[^:：]{2,25}[:：]/;
const HEADLINE_LENGTH = 20;

/** The box whose own paragraphs are most of the content's prose, if there is one. */
export function bodyOf({ core, survey: { densest } }: Opinion): Box | undefined {
  return densest.ownProse > core.prose / 2 ? densest : undefined;
}

/** Whether a block of a news or blog page is neither headline nor body: a caption, a byline, a teaser. */
export function isTrimming(block: Block, opinion: Opinion): boolean {
  const { roles, box } = block;
  const { core, survey } = opinion;
  const chance = opinion.at(block.index);
  if (block.copies === survey.title?.copies) return block !== survey.title;
  if (roles & ROLE.caption) return true;
  if (roles & (ROLE.table | ROLE.code | ROLE.quote)) return false;
  const hints = box.hints & ~core.hints;
  if (chance < SURE && (hints & (HINT.comments | HINT.sharing) || roles & ROLE.control)) return true;
  if (hints & HINT.caption && block.followsImage) return true;
  if (!block.prose && (roles & ROLE.byline || hints & HINT.byline)) return true;
  return isTeaser(block) || (!core.holds(block) && chance < LIKELY) || isAroundBody(block, opinion);
}

/** Tells comments and bylines by their place alone, since their names may be hashed or in any language. */
function isAroundBody(block: Block, opinion: Opinion): boolean {
  const { index, roles, prose, box } = block;
  const body = bodyOf(opinion);
  if (!body || body.holds(block) || (prose > 0 && index < body.start)) return false;
  const isInAnotherPart = box.wider.path === body.path;
  const leadsOn = (roles & ROLE.heading) !== 0 && opinion.at(index + 1) >= CERTAIN;
  return opinion.at(index) < CERTAIN && !isInAnotherPart && !leadsOn;
}

/** "Read also: <a>another headline</a>", in any language. */
function isTeaser({ roles, leaves, endsInLink, linkLength, text }: Block): boolean {
  if (!endsInLink || roles & (ROLE.list | ROLE.link)) return false;
  const isMostlyHeadline = linkLength >= Math.max(HEADLINE_LENGTH, 0.6 * text.length);
  return (
    isMostlyHeadline &&
    LABEL.test(
      leaves
        .map(({ node }) => node.data)
        .join('')
        .trim(),
    )
  );
}
