import type { Block } from './box.js';
import type { Opinion } from './context.js';
import { HINT, ROLE } from './signs.js';

/** The chance that keeps a block outside the body's box, and one that is named as a comment or a control. */
const LIKELY = 0.6;
const SURE = 0.8;

const LABEL = /^[^:：]{2,25}[:：]/;
const HEADLINE_LENGTH = 20;

/** Whether a block of a news or blog page is around its body: the headline, a caption, a byline, a teaser. */
export function isTrimming(block: Block, opinion: Opinion): boolean {
  const { roles, box } = block;
  const { core, survey } = opinion;
  const chance = opinion.at(block.index);
  if (block === survey.title || roles & ROLE.caption) return true;
  if (roles & (ROLE.table | ROLE.code | ROLE.quote)) return false;
  const hints = box.hints & ~core.hints;
  if (chance < SURE && (hints & (HINT.comments | HINT.sharing) || roles & ROLE.control)) return true;
  if (hints & HINT.caption && block.followsImage) return true;
  if (!block.prose && (roles & ROLE.byline || hints & HINT.byline)) return true;
  return isTeaser(block) || (!core.holds(block) && chance < LIKELY);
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
