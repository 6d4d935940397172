import type { Box, PageText, Scope } from '../finder/index.js';
import { findLabel, regionAfter } from './labels.js';
import { narrow } from './pieces.js';
import type { Items } from './schema.js';

/** One record's stretch of the page, and the element that starts it. */
export type Item = Scope & { box: Box };

export function itemsOf(page: PageText, { label, selector, skip = 0, extend }: Items, scope: Scope): Item[] {
  const boxes = outermost(label ? underLabel(page, label, selector, scope) : page.select(selector, scope));
  const items = extend ? extended(page, boxes) : boxes.map((box) => ({ ...box, box }));
  return items.slice(skip);
}

function underLabel(page: PageText, label: string, selector: string, scope: Scope): Box[] {
  return findLabel(page, label, scope).flatMap((span) => {
    const region = regionAfter(page, span, scope);
    return region ? narrow(page, region, selector).filter((place): place is Box => 'element' in place) : [];
  });
}

function outermost(boxes: Box[]): Box[] {
  const kept: Box[] = [];
  for (const box of boxes) if (box.index > (kept.at(-1)?.last ?? -1)) kept.push(box);
  return kept;
}

/** The last item of a parent gets no more siblings than the others had, which keeps a pager out of it. */
function extended(page: PageText, boxes: Box[]): Item[] {
  let longest = 0;
  return boxes.map((box, index) => {
    const next = boxes[index + 1];
    const isLast = !next || next.parent !== box.parent;
    let [count, last, stop] = [0, box, page.boxes[box.last + 1]];
    while (
      stop &&
      stop.parent === box.parent &&
      stop !== next &&
      !(isLast && longest > 0 && count >= longest)
    ) {
      [count, last, stop] = [count + 1, stop, page.boxes[stop.last + 1]];
    }
    longest = Math.max(longest, count);
    const end =
      stop && stop.parent === box.parent
        ? page.runsIn({ start: box.start, end: stop.start }).at(-1)?.end
        : box.parent?.end;
    return { box, start: box.start, end: Math.max(end ?? 0, last.end), index: box.index, last: last.last };
  });
}
