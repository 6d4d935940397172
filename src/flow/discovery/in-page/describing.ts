import type { DiscoveredElement, DiscoveredOption } from '../report.js';
import type { Labelling } from './labelling.js';

export type Describing = ReturnType<typeof describing>;
export type Description = Omit<DiscoveredElement, 'selector'>;

type Nature = Pick<DiscoveredElement, 'kind' | 'fieldType'>;

/** Says what an element is, and what it accepts. */
export function describing({ tidy, labelOf }: Labelling): {
  natureOf(element: Element): Nature | undefined;
  describe(element: Element, nature: Nature): Description;
} {
  const BUTTONS = 'button, input:is([type="submit"], [type="button"], [type="reset"], [type="image"])';
  const DATE_FORMAT = /\b((DD|TT|JJ|MM|YYYY|JJJJ|AAAA)([./-](DD|TT|MM|YYYY|JJJJ|AAAA|YY|JJ)){1,2})\b/i;
  /** The first row that matches decides. */
  const NATURES: [selector: string, kind: Nature['kind'], fieldType?: Nature['fieldType']][] = [
    ['iframe', 'frame'],
    ['select', 'select', 'dropdown'],
    ['input[type="radio"], [role="radio"]', 'radio_group', 'radio'],
    ['input[type="checkbox"]', 'checkbox', 'checkbox'],
    ['input[type="file"]', 'file', 'file'],
    ['input[type="range"]', 'slider', 'slider'],
    ['input:is([type="date"], [type="month"], [type="datetime-local"])', 'date', 'date'],
    ['input:is([role="combobox"], [aria-autocomplete]):not([readonly], [list])', 'custom', 'combobox'],
    [
      '[role="combobox"]:not([list], :has(input)), [aria-haspopup="listbox"]:not(:has(input))',
      'custom',
      'click_select',
    ],
    ['[role="checkbox"], [role="switch"]', 'custom', 'checkbox'],
    ['[role="slider"]', 'custom', 'slider'],
    [`${BUTTONS}, [role="button"], summary`, 'button', 'click_only'],
    ['input:not([type="hidden"])', 'input', 'text'],
    ['textarea', 'textarea', 'textarea'],
    ['[contenteditable]:not([contenteditable="false"])', 'custom', 'textarea'],
    ['a[href], [role="link"]', 'link', 'click_only'],
    [
      '[role="tab"], [role="menuitem"], [onclick]:not(body, form, label, :has(a, button, input))',
      'custom',
      'click_only',
    ],
  ];

  function natureOf(element: Element): Nature | undefined {
    const [, kind, fieldType] = NATURES.find(([selector]) => element.matches(selector)) ?? [];
    return kind && { kind, fieldType };
  }

  function dateFormatOf(element: Element, label: string): string | undefined {
    const hints = ['placeholder', 'data-date-format', 'title'].map((name) => element.getAttribute(name));
    return DATE_FORMAT.exec([...hints, label].join(' '))?.[1]
      ?.toUpperCase()
      .replace(/JJJJ|AAAA/, 'YYYY')
      .replace(/^JJ|TT/, 'DD')
      .replace('JJ', 'YY');
  }

  function optionsOf(element: Element): DiscoveredOption[] | undefined {
    if (element instanceof HTMLSelectElement) {
      return [...element.options]
        .filter((option) => !option.matches(':disabled, [hidden]'))
        .map(({ label, value }) => ({ label, value: value === label ? undefined : value }));
    }
    const listId = element.getAttribute('aria-controls') ?? element.getAttribute('aria-owns') ?? '';
    const list = (element.getRootNode() as Document | ShadowRoot).getElementById(listId);
    const options = [...(list?.querySelectorAll('[role="option"]') ?? [])];
    return options.length > 0 ? options.map((option) => ({ label: tidy(option.textContent) })) : undefined;
  }

  function typeOf(element: Element): string | undefined {
    if (!(element instanceof HTMLInputElement || element instanceof HTMLButtonElement)) return undefined;
    if (element.type === 'submit' || element.type === 'image') return element.form ? 'submit' : undefined;
    return /^(text|button|checkbox|radio|file|range)$/.test(element.type) ? undefined : element.type;
  }

  function describe(element: Element, nature: Nature): Description {
    const label = labelOf(element);
    const text = (name: string): string | undefined => element.getAttribute(name) || undefined;
    const count = (name: string): number | undefined => Number(text(name)) || undefined;
    const flag = (selector: string): true | undefined => element.matches(selector) || undefined;
    const format = nature.kind === 'input' ? dateFormatOf(element, label) : undefined;
    const placeholder = tidy(text('placeholder'));
    return {
      kind: format ? 'date' : nature.kind,
      label,
      fieldType: format ? 'date' : nature.fieldType,
      name: text('name'),
      type: typeOf(element),
      required: flag('[required], [aria-required="true"]'),
      disabled: flag(':disabled, [aria-disabled="true"], [readonly]:not([role="combobox"], [aria-haspopup])'),
      checked: flag(':checked, [aria-checked="true"]'),
      multiple: flag('[multiple]'),
      placeholder: placeholder && placeholder !== label ? placeholder : undefined,
      pattern: text('pattern'),
      min: text('min') ?? text('aria-valuemin'),
      max: text('max') ?? text('aria-valuemax'),
      minLength: count('minlength'),
      maxLength: count('maxlength'),
      accept: text('accept'),
      format,
      href: tidy(text('href') ?? (nature.kind === 'frame' ? text('src') : '')) || undefined,
      options: optionsOf(element),
    };
  }

  return { natureOf, describe };
}
