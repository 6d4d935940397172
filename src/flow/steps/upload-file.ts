import { basename } from 'node:path';
import type { Locator } from 'playwright-core';
import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { finishAction, waitForField } from '../page/waiting.js';
import type { StepContext } from '../runtime/context.js';

const MAX_FILES = 100;

export const uploadFile = defineStep({
  types: ['uploadFile'],
  summary: 'Gives files to a file input, or to the chooser that a button opens.',
  fields: () => ({
    selector: selector(),
    filePath: z.union([z.string().min(1), z.array(z.string().min(1)).min(1).max(MAX_FILES)]),
    waitFor: waitForField(),
  }),
  async run(step, context) {
    const names = [step.filePath].flat();
    const files = await context.run.files.uploads(names);
    // File inputs are often hidden behind a styled button.
    const element = await context.find(step.selector, 'attached');
    await context.until(`waiting for "${step.selector}" to be enabled`, () => element.isEnabled());
    const awaited = `giving ${names.map((name) => basename(name)).join(', ')} to "${step.selector}"`;
    if (await isFileInput(element, context))
      await context.call(awaited, (options) => element.setInputFiles(files, options));
    else {
      await context.call(`waiting for "${step.selector}" to open a file chooser`, async (options) => {
        const [chooser] = await Promise.all([
          context.page.waitForEvent('filechooser', options),
          element.click(options),
        ]);
        await chooser.setFiles(files, options);
      });
    }
    await finishAction(step, context);
  },
});

function isFileInput(element: Locator, context: StepContext): Promise<boolean> {
  return context.call('inspecting the element', (options) =>
    element.evaluate(
      (node) => ((node as HTMLLabelElement).control ?? node).matches('input[type=file]'),
      undefined,
      options,
    ),
  );
}
