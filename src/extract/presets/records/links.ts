import { type Finding, refine } from '../finding.js';
import { attributeFinding, type Box, type PageView } from '../page-view.js';

/** Lazy loading leaves a placeholder in `src`. */
const IMAGE_ATTRIBUTES = ['data-src', 'data-lazy-src', 'data-original', 'src', 'data-srcset', 'srcset'];
const LARGEST_ICON = 32;
const ICON_NAME = /\b(?:icon|badge|emoji|smilie|stars?|rating|flag|swatch)\b/;

export function linkOf(page: PageView, box: Box): Finding | undefined {
  return box.tag === 'a'
    ? refine(attributeFinding(box.element, 'href', 'selector'), (href) => page.resolve(href))
    : undefined;
}

export function imageOf(page: PageView, { tag, element, names }: Box): Finding | undefined {
  if (tag !== 'img' || ICON_NAME.test(names) || Number(element.attribs.width || Number.NaN) <= LARGEST_ICON)
    return undefined;
  return IMAGE_ATTRIBUTES.map((name) =>
    refine(attributeFinding(element, name, 'selector'), (text) =>
      page.resolve(name.endsWith('set') ? text.split(/,? /)[0] : text),
    ),
  ).find(Boolean);
}

/** What `read` gives for the first box, within any of `boxes`, for which it gives something. */
export function firstWithin(
  boxes: readonly Box[],
  read: (box: Box) => Finding | undefined,
): Finding | undefined {
  for (const box of boxes) {
    const found = read(box) ?? firstWithin(box.children, read);
    if (found) return found;
  }
  return undefined;
}
