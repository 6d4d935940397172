import { z } from 'zod';
import { defineStep } from '../language/definition.js';

const DEFAULT_KEY = 'retrievedStorageItem';

export const manageStorage = defineStep({
  types: ['manageStorage'],
  summary: "Sets, reads or removes items of the page's local or session storage.",
  readOnly: true,
  fields: () => ({
    storageType: z.enum(['local', 'session']).optional().describe('Default "local".'),
    action: z.enum(['setItem', 'getItem', 'removeItem', 'clear']),
    key: z.string().optional(),
    value: z.unknown().optional().describe('Text is stored as it is, anything else as JSON.'),
    contextKey: z.string().min(1).optional().describe(`Where \`getItem\` puts it. Default "${DEFAULT_KEY}".`),
  }),
  check({ action, key, value }) {
    if (action !== 'clear' && key === undefined) return 'give the "key" of the item.';
    return action === 'setItem' && value === undefined ? 'give the "value" to store.' : undefined;
  },
  writes: ({ action, contextKey = DEFAULT_KEY }) => (action === 'getItem' ? [contextKey] : []),
  async run({ storageType = 'local', action, key = '', value, contextKey = DEFAULT_KEY }, context) {
    const text = typeof value === 'string' ? value : JSON.stringify(value ?? null);
    const stored = await context.call(`using ${storageType} storage`, () =>
      context.frame.evaluate(
        (call) => window[`${call.storageType}Storage`][call.action](call.key, call.text),
        { storageType, action, key, text },
      ),
    );
    if (action === 'getItem') context.run.memory.write(contextKey, revived(stored ?? null));
  },
});

/** Objects and lists come back as they were stored. Anything else stays text, so that "007" survives. */
function revived(text: string | null): unknown {
  if (text === null || !/^\s*[[{]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
