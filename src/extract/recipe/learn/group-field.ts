import { isRecord } from '../../../core/index.js';
import { itemsOf } from '../items.js';
import { readPage } from '../reader.js';
import type { GroupField, Items, RecipeField } from '../schema.js';
import { differences, memberOf } from './differences.js';
import { type ItemsTrial, type ListSample, searchItems } from './item-search.js';
import { isBlank, type Sample, scalarsOf } from './sample.js';
import { usesNames } from './selectors.js';
import { learnValue } from './value-field.js';

/** Why the examples left a field's meaning open. `name` is its keys from the top, such as `offers.price`. */
export type Doubt = { name: string; reason: string };

export type Learned<Field = RecipeField> = { field: Field; doubts: Doubt[] };

const ITEM_TRIALS_FINISHED = 4;
const MAX_ITEM_SAMPLES = 15;

/** Learns an object, or a list of objects. */
export function learnGroup(samples: Sample[], key: string): Learned<GroupField> {
  if (!samples.some(({ value }) => Array.isArray(value))) return learnObject(samples);
  return learnList(
    samples.map((sample) => ({ ...sample, value: [sample.value].flat().filter(isRecord) })),
    key,
  );
}

function learnField(all: Sample[], key: string): Learned {
  // An example that leaves a key out says nothing of its value; null says that there is none.
  const samples = all.filter(({ value }) => value !== undefined);
  const optional = all.some(({ value }) => scalarsOf(value).length === 0) || undefined;
  if (samples.some(({ value }) => [value].flat().some(isRecord))) {
    const { field, doubts } = learnGroup(samples, key);
    return { field: { optional, ...field }, doubts };
  }
  const multiple = samples.some(({ value }) => Array.isArray(value));
  const { field, doubt } = learnValue(
    samples.map((sample) => ({ ...sample, value: scalarsOf(sample.value) })),
    key,
    multiple,
  );
  return { field: { ...field, optional }, doubts: doubt ? [{ name: '', reason: doubt }] : [] };
}

function learnObject(samples: Sample[]): Learned<GroupField> {
  const keys = new Set(samples.flatMap(({ value }) => (isRecord(value) ? Object.keys(value) : [])));
  const members = [...keys].map((key) => {
    const own = samples.map((sample) => ({
      ...sample,
      value: isBlank(sample.value) ? null : memberOf(sample.value, key),
    }));
    return { key, ...learnField(own, key) };
  });
  return {
    field: { fields: Object.fromEntries(members.map(({ key, field }) => [key, field])) },
    doubts: members.flatMap(({ key, doubts }) =>
      doubts.map(({ name, reason }) => ({ name: name ? `${key}.${name}` : key, reason })),
    ),
  };
}

/** Learns the fields within each promising kind of item, until the examples come back whole. */
function learnList(samples: ListSample[], key: string): Learned<GroupField> {
  const trials = searchItems(samples, key);
  const distinct = trials.filter(
    (trial, index) => trials.findIndex((other) => findsSame(trial, other)) === index,
  );
  let best: (Learned<GroupField> & { faults: number }) | undefined;
  for (const trial of distinct.slice(0, ITEM_TRIALS_FINISHED)) {
    const {
      field: { fields },
      doubts,
    } = learnObject(itemSamples(trial, samples));
    const spareItems = usesNames(trial.items.selector) ? spareFor(trial, trials, samples) : undefined;
    for (const skip of new Set([0, ...trial.leading])) {
      const field = {
        items: { ...trial.items, skip: skip || undefined },
        spareItems: spareItems && { ...spareItems, skip: skip || undefined },
        fields,
      };
      const faults = samples.flatMap(({ finder, scope, value }) =>
        differences(value, readPage(finder.page, field, 'trusting', scope).data),
      ).length;
      if (!best || faults < best.faults) best = { field, doubts, faults };
    }
    if (best?.faults === 0) break;
  }
  return best ?? { field: { items: { selector: ':not(*)' }, fields: {} }, doubts: [] };
}

/** Takes the examples' first items in turn, so that every page has its say. */
function itemSamples({ aligned }: ItemsTrial, samples: ListSample[]): Sample[] {
  return samples
    .flatMap(({ finder, value }, page) =>
      (aligned[page] ?? []).map((scope, rank) => ({ finder, scope, value: value[rank], rank })),
    )
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_ITEM_SAMPLES);
}

function findsSame(a: ItemsTrial, b: ItemsTrial): boolean {
  return (
    a.items.extend === b.items.extend &&
    a.aligned.flat()[0]?.index === b.aligned.flat()[0]?.index &&
    a.leading[0] === b.leading[0]
  );
}

/** A selector with no class or id that finds the very same items. */
function spareFor(chosen: ItemsTrial, trials: ItemsTrial[], samples: ListSample[]): Items | undefined {
  const found = (items: Items): string =>
    samples
      .map(({ finder, scope }) => itemsOf(finder.page, items, scope).map(({ index }) => index))
      .join(';');
  const wanted = found(chosen.items);
  return trials
    .filter(
      (trial) =>
        !usesNames(trial.items.selector) &&
        !trial.items.selector.includes(':nth-') &&
        findsSame(trial, chosen),
    )
    .map(({ items }) => items)
    .sort((a, b) => a.selector.split('>').length - b.selector.split('>').length)
    .find((items) => found(items) === wanted);
}
