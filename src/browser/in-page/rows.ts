import type { Looks } from './looks.js';
import type { Lists } from './serialize.js';
import type { Tree } from './tree.js';

/** Notes the rows that a scroller shows now. Gives how many are new. */
export type CollectRows = (scroller: Element) => number;

/** `top` and `left` are measured from the start of what scrolls. */
type Sighting = { element: Element; content: string; top: number; left: number; height: number };
type Row = Sighting & { html: string };
type View = { top: number; bottom: number; scrollTop: number };
type List = { rows: Row[]; byElement: WeakMap<Element, Row>; lastSeen: Row[] };

/** Remembers rows while the page scrolls, because a virtualised list removes or rewrites those that have gone by. */
export function rowCollector(
  tree: Tree,
  looks: Looks,
  htmlOf: (element: Element) => string,
  lists: Lists,
): CollectRows {
  /** Anything taller, in screens, holds rows and is not one. */
  const TALLEST_ROW = 4;
  /** One child that went away is more likely a banner than a row. */
  const FEWEST_GONE = 2;
  const known = new WeakMap<Element, List>();

  function contentOf(element: Element): string {
    const source = element.matches('a, img') ? element : element.querySelector('a[href], img[src]');
    const text = tree.textOf(element);
    return text || (source?.getAttribute('href') ?? source?.getAttribute('src') ?? '');
  }

  const isInPlace = (row: Row, seen: Sighting): boolean =>
    Math.abs(row.top - seen.top) < seen.height / 2 && Math.abs(row.left - seen.left) < 2;

  /** The row that was seen before, if this is one. Rows that read alike in different places are different rows. */
  function recognise(list: List, seen: Sighting, all: Sighting[]): Row | undefined {
    const own = list.byElement.get(seen.element);
    if (own && isInPlace(own, seen)) return own;
    const alike = list.lastSeen.filter((row) => row.content === seen.content);
    const isUnique = all.filter((other) => other.content === seen.content).length === 1;
    // Rows move as a list measures them, or drops those above.
    const moved = isUnique && (own?.content === seen.content ? own : alike.length === 1 && alike[0]);
    return alike.find((row) => isInPlace(row, seen)) ?? (moved || undefined);
  }

  function matchAll(list: List, sightings: Sighting[]): (Row | undefined)[] {
    const matches = sightings.map((seen) => recognise(list, seen, sightings));
    const hasShifted = sightings.some((seen, index) => matches[index] && !isInPlace(matches[index], seen));
    if (hasShifted) return matches;
    // Where nothing has moved, new content in an old place is that row brought up to date.
    const spare = list.lastSeen.filter((row) => !matches.includes(row));
    return sightings.map((seen, index) => matches[index] ?? spare.find((row) => isInPlace(row, seen)));
  }

  /** Every row in the order met, if the list has let any go. An ordinary list just has its children. */
  function itemsOf(container: Element, { rows, byElement }: List): (Node | string)[] {
    const children = tree.childrenOf(container);
    const present = new Set(children);
    const isLive = (row: Row): boolean => present.has(row.element) && byElement.get(row.element) === row;
    const gone = rows.filter((row) => !isLive(row) && !looks.isPlaceholder(row.content));
    if (gone.length < FEWEST_GONE) return children;
    const contents = new Set(rows.map((row) => row.content));
    const unseen = children.filter(
      (child) => child instanceof Element && !byElement.has(child) && !contents.has(contentOf(child)),
    );
    const kept = rows.filter((row) => isLive(row) || !looks.isPlaceholder(row.content));
    return [
      ...kept.map((row) => (isLive(row) && contentOf(row.element) === row.content ? row.element : row.html)),
      ...unseen,
    ];
  }

  function note(container: Element, sightings: Sighting[]): number {
    const list = known.get(container) ?? { rows: [], byElement: new WeakMap(), lastSeen: [] };
    if (!known.has(container)) lists.set(container, () => itemsOf(container, list));
    known.set(container, list);
    const before = list.rows.length;
    sightings.sort((a, b) => Math.round(a.top - b.top) || a.left - b.left);
    const matches = matchAll(list, sightings);
    list.lastSeen = sightings.map((seen, index) => {
      const match = matches[index];
      const row = Object.assign(match ?? {}, seen, { html: htmlOf(seen.element) });
      if (!match) list.rows.push(row);
      list.byElement.set(seen.element, row);
      return row;
    });
    return list.rows.length - before;
  }

  function sight(element: HTMLElement, box: DOMRect, view: View): Sighting[] {
    const isRow = box.height > 0 && box.height < (view.bottom - view.top) * TALLEST_ROW;
    const content = isRow ? contentOf(element) : '';
    const top = box.top - view.top + view.scrollTop;
    return content ? [{ element, content, top, left: box.left, height: box.height }] : [];
  }

  function collect(container: Element, view: View): number {
    const children = tree
      .childrenOf(container)
      .filter((child) => child instanceof HTMLElement)
      .map((element) => ({ element, box: element.getBoundingClientRect() }));
    const inView = children.filter(({ box }) => box.bottom > view.top && box.top < view.bottom);
    const sightings = inView.flatMap(({ element, box }) => sight(element, box, view));
    // A wrapper may have no height of its own, with its rows placed far outside it.
    const wrappers = [
      ...inView.filter(({ box }) => box.height > (view.bottom - view.top) / 3),
      ...children.filter(({ box }) => box.height === 0),
    ];
    const added = wrappers
      .filter(({ element }) => !tree.scrolls(element))
      .reduce((sum, { element }) => sum + collect(element, view), 0);
    return added + (sightings.length > 0 ? note(container, sightings) : 0);
  }

  return (scroller) => {
    const { scrollTop } = scroller;
    if (scroller === document.scrollingElement)
      return collect(document.body, { top: 0, bottom: innerHeight, scrollTop });
    const { top, bottom } = scroller.getBoundingClientRect();
    return collect(scroller, { top, bottom, scrollTop });
  };
}
