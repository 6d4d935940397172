import type { AnyNode } from 'domhandler';
import { type HtmlDocument, isElement, selectOne, textOf, walk } from '../../../content/index.js';
import { numbersIn, toAsciiDigits } from '../../../extract/index.js';
import type { BusinessFacts } from '../harvest.js';
import { allOf, countIn, firstOf, wordsOf } from './markup.js';
import { CONTROLS, HEADER, WORDS } from './selectors.js';

/** What the panel shows of the business. The overview and the reviews pane each show a part. */
export function headerOf(document: HtmlDocument): BusinessFacts {
  const root = document.browserRoot;
  // "4.6 (1,250)", whose parts may touch.
  const [score, count] = numbersIn(wordsOf(HEADER.score, root) ?? '');
  const ratingDistribution = histogramOf(root);
  const counted = ratingDistribution && Object.values(ratingDistribution).reduce((sum, one) => sum + one);
  const phone = firstOf(HEADER.phone, root)?.attribs;
  const total = wordsOf(HEADER.total, root);
  const isRounded = /\d\s?[KM万]/.test(total ?? '');
  return {
    name: wordsOf(HEADER.name, root) ?? firstOf(HEADER.labelledPanel, root)?.attribs['aria-label'],
    address:
      wordsOf(HEADER.address, root) ??
      firstOf(HEADER.address, root)
        ?.attribs['aria-label']?.replace(/^[^:]*:/, '')
        .trim(),
    category: wordsOf(HEADER.category, root),
    phone: (phone?.href ?? phone?.['data-item-id'])?.replace(/^.*tel:/, ''),
    website: firstOf(HEADER.website, root)?.attribs.href,
    totalReviews: (isRounded ? undefined : countIn(total)) ?? counted ?? count?.readings[0] ?? countIn(total),
    rating: numbersIn(wordsOf(HEADER.average, root) ?? '')[0]?.readings.at(-1) ?? score?.readings.at(-1),
    ratingDistribution,
  };
}

export function isSignedOut({ browserRoot }: HtmlDocument): boolean {
  return firstOf(CONTROLS.signIn, browserRoot) !== undefined;
}

/** What a signed-out visitor may get: no tabs, or a notice. A review may use the notice's words too. */
export function isLimitedView(document: HtmlDocument): boolean {
  const root = document.browserRoot;
  if (isSignedOut(document) && !selectOne(CONTROLS.tab, root)) return true;
  let hasNotice = false;
  walk(root, (element) => {
    if (element.attribs['data-review-id'] || element.name === 'script') return false;
    hasNotice ||= element.children.some(
      (child) => !isElement(child) && WORDS.limitedView.test(textOf(child)),
    );
    return true;
  });
  return hasNotice;
}

/**
 * Five rows, five stars first, each with its count only in a label. In `Bintang 4,322 ulasan` the 4 is the
 * stars and the comma is not a separator of thousands, so the stars' digit is cut off before the rest is read.
 */
function histogramOf(root: AnyNode): Record<string, number> | undefined {
  const rows = allOf(HEADER.histogramRows, root).slice(0, 5);
  if (rows.length < 5) return undefined;
  const runs = rows.map(
    ({ attribs }): string[] => toAsciiDigits(attribs['aria-label'] ?? '').match(/\d+/g) ?? [],
  );
  // Some languages have no digit for one star or two.
  const areStarsFirst = runs.slice(0, 3).every(([first], index) => first === String(5 - index));
  const entries = runs.map((digits, index): [string, number] => {
    const stars = String(5 - index);
    const at = areStarsFirst ? 0 : digits.length - 1;
    return [stars, Number((digits[at] === stars ? digits.toSpliced(at, 1) : digits).join(''))];
  });
  return Object.fromEntries(entries);
}
