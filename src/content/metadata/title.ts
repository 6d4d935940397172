import { type Clues, labelOf } from './clues.js';
import { type LinkedEntity, linkedText } from './linked-data.js';

/** What stands between a page's title and its site's name. A hyphen or colon counts only with spaces. */
const SEPARATOR = /\s+[-–—·•»«›>/~:]+\s+|\s*[|｜]\s*/g;
/** A heading that shares this much with a declared title is the page's headline, not a logo or a slogan. */
const LEAST_LIKENESS = 0.3;

type Site = { siteName: string | undefined; url: string | undefined };

/** The headline that a reader sees, if it agrees with a declared title; else that title without the site's name. */
export function titleOf(clues: Clues, entities: LinkedEntity[], site: Site): string | undefined {
  const isSiteName = siteNameTest(site);
  const stated = [
    clues.meta('og:title'),
    linkedText(
      entities.filter((entity) => entity.isSubject),
      'headline',
    ),
    clues.meta('twitter:title'),
    clues.title,
  ].flatMap((title) => title || []);
  const declared = stated
    .filter((title) => !isSiteName(title))
    .map((title) => withoutSite(title, isSiteName));
  const headings = clues.headings.map((heading) => labelOf(heading).replace(/\s*[¶#§]$/, '')).filter(Boolean);

  const [best] = headings
    .filter((heading) => !isSiteName(heading))
    .map((heading) => ({
      heading,
      likeness: Math.max(0, ...declared.map((title) => likenessOf(heading, title))),
    }))
    .sort((a, b) => b.likeness - a.likeness);
  if (best && best.likeness >= LEAST_LIKENESS) return withoutSite(best.heading, isSiteName);
  return declared[0] ?? stated[0] ?? headings[0];
}

function siteNameTest({ siteName, url }: Site): (text: string) => boolean {
  const host = URL.parse(url ?? '')?.hostname.replace(/^www\./, '') ?? '';
  const names = [siteName ?? '', host, ...host.split('.').slice(-3, -1)].map(lettersOf).filter(Boolean);
  return (text) => names.includes(lettersOf(text));
}

function withoutSite(title: string, isSiteName: (text: string) => boolean): string {
  const cuts = [...title.matchAll(SEPARATOR)].map((cut) => ({
    before: title.slice(0, cut.index),
    after: title.slice(cut.index + cut[0].length),
    isBar: /[|｜]/.test(cut[0]),
  }));
  const rest =
    cuts.find(({ after }) => isSiteName(after))?.before ??
    cuts.find(({ before }) => isSiteName(before))?.after ??
    cuts.find(({ before, after, isBar }) => isBar && 2 * before.length > after.length)?.before;
  return rest || title;
}

/** The Dice coefficient of two texts' runs of three letters, which needs no spaces between words. */
function likenessOf(a: string, b: string): number {
  const [ours, theirs] = [trigramsOf(a), trigramsOf(b)];
  return (2 * [...ours].filter((trigram) => theirs.has(trigram)).length) / (ours.size + theirs.size);
}

function trigramsOf(text: string): Set<string> {
  const letters = lettersOf(text);
  const trigrams = new Set([letters.slice(0, 3)]);
  for (let at = 1; at + 3 <= letters.length; at++) trigrams.add(letters.slice(at, at + 3));
  return trigrams;
}

/** Drops ASCII punctuation, spaces and typographic marks; a Unicode class here would be slow to compile. */
function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\da-z\u00c0-\u1fff\u3040-\ud7af]/g, '');
}
