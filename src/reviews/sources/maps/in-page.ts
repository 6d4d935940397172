// These run in the page, so each must stand alone.

type Cards = { root: string; expand: string; done: string[] };

/** Presses every "More" of the cards not yet read. It takes the list first, since each button vanishes. */
export function expandCards({ root, expand, done }: Cards): number {
  const read = new Set(done);
  const buttons = [...document.querySelectorAll<HTMLElement>(root)]
    .filter((card) => !read.has(card.dataset.reviewId ?? ''))
    .flatMap((card) => [...card.querySelectorAll<HTMLElement>(expand)])
    .filter((button) => button.ariaExpanded !== 'true' && button.checkVisibility());
  for (const button of buttons.filter(({ dataset }) => !dataset.gannetPressed)) {
    button.dataset.gannetPressed = 'true';
    button.click();
  }
  return buttons.length;
}

/** The markup of the cards not yet read, less the buttons that have been hidden. */
export function unreadCards({ root, expand, done }: Cards): string {
  const read = new Set(done);
  const cards = [...document.querySelectorAll<HTMLElement>(root)].filter(
    (card) => !read.has(card.dataset.reviewId ?? '') && card.checkVisibility(),
  );
  return cards
    .map((card) => {
      const isCut = [...card.querySelectorAll(expand)].some((button) => button.checkVisibility());
      const copy = card.cloneNode(true) as HTMLElement;
      if (!isCut) for (const button of copy.querySelectorAll(expand)) button.remove();
      return copy.outerHTML;
    })
    .join('');
}

export function cardIds(root: string): string[] {
  return [...document.querySelectorAll<HTMLElement>(root)]
    .filter((card) => card.checkVisibility())
    .map(({ dataset }) => dataset.reviewId ?? '');
}

/**
 * Brings the last card to the top, so that a list which keeps only a window of cards skips none. The pane
 * is whichever ancestor scrolls, since its classes are shared by many.
 */
export function scrollOn(root: string): { hasMoved: boolean; isAtEnd: boolean } {
  const last = [...document.querySelectorAll(root)].findLast((card) => card.checkVisibility());
  let pane = last?.parentElement ?? null;
  while (
    pane &&
    !(/auto|scroll/.test(getComputedStyle(pane).overflowY) && pane.scrollHeight > pane.clientHeight)
  )
    pane = pane.parentElement;
  const scroller = pane ?? document.scrollingElement ?? document.documentElement;
  const before = scroller.scrollTop;
  const gap = (last?.getBoundingClientRect().top ?? 0) - (pane?.getBoundingClientRect().top ?? 0);
  scroller.scrollTo({ top: before + Math.max(gap, scroller.clientHeight / 2), behavior: 'instant' });
  const hasMoved = scroller.scrollTop > before;
  // A list that is too short to scroll, or that missed the event, must still be asked for more.
  if (!hasMoved)
    for (let box = last?.parentElement; box; box = box.parentElement) box.dispatchEvent(new Event('scroll'));
  return { hasMoved, isAtEnd: scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 2 };
}

export function stateOf(name: string): string {
  return JSON.stringify(Reflect.get(window, name) ?? null);
}
