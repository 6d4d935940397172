import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { finishAction, waitForField } from '../page/waiting.js';
import { isNavigationRace } from '../runtime/browser-fault.js';

const MAX_SCRIPT_LENGTH = 200_000;

export const executeScript = defineStep({
  types: ['executeScript', 'evaluate'],
  summary: 'Runs JavaScript in the page. With a `name`, its result goes into the data.',
  fields: () => ({
    script: z
      .string()
      .min(1)
      .max(MAX_SCRIPT_LENGTH)
      .describe("An expression, statements with `return`, or a function, which is given a loop's element."),
    contextKey: z.string().min(1).optional().describe('The same as `name`.'),
    waitFor: waitForField(),
  }),
  writes: ({ name, contextKey = name }) => (contextKey ? [contextKey] : []),
  async run(step, context) {
    const { script, name, contextKey = name } = step;
    const json = await context.call('running the script', async (options) => {
      const element = (await context.scope.round?.element()) ?? context.frame.locator(':root').first();
      return element
        .evaluate(runInPage, { script, wanted: contextKey !== undefined }, options)
        .catch((error: unknown) =>
          !contextKey && isNavigationRace(error) ? undefined : Promise.reject(error),
        );
    });
    if (contextKey) context.run.memory.gather(contextKey, JSON.parse(json ?? 'null'));
    await finishAction(step, context);
  },
});

/** Runs in the page. The script is parsed before it is run, so that no part of it runs twice. */
async function runInPage(
  element: Element,
  { script, wanted }: { script: string; wanted: boolean },
): Promise<string | undefined> {
  const forms = [`(${script}\n)`, script, `(async () => (${script}\n))()`, `(async () => {${script}\n})()`];
  // biome-ignore lint/security/noGlobalEval: running the user's script in the page is this step's purpose.
  const evaluate = window.eval;
  const source = forms.find((form) => {
    try {
      return evaluate(`throw 0; ${form}`);
    } catch (thrown) {
      return thrown === 0;
    }
  });
  const outcome = await evaluate(source ?? script);
  const isCallable = typeof outcome === 'function' && source === forms[0] && !/^[\w$.\s]+=[^=>]/.test(script);
  const result = isCallable ? await outcome(element) : outcome;
  return wanted ? JSON.stringify(result) : undefined;
}
