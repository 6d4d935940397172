import type { Visibility } from './visibility.js';

export type Selecting = ReturnType<typeof selecting>;

/** Proposes selectors for an element, from the most stable to its bare position. */
export function selecting({ lineage }: Visibility): {
  candidatesOf(element: Element, label: string): string[];
} {
  const TEST_IDS = ['data-testid', 'data-test-id', 'data-test', 'data-cy', 'data-qa'];
  /** Counters, hashes and frameworks' own ids, which change between builds or visits. */
  const GENERATED =
    /[:«]r\w*[:»]|^_r_|\d{4}|(?=[a-f]*\d[a-f]*\d)[\da-f]{6}|^(ember|mui|mat|react|radix|headlessui|downshift|ext|ng|cdk|v|uid)([-_].*)?\d|(?:^|[-_])(?=(?:[a-z]*\d){2})(?=\w*\d[a-z])[a-z\d]{5,}$/i;
  const ROLES: Record<string, string> = {
    a: 'link',
    button: 'button',
    select: 'combobox',
    textarea: 'textbox',
    checkbox: 'checkbox',
    radio: 'radio',
    range: 'slider',
    number: 'spinbutton',
    search: 'searchbox',
    submit: 'button',
  };

  function quoted(text: string): string {
    return `'${text.replace(/['\\]/g, '\\$&').replace(/\s/g, ' ')}'`;
  }

  function withAttributes(element: Element, ...names: string[]): string[] {
    const values = names.map((name) => element.getAttribute(name) ?? '');
    if (values.some((value) => value === '' || value.length > 100)) return [];
    return [element.localName + names.map((name, at) => `[${name}=${quoted(values[at] ?? '')}]`).join('')];
  }

  function byId({ id }: Element): string[] {
    if (!id || GENERATED.test(id)) return [];
    return [/^[a-z][\w-]*$/i.test(id) ? `#${id}` : `[id=${quoted(id)}]`];
  }

  function byIdentity(element: Element): string[] {
    const isNamed = !/[\da-f]{12}/i.test(element.getAttribute('name') ?? '');
    const choice = isNamed && element.matches('input[type="radio"], input[type="checkbox"], button');
    const byValue = choice ? withAttributes(element, 'name', 'value') : [];
    return [
      ...(element.matches('[type="radio"]') ? byValue : []),
      ...TEST_IDS.flatMap((name) => withAttributes(element, name)),
      ...(isNamed ? withAttributes(element, 'name') : []),
      ...byValue,
      ...byId(element),
      ...withAttributes(element, 'aria-label'),
    ];
  }

  function byWords(element: Element, label: string): string[] {
    const kind = element instanceof HTMLInputElement ? element.type : element.localName;
    const role = element.getAttribute('role') ?? ROLES[kind] ?? 'textbox';
    const isField = element.matches('input, select, textarea');
    const showsValue = element.matches(
      '[role="combobox"], [aria-haspopup="listbox"], [contenteditable], iframe',
    );
    const hasText = `:has-text(${quoted(label)})`;
    return [
      ...['href', 'placeholder', 'title', 'src'].flatMap((name) => withAttributes(element, name)),
      ...(label && element.matches('a, button') && !showsValue ? [element.localName + hasText] : []),
      ...(label ? [`role=${role}[name=${quoted(label)}]`] : []),
      ...(label && isField ? [`label${hasText} ${element.localName}`] : []),
      ...(label && !isField && !showsValue ? [`${element.localName}:text-is(${quoted(label)})`] : []),
      ...['type', 'role'].flatMap((name) => withAttributes(element, name)),
    ];
  }

  function positionOf(element: Element): string {
    const twins = [...(element.parentNode?.children ?? [])].filter(
      (other) => other.localName === element.localName,
    );
    const tag = CSS.escape(element.localName);
    return twins.length > 1 ? `${tag}:nth-of-type(${twins.indexOf(element) + 1})` : tag;
  }

  function candidatesOf(element: Element, label: string): string[] {
    const line = lineage(element);
    const anchorAt = line.findIndex((other, at) => at > 0 && byIdentity(other).length > 0);
    const anchor = line[anchorAt] && byIdentity(line[anchorAt])[0];
    const pathTo = (end?: number): string => line.slice(0, end).reverse().map(positionOf).join(' > ');
    const own = [...byIdentity(element), ...byWords(element, label)];
    const anchored = anchor
      ? [
          ...own.map((selector) => `${anchor} ${selector.startsWith('role=') ? '>> ' : ''}${selector}`),
          `${anchor} > ${pathTo(anchorAt)}`,
        ]
      : [];
    return [...new Set([...own, ...anchored]), pathTo(-1) || 'html'];
  }

  return { candidatesOf };
}
