export type Labelling = ReturnType<typeof labelling>;

/** Finds the words by which a person knows a control. */
export function labelling(maxLength: number): {
  tidy(text: string | null | undefined): string;
  labelOf(element: Element): string;
  groupLabelOf(member: Element): string;
} {
  const CONTROLS = 'input:not([type="hidden"]), select, textarea, button, [role="combobox"], [role="radio"]';

  function tidy(text: string | null | undefined): string {
    return (text ?? '')
      .replace(/\s+/g, ' ')
      .replace(/[\s*:]+$/, '')
      .trim()
      .slice(0, maxLength);
  }

  /** A label may wrap its control, whose options or contents are no part of the label. */
  function wordsOf(node: Node): string {
    if (node instanceof Text) return node.data;
    if (!(node instanceof Element) || node.matches('select, textarea, script, style, [role="listbox"]'))
      return '';
    const children =
      node instanceof HTMLSlotElement ? node.assignedNodes({ flatten: true }) : [...node.childNodes];
    const words = node.getAttribute('alt') ?? children.map(wordsOf).join('');
    return node.matches('br, img') || getComputedStyle(node).display !== 'inline' ? ` ${words} ` : words;
  }

  function ariaLabelOf(element: Element): string {
    const root = element.getRootNode() as Document | ShadowRoot;
    const ids = element.getAttribute('aria-labelledby')?.split(/\s+/) ?? [];
    const named = ids.flatMap((id) => root.getElementById(id) ?? []).map(wordsOf);
    return tidy(named.join(' ')) || tidy(element.getAttribute('aria-label'));
  }

  /** The nearest words on one side, with no other control between. */
  function wordsBeside(element: Element, side: 'previousSibling' | 'nextSibling', levels = 3): string {
    for (let node = element[side]; node; node = node[side]) {
      if (node instanceof Element && (node.matches(CONTROLS) || node.querySelector(CONTROLS))) return '';
      const words = tidy(wordsOf(node));
      if (words) return words;
    }
    const parent = element.parentElement;
    return parent && levels > 0 && !parent.matches('form, body') ? wordsBeside(parent, side, levels - 1) : '';
  }

  function ownWordsOf(element: Element): string {
    if (element instanceof HTMLInputElement) {
      if (element.matches('[type="radio"], [type="checkbox"]')) return wordsBeside(element, 'nextSibling', 0);
      const isButton = /^(submit|button|reset|image)$/.test(element.type);
      return isButton ? tidy(element.value || element.alt || element.type) : '';
    }
    const holdsValue = element.matches('select, textarea, iframe, [contenteditable], [role="combobox"]');
    return holdsValue ? '' : tidy(wordsOf(element));
  }

  function labelOf(element: Element): string {
    const [label] = (element as Partial<HTMLInputElement>).labels ?? [];
    const attribute = (name: string): string => tidy(element.getAttribute(name));
    return (
      ariaLabelOf(element) ||
      (label && tidy(wordsOf(label))) ||
      ownWordsOf(element) ||
      attribute('title') ||
      attribute('placeholder') ||
      (element.matches('a, button, iframe') ? '' : wordsBeside(element, 'previousSibling')) ||
      attribute('name')
    );
  }

  function groupLabelOf(first: Element): string {
    const group = first.closest('fieldset, [role="radiogroup"], [role="group"]');
    const legend = group?.querySelector('legend');
    return (
      (group && ariaLabelOf(group)) ||
      (legend && tidy(wordsOf(legend))) ||
      wordsBeside(first.closest('label') ?? first, 'previousSibling') ||
      tidy(first.getAttribute('name'))
    );
  }

  return { tidy, labelOf, groupLabelOf };
}
