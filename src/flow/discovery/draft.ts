import { VALUE_PLACEHOLDER } from '../form/common-schema.js';
import { ACCEPT_WORDS, bestAcceptance } from '../form/consent-words.js';
import { DEFAULT_PAGE_TIMEOUT_MS } from '../form/limits.js';
import type { DiscoveredElement, DiscoveryReport, Draft } from './report.js';
import { sampleDate, sampleNumber, sampleText } from './samples.js';
import type { DiscoverOptions } from './schema.js';

const MAX_KEY_LENGTH = 40;
const FORWARD =
  /submit|send|save|continue|next|sign ?(in|up)|log ?in|register|search|apply|confirm|order|book|quote|calculate|weiter|senden|envoyer|enviar/i;
const BACKWARD = /back|cancel|reset|previous|clear|delete|remove|draft|zurück|abbrechen/i;

/** The name that a draft's data gives to the file for an upload that the form requires. */
export const SAMPLE_UPLOAD = 'sample-upload.txt';

/** A field that still lacks its key. */
type Entry = { name: string; field: Record<string, unknown>; sample: unknown };

/** Drafts instructions and data that fill in and submit the main form of a page. */
export function draftInstructions(
  report: DiscoveryReport,
  options: Pick<DiscoverOptions, 'cookieConsent'> = {},
): Draft {
  const form = mainForm(report.elements.filter((element) => !element.inBanner));
  const inputs = form.filter(takesValue);
  const data: Record<string, unknown> = {};
  const fields = inputs.flatMap(entriesOf).map(({ name, field, sample }) => {
    const key = freeKey(name, data);
    data[key] = sample;
    return { ...field, data_key: key };
  });
  const submit = submitButton(form);
  const consent = options.cookieConsent ?? consentOf(report.elements);
  const [first] = inputs;
  const step = {
    name: 'form',
    wait_for: first ? pageMark(inputs, first) : 'body',
    timeout_ms: DEFAULT_PAGE_TIMEOUT_MS,
    fields,
    next_action: submit ? { type: 'click', ...targetOf(submit) } : { type: 'noop' },
  };
  const instructions = {
    url: report.url,
    browser_config: { browser_type: 'chromium', viewport_width: 1280, viewport_height: 800 },
    ...(consent && { cookie_consent: consent }),
    steps: [step],
    final_page: { wait_for: 'body', timeout_ms: DEFAULT_PAGE_TIMEOUT_MS },
  };
  return { instructions, data, notes: notesOn(data, submit) };
}

function takesValue({ fieldType }: DiscoveredElement): boolean {
  return fieldType !== undefined && fieldType !== 'click_only';
}

/** The form with the most fields, counting controls outside any form as one more. */
function mainForm(elements: DiscoveredElement[]): DiscoveredElement[] {
  const keyOf = ({ frame, form }: DiscoveredElement): string => `${frame} ${form}`;
  const weightOf = (form: DiscoveredElement[]): number =>
    form.filter((element) => takesValue(element) && element.type !== 'search').length +
    (form.some(takesValue) ? 0.5 : 0);
  const forms = [...new Set(elements.map(keyOf))].map((key) =>
    elements.filter((element) => keyOf(element) === key),
  );
  const [main = []] = forms.sort((a, b) => weightOf(b) - weightOf(a));
  if (main.some((element) => element.kind === 'button')) return main;
  const outside = elements.filter(
    (element) => element.form === undefined && element.frame === main[0]?.frame,
  );
  return elements.filter(
    (element) => main.includes(element) || (outside.includes(element) && !takesValue(element)),
  );
}

function submitButton(form: DiscoveredElement[]): DiscoveredElement | undefined {
  const lastField = form.findLastIndex(takesValue);
  const scoreOf = (button: DiscoveredElement): number =>
    (button.type === 'submit' ? 2 : 0) +
    (FORWARD.test(button.label) ? 2 : 0) +
    (form.indexOf(button) > lastField ? 3 : 0);
  const [best] = form
    .filter(({ kind, label }) => kind === 'button' || (kind === 'link' && FORWARD.test(label)))
    .filter((button) => button.type !== 'reset' && !BACKWARD.test(button.label) && scoreOf(button) > 0)
    .sort((a, b) => scoreOf(b) - scoreOf(a));
  return lastField < 0 ? undefined : best;
}

function consentOf(elements: DiscoveredElement[]): DiscoverOptions['cookieConsent'] {
  const buttons = elements.filter((element) => element.inBanner && !element.frame && !takesValue(element));
  const labels = buttons.map((button) => button.label);
  const selector = buttons[bestAcceptance(labels, ACCEPT_WORDS)]?.selector;
  return selector ? { banner_selector: selector, accept_selector: selector } : undefined;
}

/** Boxes and uploads make poor marks, since their real inputs are often invisible. */
function pageMark(inputs: DiscoveredElement[], first: DiscoveredElement): string {
  if (first.frame) return first.frame;
  return inputs.find(({ kind }) => !['radio_group', 'checkbox', 'file'].includes(kind))?.selector ?? 'body';
}

function targetOf({ selector, frame }: DiscoveredElement): Record<string, unknown> {
  return { selector, ...(frame && { iframe_selector: frame }) };
}

function entriesOf(element: DiscoveredElement): Entry[] {
  const { fieldType: type, kind, selector, label, options = [] } = element;
  const isOwnName = element.name && kind !== 'checkbox' && /^[a-z][a-z_-]+\d?$/i.test(element.name);
  const name = (isOwnName && element.name) || label || element.name || kind;
  if (kind === 'radio_group' && !selector.includes(VALUE_PLACEHOLDER)) {
    return options.map((option, index) => ({
      name: `${name} ${option.label}`,
      field: { type, ...targetOf(element), selector: option.selector },
      sample: index === 0 && !element.disabled ? true : null,
    }));
  }
  const config = configOf(element);
  const field = { type, ...targetOf(element), ...(config && { type_config: config }) };
  return [{ name, field, sample: element.disabled ? null : sampleOf(element) }];
}

function configOf({ fieldType, format }: DiscoveredElement): Record<string, unknown> | undefined {
  if (fieldType === 'combobox' || fieldType === 'click_select') return { option_selector: "[role='option']" };
  return format ? { format } : undefined;
}

function sampleOf(element: DiscoveredElement): unknown {
  const option = element.options?.find(({ label, value }) => (value ?? label) !== '');
  switch (element.fieldType) {
    case 'radio':
      return option?.value ?? option?.label ?? null;
    case 'dropdown':
    case 'combobox':
    case 'click_select':
      return option?.label || (option?.value ?? null);
    case 'checkbox':
      return Boolean(element.required || element.checked);
    case 'date':
      return sampleDate(element);
    case 'slider':
      return sampleNumber(element);
    case 'file':
      return element.required ? SAMPLE_UPLOAD : null;
    default:
      return sampleText(element);
  }
}

function freeKey(name: string, taken: Record<string, unknown>): string {
  const words = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['field'];
  const base = words.join('_').slice(0, MAX_KEY_LENGTH);
  let key = base;
  for (let copy = 2; key in taken; copy++) key = `${base}_${copy}`;
  return key;
}

function notesOn(data: Record<string, unknown>, submit: DiscoveredElement | undefined): string[] {
  if (Object.keys(data).length === 0)
    return ['The page shows no fields. If they come later, wait for one of them.'];
  const unknown = Object.keys(data).filter((key) => data[key] === null);
  return [
    submit
      ? `Running the draft clicks "${submit.label}", so replace the made-up data first.`
      : 'No button seems to submit the form. Give the step a next_action.',
    'Set final_page.wait_for to something that shows only on success.',
    ...(unknown.length > 0 ? [`These are null, and so skipped: ${unknown.join(', ')}.`] : []),
  ];
}
