import type { Locator } from 'playwright-core';
import { z } from 'zod';
import { flowFields, selectors, sourceField } from '../extraction/field-schema.js';
import { defineStep } from '../language/definition.js';
import { milliseconds } from '../language/step.js';
import { DEFAULT_STEP_TIMEOUT_MS } from '../limits.js';
import type { StepContext } from '../runtime/context.js';

const DEFAULT_NAME = 'extractedData';

export const extract = defineStep({
  types: ['extract'],
  summary: 'Reads text, an attribute or fields into the data.',
  readOnly: true,
  defaultTimeoutMs: 5000,
  fields: () => ({
    selector: selectors()
      .optional()
      .describe("A list is tried in order. By default the loop's element, or the page."),
    multiple: z.boolean().optional().describe('Read every match, giving a list.'),
    list: z.boolean().optional().describe('The same as `multiple`.'),
    fields: flowFields().optional(),
    attribute: z.string().min(1).optional(),
    source: sourceField(),
    usePageScope: z.boolean().optional().describe("Look in the whole page, not in a loop's element."),
    defaultValue: z.unknown().optional().describe('The value if the step fails and is optional.'),
    waitForState: z.enum(['attached', 'visible']).optional().describe('Default "attached".'),
    waitForNetworkIdle: z
      .boolean()
      .optional()
      .describe('Let the page settle first, even if no step has acted on it.'),
    networkIdleTimeout: milliseconds().optional().describe('The longest wait for it to settle.'),
  }),
  check({ fields, attribute, source }) {
    if (fields && Object.keys(fields).length === 0)
      return 'name at least one field, as in { "title": "h1" }.';
    return fields && (attribute ?? source)
      ? 'move "attribute" or "source" into one of the fields.'
      : undefined;
  },
  writes: ({ name = DEFAULT_NAME }) => [name],
  async run(step, outer) {
    const { name = DEFAULT_NAME, fields, attribute, source, list, multiple = list, defaultValue } = step;
    const context = step.usePageScope ? outer.in({ ...outer.scope, round: undefined }) : outer;
    const { memory } = context.run;
    const mayFail = step.continueOnError || (step.optional && defaultValue !== undefined);
    try {
      if (step.waitForNetworkIdle) context.run.isSettled = false;
      await context.settle(step.networkIdleTimeout);
      const roots = await findRoots([step.selector ?? []].flat(), step.waitForState, context);
      // The time-out is for the element to appear. A large page may take longer to read.
      context.renew(DEFAULT_STEP_TIMEOUT_MS);
      const { extractFrom } = await import('../extraction/index.js');
      memory.gather(name, await extractFrom(roots, { fields, attribute, source, multiple }, context));
    } catch (error) {
      const isEmpty = context.hasTimedOut(error) && context.place.awaited?.startsWith('waiting for "');
      if (isEmpty && (fields || multiple) && defaultValue === undefined && !step.retry) {
        context.warn('no_match', `"${context.place.selector}" matched nothing, so "${name}" is empty.`);
        return memory.gather(name, multiple ? [] : {});
      }
      if (mayFail) memory.write(name, defaultValue);
      throw error;
    }
  },
});

/** The matches of the first selector that has any. Undefined stands for the whole page. */
async function findRoots(
  targets: string[],
  state: 'attached' | 'visible' | undefined,
  context: StepContext,
): Promise<Locator | undefined> {
  if (targets.length === 0) return context.scope.round && context.locate('self');
  return context.until(`waiting for "${targets.join('" or "')}"`, async () => {
    for (const target of targets) {
      const all = await context.matches(target);
      const matches = state === 'visible' ? all.filter({ visible: true }) : all;
      if ((await matches.count()) > 0) return matches;
    }
    context.place.selector = targets[0];
    return undefined;
  });
}
