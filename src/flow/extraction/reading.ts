import type { Locator } from 'playwright-core';
import { keyOfPointerStep, type Warning } from '../../core/index.js';
import { type Miss, readField } from '../../extract/index.js';
import type { Fields, LongField } from '../../extract/schema.js';
import { newMark } from '../page/rounds.js';
import { takeSnapshot } from '../page/snapshot.js';
import type { StepContext } from '../runtime/context.js';
import { put, valueAt } from '../runtime/memory.js';
import { toFields } from './dialect.js';
import type { FlowFields } from './field-schema.js';

export type Request = Pick<LongField, 'attribute' | 'source'> & { fields?: FlowFields };

/** What was read within one root. Fields are named by their path, such as `offers.price`. */
export type Item = {
  value: unknown;
  /** Fields whose element is missing, and that allow no such thing. */
  gaps: string[];
  /** For each row that was left out of a nested list, the field that it lacked. */
  dropped: string[];
  /** Lists that are empty, and patterns that did not match. */
  blanks: string[];
  warnings: Warning[];
};

/** Reads fields, or one value, within each of `roots` (or the whole frame) as the page is now. */
export async function readElements(
  roots: Locator | undefined,
  { fields: written, attribute, source }: Request,
  context: StepContext,
): Promise<Item[]> {
  const marked = new Map<string, Locator>();
  const fields =
    written &&
    toFields(written, (selector) => {
      const mark = newMark();
      marked.set(mark, context.frame.locator(selector));
      return `[${mark}]`;
    });
  const { document, roots: nodes } = await takeSnapshot(roots, context, marked);

  return (roots ? nodes : [undefined]).map((scope) => {
    const field = fields ? { fields } : { selector: 'self', attribute, source, defaultValue: '' };
    const { data, misses, warnings } = readField(document, field, { scope, rawUrls: true });
    const absent =
      fields && misses.length > 0
        ? readField(document, { fields: elementsOf(fields) }, { scope })
        : undefined;
    const item = { value: data, warnings: warnings.filter(({ code }) => code !== 'field_not_found') };
    return { ...item, ...applyMisses(data, misses, absent?.misses ?? [], fields ?? {}) };
  });
}

/** The same fields, asking only whether each element is there. */
function elementsOf(fields: Fields): Fields {
  const entries = Object.entries(fields as Record<string, LongField>).map(([name, field]) => {
    const { selector = 'self', multiple, fields: members, type } = field;
    const strategy = type === 'xpath' ? type : undefined;
    return [name, { selector, multiple, type: strategy, fields: members && elementsOf(members) }];
  });
  return Object.fromEntries(entries);
}

/** The step language's rule: an absent attribute is empty text, and a row without an element is dropped. */
function applyMisses(
  data: unknown,
  misses: Miss[],
  absentElements: Miss[],
  fields: Fields,
): Pick<Item, 'gaps' | 'dropped' | 'blanks'> {
  const absent = new Set(absentElements.map(({ pointer }) => pointer));
  const outcome = { gaps: [] as string[], dropped: [] as string[], blanks: [] as string[] };
  const rowsToDrop = new Map<unknown, unknown[]>();
  for (const { pointer, name } of misses) {
    const keys = pointer.split('/').slice(1).map(keyOfPointerStep);
    const holders = keys.map((_, depth) => valueAt(data, keys.slice(0, depth)));
    const { multiple, pattern } = fieldAt(
      fields,
      keys.filter((_, depth) => !Array.isArray(holders[depth])),
    );
    const listDepth = holders.findLastIndex(Array.isArray);
    const row = holders[listDepth + 1];
    if (multiple || (pattern !== undefined && !absent.has(pointer))) outcome.blanks.push(name);
    else if (!absent.has(pointer)) put(holders.at(-1) as object, keys.at(-1) ?? '', '');
    else if (listDepth < 0) outcome.gaps.push(name);
    else if (!rowsToDrop.has(row)) {
      rowsToDrop.set(row, holders[listDepth] as unknown[]);
      outcome.dropped.push(name);
    }
  }
  for (const [row, list] of rowsToDrop) list.splice(list.indexOf(row), 1);
  return outcome;
}

function fieldAt(fields: Fields, names: string[]): LongField {
  return names.reduce<LongField>((field, name) => valueAt(field.fields, [name]) as LongField, { fields });
}
