import type { HtmlDocument } from '../../../content/index.js';
import { MAX_FALLBACKS, MAX_ITEMS_LEARNED } from '../../limits.js';
import { isGroup, type Recipe, type RecipeField } from '../schema.js';
import { widen } from '../shape.js';
import { learnRecipe, tidy } from './learn.js';

/** The next version of a recipe, learned from the values found again on a redesigned page. */
export function mendRecipe(document: HtmlDocument, old: Recipe, data: unknown): Recipe | undefined {
  const { recipe, report } = learnRecipe([{ document, data: asExample(data) }]);
  return report.ok
    ? tidy({ ...recipe, ...merge(old, recipe), version: old.version + 1, template: recipe.template })
    : undefined;
}

/** A value that was not found again may still be on the page, so it is left out rather than called absent. */
function asExample(data: unknown): unknown {
  if (Array.isArray(data))
    return data.length > 0 ? data.slice(0, MAX_ITEMS_LEARNED).map(asExample) : undefined;
  if (typeof data !== 'object' || data === null) return data ?? undefined;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, asExample(value)]));
}

/** New rules where there are any. What several examples taught about the values is kept. */
function merge(old: RecipeField, fresh: RecipeField | undefined): RecipeField {
  if (isGroup(old)) {
    if (!fresh || !isGroup(fresh)) return old;
    const fields = Object.entries(old.fields).map(([key, field]) => [key, merge(field, fresh.fields[key])]);
    return { ...fresh, optional: old.optional, fields: Object.fromEntries(fields) };
  }
  if (!fresh || isGroup(fresh) || fresh.rules.length === 0) return old;
  // Labels outlive redesigns, and one page cannot show all that the examples had.
  const labelled = old.rules.filter(
    ({ label, selector }) => label && !selector && !fresh.rules.some((rule) => rule.label === label),
  );
  const isSameType = old.type === fresh.type;
  return {
    ...fresh,
    optional: old.optional,
    language: isSameType ? old.language : fresh.language,
    rules: [...fresh.rules, ...labelled].slice(0, MAX_FALLBACKS),
    shape: isSameType && old.shape && fresh.shape ? widen(old.shape, fresh.shape) : fresh.shape,
  };
}
