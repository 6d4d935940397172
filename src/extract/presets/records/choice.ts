import { findMainContent } from '../../../content/index.js';
import { sum } from '../../../core/index.js';
import type { Box, PageView, Run } from '../page-view.js';
import { pricesIn } from '../prices.js';
import { best, share } from '../ranking.js';
import { type Group, groupsOf, type Item, kindOf } from './groups.js';
import { headerOf } from './table.js';

const SAMPLE_SIZE = 30;
/** Text beyond this makes an item no more of a record, and parts beyond this no richer. */
const FULL_LENGTH = 600;
const FULL_PARTS = 6;
/** Items beyond this add little: a long list of filters is not thereby the page's subject. */
const FULL_COUNT = 30;
const LEAST_SCORE = 12;
const LONGEST_PRICE = 30;

const FURNITURE_NAME =
  /\b(?:menu|nav|navbar|navigation|footer|sidebar|breadcrumbs?|pagination|pager|filters?|facets?|cookies?|consent|related|similar|recommend\w*|suggested|dropdown|modal|faqs?|social|share|toc)\b/;

/** The items that a page is mainly there to list, if it lists any. */
export function mainItemsOf(page: PageView): Item[] | undefined {
  const inMain = mainRuns(page);
  const scored = groupsOf(page).map((group) => ({ group, score: scoreOf(group, page, inMain) }));
  const winner = best(scored, ({ score }) => score);
  return winner && winner.score >= LEAST_SCORE ? winner.group.items : undefined;
}

function runsOf(page: PageView, item: Item): Run[] {
  return item.flatMap(({ start, end }) => page.runs.slice(start, end)).filter(({ box }) => !box.isHidden);
}

function mainRuns(page: PageView): (run: Run) => boolean {
  const { url, metadata, structured } = page.document;
  const { omitted } = findMainContent(page.root, { url, metadata, structured });
  const outside = new Set<Box | undefined>();
  for (const box of page.boxes) if (omitted.has(box.element) || outside.has(box.parent)) outside.add(box);
  return ({ box }) => !outside.has(box);
}

function scoreOf({ items, shape }: Group, page: PageView, inMain: (run: Run) => boolean): number {
  const step = Math.ceil(items.length / SAMPLE_SIZE);
  const sample = items.filter((_, index) => index % step === 0);
  const runs = sample.map((item) => runsOf(page, item).slice(0, FULL_LENGTH));
  const lengthOf = (some: Run[]): number => sum(some, ({ text }) => text.length);
  const texts = runs.map((some) =>
    some
      .slice(0, SAMPLE_SIZE)
      .map(({ text }) => text)
      .join(),
  );

  const isTable = headerOf(items) !== undefined;
  const has = (tag: RegExp): number =>
    share(sample, (item) => item.some((box) => box.find((part) => tag.test(part.tag))));
  const partsOf = (some: Run[]): number =>
    isTable ? some.length : new Set(some.map(({ box }) => partOf(box))).size;
  const worth =
    sum(
      runs,
      (some) => Math.sqrt(Math.min(lengthOf(some), FULL_LENGTH)) * Math.min(partsOf(some), FULL_PARTS) ** 0.7,
    ) / runs.length;
  const count = Math.min(items.length, FULL_COUNT) + Math.log2(Math.max(1, items.length / FULL_COUNT));
  const mainShare = lengthOf(runs.flat().filter(inMain)) / Math.max(1, lengthOf(runs.flat()));
  const isProse = !isTable && shape.size <= 3 && has(/^a$/) < 0.5;

  const factors = [
    worth * count ** 0.8,
    0.25 + mainShare,
    new Set(texts).size / texts.length,
    isTable ? 2 : 1 + has(/^a$/) / 2 + has(/^img$/) / 2 + has(/^(?:h[1-6]|time)$/) / 2,
    isProse ? 0.5 : 1,
    1 +
      2 *
        share(sample, (item) =>
          item.some(
            (box) =>
              box.length < FULL_LENGTH &&
              pricesIn(page, box).some(({ quote }) => quote.length <= LONGEST_PRICE),
          ),
        ),
    items.length === 2 ? 0.6 : 1,
    isFurniture(items, page) ? 0.15 : 1,
  ];
  return factors.reduce((product, factor) => product * factor);
}

/** Bold words and links in a paragraph are all one part of an item. */
function partOf(box: Box): string {
  const part = box.lineage(3).find(({ tag }) => tag === 'p') ?? box;
  return `${part.parent && kindOf(part.parent)} ${kindOf(part)}`;
}

/** A name on what holds most of the page, such as `has-sidebar`, says nothing of one list. */
function isFurniture([first]: Item[], page: PageView): boolean {
  const whole = page.boxes[0]?.length ?? 0;
  const around =
    first?.[0].lineage().filter(({ tag, length }) => length < whole / 2 || /^(?:aside|header)$/.test(tag)) ??
    [];
  return around.some(({ tag, names }) => /^(?:aside|header)$/.test(tag) || FURNITURE_NAME.test(names));
}
