import type { Box } from './box.js';
import type { Opinion } from './context.js';
import { ROLE } from './signs.js';
import { bodyOf } from './story.js';
import { codeShareOf, sharedBox } from './survey.js';

/** Pages with no more elements than this, landmarks aside, are far smaller than any the model learnt from. */
const SMALL_PAGE_BOXES = 100;
/** From this share of blocks with code in them, a page is technical writing. */
const CODE_SHARE = 0.08;
const STORY_PROSE = 400;

/**
 * How much of the model's verdict is taken as it stands.
 * - `document`: a small page, a manual or an index of links. All of its frame is wanted, bar furniture.
 * - `story`: a news or blog article. Only its headline and body are wanted.
 * - `other`: the model decides.
 */
export type Genre = { name: 'document'; frame: Box } | { name: 'story' | 'other' };

export function genreOf(opinion: Opinion): Genre {
  const { page, boxes, blocks, declares } = opinion.survey;
  const frame = frameOf(opinion);
  const isArticle = looksLikeArticle(opinion);
  const isTechnical = codeShareOf(blocks.slice(frame.start, frame.end)) >= CODE_SHARE;
  const isBriefStory = isArticle && declares.date && !isTechnical && bodyOf(opinion) !== undefined;
  if (boxes.length <= SMALL_PAGE_BOXES && !isBriefStory)
    return { name: 'document', frame: isArticle ? frame : page };
  if (declares.discussion || declares.product) return { name: 'other' };

  // Manuals and hand-written pages are not dressed up for search engines and social networks.
  const whole = mainOf(opinion) ?? page;
  if (!declares.anything && !isArticle && isPlain(whole)) return { name: 'document', frame: whole };

  const isIndex = frame.linkLength > frame.length / 2 && frame.prose < frame.length / 4;
  if (isPlain(frame) && (isIndex || (isTechnical && !declares.dated))) {
    return { name: 'document', frame: declares.anything || isArticle ? frame : whole };
  }
  return { name: isArticle && !isTechnical ? 'story' : 'other' };
}

function looksLikeArticle(opinion: Opinion): boolean {
  const { core, survey } = opinion;
  const { declares, densest } = survey;
  const isDated = declares.dated || (declares.date && !densest.record && !survey.title?.box.record);
  const isOneText = isDated && bodyOf(opinion) !== undefined;
  return (declares.article || isOneText) && core.prose > Math.max(STORY_PROSE, core.length / 3);
}

/** The box that holds both the title and the likely content, unless that is a mere scrap of the page. */
function frameOf(opinion: Opinion): Box {
  const { survey, core, aroundCore } = opinion;
  const frame = (survey.title && sharedBox(survey.title, aroundCore)) ?? core;
  const isScrap = frame.count < survey.page.count / 10 && frame.prose < STORY_PROSE;
  return isScrap ? (mainOf(opinion) ?? survey.page) : frame;
}

function mainOf({ aroundCore }: Opinion): Box | undefined {
  return aroundCore.findLast((box) => box.ownRoles & ROLE.main);
}

/** Shops and portals are full of prices, pictures and form fields. */
function isPlain({ prices, images, controls, count }: Box): boolean {
  return prices < count / 50 && Math.max(images, controls) < count / 5;
}
