export type Visibility = ReturnType<typeof visibility>;

/** Tells what a person can see and use from what is hidden to trap robots. */
export function visibility(): {
  lineage(element: Element): Element[];
  isUsable(element: Element): boolean;
} {
  function lineage(element: Element): Element[] {
    const parent = element.parentElement ?? (element.getRootNode() as Partial<ShadowRoot>).host;
    return parent ? [element, ...lineage(parent)] : [element];
  }

  function isSpeck({ width, height }: DOMRect): boolean {
    return width <= 2 || height <= 2;
  }

  function clipsAway(element: Element): boolean {
    if (element === document.body || element === document.documentElement) return false;
    const { overflow, clip, clipPath, display } = getComputedStyle(element);
    if (/^rect\(([01]px,? ?){4}\)$/.test(clip) || /^(inset\((50|100)%|circle\(0)/.test(clipPath)) return true;
    return display !== 'contents' && /hidden|clip/.test(overflow) && isSpeck(element.getBoundingClientRect());
  }

  function isOffPage(element: Element): boolean {
    const { left, right, bottom } = element.getBoundingClientRect();
    const isOutside = right + scrollX <= 0 || bottom + scrollY <= 0 || left > 2 * innerWidth;
    return isOutside && !lineage(element).some(isScroller);
  }

  function isScroller(element: Element): boolean {
    const scrollsAway = element.scrollTop > 0 || element.scrollWidth > element.clientWidth;
    return scrollsAway && element.matches('body *') && /auto|scroll/.test(getComputedStyle(element).overflow);
  }

  function isSeen(element: Element): boolean {
    if (!element.checkVisibility({ checkOpacity: true, checkVisibilityCSS: true })) return false;
    return (
      !isSpeck(element.getBoundingClientRect()) && !isOffPage(element) && !lineage(element).some(clipsAway)
    );
  }

  function isUsable(element: Element): boolean {
    if (element.matches('[aria-hidden="true"][tabindex="-1"], [aria-hidden="true"] [tabindex="-1"]'))
      return false;
    if (isSeen(element)) return true;
    // Styled boxes and upload buttons hide the real input, and show something else in its place.
    if (!(element instanceof HTMLInputElement) || !/^(checkbox|radio|file)$/.test(element.type)) return false;
    if ([...(element.labels ?? [])].some(isSeen)) return true;
    return element.type === 'file' && element.parentElement !== null && isSeen(element.parentElement);
  }

  return { lineage, isUsable };
}
