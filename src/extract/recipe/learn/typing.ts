import { collapseSpaces } from '../../../content/index.js';
import { type Form, formsOf, type Occurrence, type Scalar } from '../../finder/index.js';
import { languageOf } from '../../language.js';
import { currencyMarkAt } from '../../values/index.js';
import { outlineOf } from '../convert.js';
import type { ValueField } from '../schema.js';
import { shapeOf } from '../shape.js';
import type { Sample } from './sample.js';

/** A sample of a single or multiple field, and where its first value stands. It wants nothing if `value` is empty. */
export type Target = Sample<Scalar[]> & { occurrences: Occurrence[] };

const MAX_OCCURRENCES = 16;

/** Settles what kind of value a field holds, and finds the examples' values in that form. */
export function typeField(samples: Sample<Scalar[]>[]): { field: ValueField; targets: Target[] } {
  const all = samples.map(({ finder, scope, value: [first] }) =>
    first === undefined ? [] : finder.find(first, scope),
  );
  const values = samples.flatMap(({ value }) => value);
  const reach = (form: Form): number => all.filter((found) => found.some((one) => one.form === form)).length;
  const [type = 'text'] = [...new Set(values.flatMap(formsOf))].sort((a, b) => reach(b) - reach(a));
  const targets = samples.map((sample, index) => ({
    ...sample,
    occurrences: (all[index] ?? []).filter(({ form }) => form === type).slice(0, MAX_OCCURRENCES),
  }));
  const field: ValueField = { type, rules: [] };
  if (type === 'number' || type === 'date' || type === 'currency') field.language = languageFor(targets);
  if (type === 'date' && values.every((value) => !/\d:\d/.test(String(value)))) field.dayOnly = true;
  if (type === 'text' && values.length > 0)
    field.shape = shapeOf(values.map((value) => collapseSpaces(String(value))));
  if (type === 'number')
    field.shape = shapeOf(targets.flatMap(outlinesOf).concat(reach(type) > 0 ? [] : '0'));
  return { field, targets };
}

/** The way that the examples were written counts for more than what the page declares. */
function languageFor(targets: Target[]): string {
  const shown = targets.flatMap(({ occurrences }) => occurrences.filter(({ markup }) => !markup).slice(0, 1));
  const declared = targets[0] && languageOf(targets[0].finder.page.document);
  const tag = /^[a-z]{2,3}(?:[-_][a-z]{2})?\b/i.exec(declared ?? '')?.[0];
  return shown.find(({ language }) => language)?.language ?? tag ?? 'en';
}

function outlinesOf({ finder: { page }, occurrences }: Target): string[] {
  const [first] = occurrences;
  if (!first) return [];
  const isPrice = occurrences.some((found) => currencyMarkAt(found.markup?.text ?? page.text, found));
  const whole = (first.markup?.text ?? page.text).slice(first.start, first.end).replace(/[.,]\d{1,2}$/, '');
  return [outlineOf(Number(whole.replace(/\D/g, '').slice(0, 15)), isPrice)];
}
