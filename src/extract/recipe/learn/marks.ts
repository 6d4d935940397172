import type { PageText } from '../../finder/index.js';
import { findLabel, hasColon, labelsIn } from '../labels.js';
import { isGroup, type RecipeField, type Template } from '../schema.js';
import { stableClasses, tagOf } from './steps.js';

const MARKS_KEPT = 10;

/** The classes and labels that all pages have in the same order, taken from all over them. */
export function learnTemplate(pages: PageText[], root: RecipeField): Template {
  const [first] = pages;
  if (!first) return { selectors: [], labels: [] };
  const classes = first.boxes.flatMap((box) =>
    stableClasses(box)
      .slice(0, 1)
      .map((name) => `${tagOf(box)}.${name}`),
  );
  const used = new Set(labelsUsedBy(root));
  const labels = first.runs
    .flatMap((run) => labelsIn(first, run).map((span) => first.read(span)))
    .filter((label) => used.has(label) || (pages.length > 1 && hasColon(label)));
  return {
    selectors: shared(classes, (selector) => pages.map((page) => page.select(selector)[0]?.index)),
    labels: shared(labels, (label) => pages.map((page) => findLabel(page, label)[0]?.start)),
  };
}

function shared(marks: string[], placesOf: (mark: string) => (number | undefined)[]): string[] {
  const kept: string[] = [];
  let reached: (number | undefined)[] = [];
  for (const mark of new Set(marks)) {
    const places = placesOf(mark);
    if (
      mark.length > 100 ||
      !places.every((place, page) => place !== undefined && place > (reached[page] ?? -1))
    )
      continue;
    kept.push(mark);
    reached = places;
  }
  const count = Math.min(kept.length, MARKS_KEPT);
  return Array.from(
    { length: count },
    (_, index) => kept[Math.floor((index * kept.length) / count)] as string,
  );
}

function labelsUsedBy(field: RecipeField): string[] {
  if (isGroup(field)) return Object.values(field.fields).flatMap(labelsUsedBy);
  return field.rules.flatMap(({ label, column }) => label ?? column ?? []);
}
