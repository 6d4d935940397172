import { VALUE_PLACEHOLDER } from '../form/common-schema.js';
import type { Sighting } from './in-page/scan.js';
import type { DiscoveredElement } from './report.js';

export type Located = { element: DiscoveredElement; radio: Sighting['radio'] };

/** Replaces the radio buttons of each group by one element, in the place of the first. */
export function groupRadios(located: Located[]): DiscoveredElement[] {
  return located.flatMap((item) => {
    if (!item.radio) return item.element;
    const members = located.filter((other) => other.radio?.group === item.radio?.group);
    return members[0] === item ? groupOf(item, members) : [];
  });
}

function groupOf(first: Located, members: Located[]): DiscoveredElement {
  const { fieldType, name, form, inBanner } = first.element;
  const shared = sharedSelector(members);
  const enabled = members.filter(({ element }) => !element.disabled);
  return {
    kind: 'radio_group',
    label: first.radio?.groupLabel ?? '',
    selector: shared ?? first.element.selector,
    fieldType,
    name,
    form,
    inBanner,
    required: members.some(({ element }) => element.required) || undefined,
    disabled: enabled.length === 0 || undefined,
    options: (enabled.length > 0 ? enabled : members).map(({ element: { label, selector }, radio }) => ({
      label,
      value: radio?.value === label ? undefined : radio?.value,
      selector: shared ? undefined : selector,
    })),
  };
}

/** One selector for all, where theirs differ only in the value. */
function sharedSelector(members: Located[]): string | undefined {
  const templates = members.map(({ element: { selector, label }, radio }) => {
    const ending = `='${(radio?.value ?? label).replace(/['\\]/g, '\\$&')}']`;
    return selector.endsWith(ending)
      ? `${selector.slice(0, -ending.length)}='${VALUE_PLACEHOLDER}']`
      : undefined;
  });
  return new Set(templates).size === 1 ? templates[0] : undefined;
}
