import type { AnyNode, Element } from 'domhandler';
import { selectAll, textOf } from '../../../content/index.js';
import { type Moment, outOfFive, parseMoment, ratingIn } from '../../../extract/index.js';
import type { DraftParts } from '../draft.js';
import { allOf, countIn, firstOf, linesOf, wordsOf } from './markup.js';
import { CARD, WORDS } from './selectors.js';

/** What a card is read against: the page's address and language, and the time that its dates count back from. */
export type Setting = { url?: string; language?: string; now: Date };

export type Card = DraftParts & { reviewId: string };

export function cardsIn(root: AnyNode, setting: Setting): Card[] {
  return (
    selectAll(CARD.root, root)
      .map((card) => cardOf(card, setting))
      // A card that is still a placeholder has neither.
      .filter(({ reviewId, rating, text }) => reviewId && (rating !== undefined || text))
  );
}

function cardOf(card: Element, { url, language, now }: Setting): Card {
  const momentOf = (text: string | undefined): Moment | null =>
    text ? parseMoment(text, now, language).value : null;
  const profile = firstOf(CARD.profile, card)?.attribs;
  const href = profile?.['data-href'] ?? profile?.href;
  const date = wordsOf(CARD.date, card);
  return {
    reviewId: card.attribs['data-review-id'] ?? '',
    author: {
      name: wordsOf(CARD.author, card) ?? card.attribs['aria-label'],
      profileUrl: href && (URL.parse(href, url)?.href ?? href),
      ...credentialsOf(wordsOf(CARD.credentials, card)),
    },
    rating: ratingOf(card),
    text: linesOf(firstOf(CARD.text, card)),
    language: firstOf(CARD.language, card)?.attribs.lang,
    published: { text: date, moment: momentOf(date) },
    photos: allOf(CARD.photo, card).flatMap(({ attribs }) => {
      const address = /url\(\s*["']?([^"')]+)/.exec(attribs.style ?? '')?.[1];
      return address ? { url: URL.parse(address, url)?.href ?? address, caption: null } : [];
    }),
    reply: { text: linesOf(firstOf(CARD.replyText, card)), moment: momentOf(wordsOf(CARD.replyDate, card)) },
    subRatings: subRatingsOf(card),
    isTruncated: selectAll(CARD.expand, card).some(({ attribs }) => attribs['aria-expanded'] !== 'true'),
  };
}

/** "Local Guide · 12 reviews · 3 photos", of which any part may be missing. */
function credentialsOf(line = ''): DraftParts['author'] {
  const parts = line.split(/[·•・]/).filter((part) => part.trim());
  const isGuide = (part: string): boolean =>
    countIn(part) === undefined && (WORDS.localGuide.test(part) || !isTally(part));
  const tallies = parts.filter((part) => !isGuide(part));
  // Some languages write "one review" with no digit.
  const countOf = (part: string | undefined): number | undefined => (part ? (countIn(part) ?? 1) : undefined);
  return {
    isLocalGuide: parts.some(isGuide),
    reviewCount: countOf(tallies.find((part) => !WORDS.photos.test(part))),
    photoCount: countOf(tallies.find((part) => WORDS.photos.test(part))),
  };
}

function isTally(part: string): boolean {
  return WORDS.reviews.test(part) || WORDS.photos.test(part);
}

function ratingOf(card: Element): number | undefined {
  const stars = firstOf(CARD.stars, card);
  const label = stars?.attribs['aria-label'] ?? '';
  const written = wordsOf(CARD.score, card) ?? (/\p{N}/u.test(label) ? label : undefined);
  const rating = written === undefined ? undefined : ratingIn(written);
  return (rating && outOfFive(rating)) ?? (allOf(CARD.filledStar, stars ?? card).length || undefined);
}

function subRatingsOf(card: Element): Record<string, number> | undefined {
  const entries = allOf(CARD.subRating, card).flatMap((block): [string, number][] => {
    const [, name, value] = /^([^:：]{1,60}?)\s*[:：]\s*([1-5])(?:\s*\/\s*5)?$/.exec(textOf(block)) ?? [];
    return name ? [[name, Number(value)]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
