// These run in the page, so each must stand alone.

type Cards = { root: string; expand: string; done: string[] };

/** Presses every "More" of the cards not yet read. It takes the list first, since each button vanishes. */
export function expandCards({ root, expand, done }: Cards): void {
  const read = new Set(done);
  const buttons = [...document.querySelectorAll<HTMLElement>(root)]
    .filter((card) => !read.has(card.dataset.reviewId ?? ''))
    .flatMap((card) => [...card.querySelectorAll<HTMLElement>(expand)])
    .filter((button) => button.ariaExpanded !== 'true' && button.checkVisibility());
  for (const button of buttons.filter(({ dataset }) => !dataset.gannetPressed)) {
    button.dataset.gannetPressed = 'true';
    button.click();
  }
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
 * Brings the last card to the top and then just out of sight, so that a list which draws only a window of
 * cards skips none. If that has long brought nothing, `isStuck` has it go on regardless, or back from the end.
 * The pane is whichever ancestor scrolls, since its classes are shared by many.
 */
export function scrollOn({ root, isStuck }: { root: string; isStuck: boolean }): { hasReachedEnd: boolean } {
  const last = [...document.querySelectorAll(root)].findLast((card) => card.checkVisibility());
  const ancestors: HTMLElement[] = [];
  for (let box = last?.parentElement; box; box = box.parentElement) ancestors.push(box);
  const pane = ancestors.find(
    (box) =>
      /auto|scroll/.test(getComputedStyle(box).overflowY) &&
      box.scrollHeight > box.clientHeight &&
      box !== document.documentElement,
  );
  const scroller = pane ?? document.scrollingElement ?? document.documentElement;
  const { scrollTop: before, clientHeight } = scroller;
  const end = scroller.scrollHeight - clientHeight - 2;
  const { top = 0, bottom = 0 } = last?.getBoundingClientRect() ?? {};
  const edge = pane?.getBoundingClientRect().top ?? 0;
  const ahead = [top - edge, bottom - edge].find((gap) => gap > 2) ?? 0;
  const regardless = before >= end ? -clientHeight : clientHeight;
  scroller.scrollTo({ top: before + (isStuck ? regardless : ahead), behavior: 'instant' });
  // A list that is too short to scroll, or that missed the event, must still be asked for more.
  if (scroller.scrollTop === before) for (const box of ancestors) box.dispatchEvent(new Event('scroll'));
  return { hasReachedEnd: before < end && scroller.scrollTop >= end };
}

/** Where the mouse can press a control. If something lies over it, such as a tip, it is pressed here instead. */
export function aimAt([control]: Element[]): { x: number; y: number } | undefined {
  if (!(control instanceof HTMLElement)) return undefined;
  control.scrollIntoView({ block: 'nearest', behavior: 'instant' });
  const { left, top, width, height } = control.getBoundingClientRect();
  const point = { x: left + width / 2, y: top + height / 2 };
  if (control.contains(document.elementFromPoint(point.x, point.y))) return point;
  control.click();
  return undefined;
}

export function stateOf(name: string): string {
  return JSON.stringify(Reflect.get(window, name) ?? null);
}
