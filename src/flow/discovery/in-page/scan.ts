import type { Describing, Description } from './describing.js';
import type { Labelling } from './labelling.js';
import type { Selecting } from './selecting.js';
import type { Visibility } from './visibility.js';

/** A radio button carries its group, which is put together once each button has a selector. */
export type Sighting = {
  description: Description;
  candidates: string[];
  radio?: { group: number; groupLabel: string; value: string | undefined };
};

/** `elements[n]` is the element of `sightings[n]`. */
export type Scan = { elements: Element[]; sightings: Sighting[]; omitted: number };

type Tools = { visibility: Visibility; labelling: Labelling; selecting: Selecting; describing: Describing };

/** Finds what a person can use, in open shadow DOM too. */
export function scan(tools: Tools & { maxControls: number; maxLinks: number }): Scan {
  const { visibility, labelling, selecting, describing, maxControls, maxLinks } = tools;
  const TRAP_LABEL =
    /^(please )?(leave (this|it)( field)? (blank|empty)|do(n't| not) fill (this|it)( field)?( in| out)?)\W*$|if you('re| are) (a )?human/i;
  const forms: unknown[] = [];
  const groups: unknown[] = [];

  function descendantsOf(root: ParentNode): Element[] {
    return [...root.querySelectorAll('*')].flatMap((element) =>
      element.shadowRoot ? [element, ...descendantsOf(element.shadowRoot)] : element,
    );
  }

  function numberIn<T>(known: T[], item: T): number {
    return known.indexOf(item) + 1 || known.push(item);
  }

  function sight(element: Element, description: Description): Sighting {
    const line = visibility.lineage(element);
    const owner =
      (element as Partial<HTMLInputElement>).form ?? line.find((other) => other.localName === 'form');
    const form = owner && description.kind !== 'link' ? numberIn(forms, owner) : undefined;
    const inBanner = line.some((other) => window.__gannet.isConsentDialog(other)) || undefined;
    const candidates = selecting.candidatesOf(element, description.label);
    const sighting = { description: { ...description, form, inBanner }, candidates };
    if (description.kind !== 'radio_group') return sighting;

    const holder = element.closest('[role="radiogroup"], fieldset') ?? element.parentElement;
    const key = description.name ? `${form} ${description.name}` : holder;
    const value = element.getAttribute('value') ?? undefined;
    return {
      ...sighting,
      radio: { group: numberIn(groups, key), groupLabel: labelling.groupLabelOf(element), value },
    };
  }

  const room = { link: maxLinks, control: maxControls };
  const found: Scan = { elements: [], sightings: [], omitted: 0 };
  for (const element of descendantsOf(document)) {
    const nature = describing.natureOf(element);
    if (!nature || !visibility.isUsable(element)) continue;
    if (room[nature.kind === 'link' ? 'link' : 'control']-- <= 0) {
      found.omitted++;
      continue;
    }
    const description = describing.describe(element, nature);
    if (TRAP_LABEL.test(description.label) && !description.required) continue;
    found.elements.push(element);
    found.sightings.push(sight(element, description));
  }
  return found;
}
