import type { PageText } from '../finder/index.js';
import { findLabel } from './labels.js';
import type { Template } from './schema.js';

/** Ordinary pages leave out some blocks, and more of their labelled rows. */
const MAX_SELECTORS_LOST = 0.4;
const MAX_LABELS_LOST = 0.8;
const MIN_MARKS = 3;

export type Comparison = { isRedesigned: boolean; isReordered: boolean };

/** Compares a page with what all of a recipe's examples had. */
export function compareTemplate(page: PageText, template: Template | undefined): Comparison {
  const selectors = (template?.selectors ?? []).map((selector) => page.select(selector)[0]?.index);
  const labels = (template?.labels ?? []).map((label) => findLabel(page, label)[0]?.start);
  return {
    isRedesigned: shareLost(selectors) > MAX_SELECTORS_LOST || shareLost(labels) > MAX_LABELS_LOST,
    isReordered: !isInOrder(selectors) || !isInOrder(labels),
  };
}

function shareLost(places: (number | undefined)[]): number {
  return places.length < MIN_MARKS ? 0 : places.filter((place) => place === undefined).length / places.length;
}

function isInOrder(places: (number | undefined)[]): boolean {
  const present = places.filter((place) => place !== undefined);
  return present.every((place, index) => place >= (present[index - 1] ?? 0));
}
