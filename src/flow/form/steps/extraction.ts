import { compilePattern } from '../../../core/index.js';
import { readElements } from '../../extraction/reading.js';
import type { StepRunner } from '../../language/definition.js';
import type { Step } from '../../language/step.js';
import { frameScope } from '../../page/frames.js';
import type { StepContext } from '../../runtime/context.js';
import { stepFailed } from '../../runtime/failure.js';
import type { NestedField, Reading } from '../extraction-schema.js';
import { INTERACTION_TIMEOUT_MS } from '../limits.js';

export type ReadStep = Step & { name: string; reading: Reading };
export type JoinStep = Step & { name: string; nested: NestedField };

export const read: StepRunner<ReadStep> = {
  types: ['extract'],
  readOnly: true,
  async run({ name, reading }, context): Promise<void> {
    const { selector, iframe_selector: frame, multiple, regex } = reading;
    const { memory } = context.run;
    memory.write(name, multiple ? [] : null);
    const texts = await textsOf(reading, frame ? context.in(await frameScope(frame, context)) : context);
    const pattern = regex ? compilePattern(regex) : undefined;
    // A match without a value keeps its place as null, so that lists stay in line with each other.
    const values = texts.map((text) => {
      const match = text === null ? undefined : (pattern?.match(text) ?? (pattern ? undefined : [text]));
      return match?.[1] ?? match?.[0] ?? null;
    });
    memory.write(name, multiple ? values : values[0]);

    const lacking = values.filter((value) => value === null).length;
    const wanted = regex ? `text that fits /${regex}/` : `"${reading.attribute}" attribute`;
    if (lacking === values.length) throw stepFailed(`"${selector}" has no ${wanted}.`);
    if (lacking > 0)
      context.warn(
        'value_missing',
        `${lacking} of ${values.length} matches of "${selector}" have no ${wanted}.`,
      );
  },
};

export const join: StepRunner<JoinStep> = {
  types: ['nested_field'],
  readOnly: true,
  async run({ name, nested }, context): Promise<void> {
    const { memory } = context.run;
    const sources = listsOf(nested);
    const lists = sources.map((source) => [memory.data[source]].flat());
    const [first = []] = lists;
    if (lists.some((list) => list.length !== first.length)) {
      const lengths = sources.map((source, at) => `"${source}" has ${lists[at]?.length}`).join(', ');
      context.warn(
        'lists_differ',
        `The lists cannot be joined by position: ${lengths}. Narrow their selectors.`,
      );
      return memory.write(name, null);
    }
    const rows = first.map((_, row) => lists.map((list) => list[row]));
    if (nested.output_format === 'object_list') {
      const keys = Object.keys(nested.fields);
      return memory.write(
        name,
        rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]]))),
      );
    }
    if (new Set(first).size < first.length)
      context.warn(
        'keys_repeat',
        `"${nested.key_field}" repeats a key, whose last value was kept. Use object_list to keep all.`,
      );
    memory.write(name, Object.fromEntries(rows));
  },
};

export function listsOf(nested: NestedField): string[] {
  return nested.output_format === 'paired_dict'
    ? [nested.key_field, nested.value_field]
    : Object.values(nested.fields);
}

async function textsOf(
  { selector, attribute, multiple }: Reading,
  context: StepContext,
): Promise<(string | null)[]> {
  const matches = await context.locate(selector);
  // The first look at a document is slow, and the page can settle meanwhile.
  const { count } = await context.until(`looking for "${selector}"`, () =>
    matches.evaluateAll((all) => ({ count: all.length })),
  );
  await context.settle();
  if (count === 0) await context.find(selector, 'attached');
  context.renew(INTERACTION_TIMEOUT_MS);
  const roots = multiple ? matches : matches.first();
  const items = await readElements(roots, { attribute: attribute ?? undefined }, context);
  if (items.length === 0) throw stepFailed(`"${selector}" left the page before it could be read.`);
  return items.map(({ value }) => (attribute && value === '' ? null : String(value)));
}
