import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { valueAt } from '../runtime/memory.js';
import type { FlowFields } from './field-schema.js';
import { type Item, type Request, readElements } from './reading.js';

type Extraction = Request & { multiple?: boolean };

/** The value of an extract step whose root elements are known. A gap fails one object, and drops a row. */
export async function extractFrom(
  roots: Locator | undefined,
  request: Extraction,
  context: StepContext,
): Promise<unknown> {
  const items = await readElements(request.multiple ? roots : roots?.first(), request, context);
  const [first] = items;
  if (!first) throw stepFailed(`"${context.place.selector}" disappeared before it could be read.`);
  const [gap] = first.gaps;
  if (!request.multiple && gap !== undefined) {
    const selector = selectorOf(request.fields ?? {}, gap);
    context.place.selector = selector;
    context.place.awaited = `reading the field "${gap}"`;
    throw stepFailed(
      `The field "${gap}" (${selector}) matched nothing. Mend it, or give it "continueOnError": true.`,
    );
  }
  report(items, context);
  return request.multiple
    ? items.filter(({ gaps }) => gaps.length === 0).map(({ value }) => value)
    : first.value;
}

function report(items: Item[], context: StepContext): void {
  const dropped = items.flatMap((item) => [...item.gaps.slice(0, 1), ...item.dropped]);
  for (const name of new Set(dropped)) {
    const count = dropped.filter((other) => other === name).length;
    const rows = count === 1 ? '1 row that lacks' : `${count} rows that lack`;
    context.warn(
      'row_dropped',
      `Left out ${rows} "${name}". To keep such rows, give the field "continueOnError": true.`,
    );
  }
  for (const name of new Set(items[0]?.blanks))
    if (items.every(({ blanks }) => blanks.includes(name)))
      context.warn('field_not_found', `The field "${name}" matched nothing.`);
  for (const { code, message } of items.flatMap(({ warnings }) => warnings)) context.warn(code, message);
}

function selectorOf(fields: FlowFields, name: string): string {
  const field = valueAt(fields, [name]) ?? valueAt(fields, name.replaceAll('.', '.fields.').split('.'));
  return [valueAt(field, ['selector']) ?? field].flat().join(', ');
}
