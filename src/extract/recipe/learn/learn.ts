import type { HtmlDocument } from '../../../content/index.js';
import { PageText, ValueFinder } from '../../finder/index.js';
import { readPage } from '../reader.js';
import { RECIPE_FORMAT, type Recipe } from '../schema.js';
import { type Difference, differences } from './differences.js';
import { learnGroup } from './group-field.js';
import { learnTemplate } from './marks.js';
import { scalarsOf } from './sample.js';

/** A page, and the values wanted from it: an object, or the first few objects of a list. */
export type Example = { document: HtmlDocument; data: unknown };

export type LearnProblem = {
  /** `value_not_found`: it is not on its page. `value_mismatch`: it is, but the recipe reads something else. */
  code: 'value_not_found' | 'value_mismatch' | 'field_ambiguous';
  /** A JSON Pointer into the example's data; for `field_ambiguous`, the field's keys joined by dots. */
  field: string;
  /** The example's place in the list, from 0. */
  example?: number;
  message: string;
};

/** How a recipe did on its own examples. `ok` means that it gives every value back. */
export type LearnReport = { ok: boolean; values: number; matched: number; problems: LearnProblem[] };

export type Learning = { recipe: Recipe; report: LearnReport };

/** Learns a recipe from pages of one template, and checks it against them. */
export function learnRecipe(examples: Example[]): Learning {
  const samples = examples.map(({ document, data }) => {
    const finder = ValueFinder.of(document);
    return { finder, scope: finder.page.scope, value: data };
  });
  const { field, doubts } = learnGroup(samples, '');
  const template = learnTemplate(
    samples.map(({ finder }) => finder.page),
    field,
  );
  const recipe = tidy({ format: RECIPE_FORMAT, version: 1, ...field, template });

  const faults = examples.flatMap(({ document, data }, example) =>
    differences(data, readPage(PageText.of(document), recipe, 'trusting').data).map((difference) => ({
      difference,
      problem: problemOf(difference, document, example),
    })),
  );
  const values = examples.flatMap(({ data }) => scalarsOf(data)).length;
  const problems: LearnProblem[] = [
    ...faults.map(({ problem }) => problem),
    ...doubts.map(({ name, reason }) => ({
      code: 'field_ambiguous' as const,
      field: name,
      message: `"${name}" is ambiguous: ${reason}`,
    })),
  ];
  const matched = values - faults.filter(({ difference }) => difference.expected !== null).length;
  return { recipe, report: { ok: faults.length === 0, values, matched, problems } };
}

function problemOf(
  { pointer, expected, read }: Difference,
  document: HtmlDocument,
  example: number,
): LearnProblem {
  const subject = `Example ${example + 1}, ${pointer}`;
  const show = (value: unknown): string => JSON.stringify(value).slice(0, 80);
  if (expected !== null && ValueFinder.of(document).find(expected).length === 0) {
    const message = `${subject}: ${show(expected)} is not on the page. Copy it as the page has it, or give null.`;
    return { code: 'value_not_found', field: pointer, example, message };
  }
  const message = `${subject}: the recipe reads ${show(read)}, not ${show(expected)}. Check that the examples share a template and mean the same thing.`;
  return { code: 'value_mismatch', field: pointer, example, message };
}

/** Drops what is unset or empty, so that the file shows only what matters. */
export function tidy(recipe: Recipe): Recipe {
  const isEmpty = (key: string, value: unknown): boolean =>
    (key === 'spares' || key === 'knownNames') && Array.isArray(value) && value.length === 0;
  return JSON.parse(JSON.stringify(recipe, (key, value) => (isEmpty(key, value) ? undefined : value)));
}
