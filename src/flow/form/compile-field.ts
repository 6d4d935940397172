import type { SelectBy } from '../controls/index.js';
import type { Step } from '../language/step.js';
import { isSecretName } from '../runtime/secrets.js';
import { fillSelector } from '../templates/selector.js';
import { VALUE_PLACEHOLDER } from './common-schema.js';
import { type Compilation, listOf, retryOf } from './compilation.js';
import { formatDate } from './date-format.js';
import { parseDate } from './dates.js';
import type { Field } from './instruction-schema.js';
import { MAX_DEFAULT_WAIT_MS, OPTIONAL_WAIT_MS } from './limits.js';
import type { Entry, FieldStep } from './steps/field.js';
import type { Choice } from './steps/options.js';
import { flagOf, isTruthy, numberOf, textOf, textsOf } from './values.js';

/** An option selector that picks by words or by position needs no help from the value. */
const PICKS_ITS_OPTION = /\$\{value\}|:has-text|:text|\btext=|\bnth[=-]|:(first|last)-/;

/** Every other field is skipped for an empty text, as for null. */
const TAKES_EMPTY_TEXT = new Set(['text', 'textarea', 'iframe_field', 'dropdown', 'select']);

/** Where a list of instructions stands, and the name and budget of its page. */
export type Position = { path: string; page?: string; budgetMs: number };

/** Gives no step for a field that its value skips. */
export function compileField(
  field: Field,
  { path, page, budgetMs }: Position,
  compilation: Compilation,
): Step[] {
  const { type, data_key: key, selector } = field;
  const isTolerated = Boolean(field.optional) || !compilation.strict;
  if (!key && selector.includes(VALUE_PLACEHOLDER)) {
    const message = `holds ${VALUE_PLACEHOLDER}, but the field has no data_key. Add one.`;
    compilation.problems.push({ path: `${path}.selector`, message });
  }
  if (key && isTolerated && compilation.data && compilation.peek(key) === undefined) {
    return listOf({
      type: 'notice',
      path,
      code: 'data_missing',
      message: `Skipped: ${compilation.lackOf(key)}`,
    });
  }
  const value = key ? compilation.peek(key) : true;
  const entry = key
    ? compilation.take(key, `${path}.data_key`, (given) => entryOf(field, given))
    : entryOf(field, true);
  if (!entry) return [];
  if (entry.how === 'fill' && isSecretName(selector)) compilation.secrets.push(entry.text);

  const common = {
    path,
    name: key ? `${page}: ${key}` : page,
    selector: withValue(selector, value),
    iframeSelector: field.iframe_selector ?? undefined,
    timeout:
      field.field_visible_timeout_ms ??
      defaultWaitMs(budgetMs, isTolerated, field.retry_config?.max_attempts),
    optional: isTolerated,
    retry: retryOf(field.retry_config),
  };
  if (entry.how === 'upload') {
    if (!isTolerated) compilation.uploads.push(...entry.names);
    return listOf({
      ...common,
      type: 'uploadFile',
      filePath: entry.names,
      waitFor: field.post_click_delay_ms ?? undefined,
    });
  }
  const step: FieldStep = {
    ...common,
    type,
    words: /has-text\(\s*['"]\$\{value\}/.test(selector) ? String(value) : undefined,
    entry,
    verify: !field.skip_verification,
    force: field.force_click ?? false,
    pauseMs: field.post_click_delay_ms ?? 0,
  };
  return [step];
}

/** Leaves room in the page's budget to retry, to go on after a miss, or to say what was missed. */
export function defaultWaitMs(budgetMs: number, isTolerated: boolean, attempts = 1): number {
  const waitMs = isTolerated ? Math.min(OPTIONAL_WAIT_MS, budgetMs / 4) : (0.8 * budgetMs) / attempts;
  return Math.ceil(Math.min(waitMs, MAX_DEFAULT_WAIT_MS));
}

export function withValue(selector: string, value: unknown): string {
  return fillSelector(selector, () => value, /\$\{(value)\}/g);
}

function entryOf(field: Field, value: unknown): Entry | { how: 'upload'; names: string[] } | undefined {
  if (value === '' && !TAKES_EMPTY_TEXT.has(field.type)) return undefined;
  const namesChoice = field.selector.includes(VALUE_PLACEHOLDER);
  switch (field.type) {
    case 'dropdown':
    case 'select':
      return selectEntry(field.type_config ?? {}, value);
    case 'radio':
    case 'click_only':
      return (namesChoice ? textOf(value) : isTruthy(value)) ? { how: field.type } : undefined;
    case 'checkbox':
      return { how: 'check', checked: namesChoice ? value !== false : flagOf(value) };
    case 'slider':
      return { how: 'fill', text: String(numberOf(value)) };
    case 'file':
      return { how: 'upload', names: textsOf(value) };
    case 'date':
      return dateEntry(textOf(value), field.type_config?.format ?? undefined);
    case 'click_select':
      return value === false ? undefined : { how: 'open', choice: choiceOf(field.type_config, value) };
    case 'combobox':
      return comboboxEntry(field, value);
    default:
      return { how: 'fill', text: textOf(value) };
  }
}

function selectEntry(
  config: { select_by?: SelectBy | null; option_visible_timeout_ms?: number | null },
  value: unknown,
): Entry {
  const { select_by: by, option_visible_timeout_ms: timeoutMs } = config;
  return { how: 'select', wanted: textsOf(value), by: by ?? undefined, timeoutMs: timeoutMs ?? undefined };
}

function dateEntry(text: string, format: string | undefined): Entry {
  const date = parseDate(text);
  // A month that lacks the day which the format needs is refused now, not in the middle of the form.
  if (format) formatDate(date, format);
  return { how: 'date', date, format };
}

function comboboxEntry({ type_config: config }: Extract<Field, { type: 'combobox' }>, value: unknown): Entry {
  return {
    how: 'suggest',
    choice: choiceOf(config, value),
    keyDelayMs: config.type_delay_ms ?? 0,
    waitMs: config.wait_after_type_ms ?? 0,
    clear: config.clear_before_type ?? true,
    pressEnter: config.press_enter ?? false,
  };
}

function choiceOf(
  config: { option_selector: string; option_visible_timeout_ms?: number | null },
  value: unknown,
): Choice {
  return {
    text: textOf(value),
    selector: withValue(config.option_selector, value),
    isPicked: value === true || PICKS_ITS_OPTION.test(config.option_selector),
    timeoutMs: config.option_visible_timeout_ms ?? undefined,
  };
}
