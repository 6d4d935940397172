import type { Locator } from 'playwright-core';
import { z } from 'zod';
import { compilePattern, GannetError, messageOf } from '../../core/index.js';
import { defineStep } from '../language/definition.js';
import { scalar, selector } from '../language/step.js';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';

const STATES = { exists: 'attached', isVisible: 'visible', isHidden: 'hidden' } as const;
const EXPRESSION = /^\/(.+)\/([imsu]*)$/s;
const MAX_QUOTE_LENGTH = 200;

export const assert = defineStep({
  types: ['assert'],
  summary: 'Waits for something to be true of an element, and fails if it does not become so.',
  readOnly: true,
  defaultTimeoutMs: 5000,
  fields: () => ({
    selector: selector(),
    assertionType: z.enum([
      'exists',
      'isVisible',
      'isHidden',
      'containsText',
      'hasAttribute',
      'attributeEquals',
    ]),
    expectedValue: scalar().optional().describe('Text, or a regular expression between slashes.'),
    attributeName: z.string().min(1).optional(),
    pageContextKey: z
      .string()
      .optional()
      .describe('Look in the tab that `switchTab` gave this `contextKey`.'),
  }),
  check({ assertionType, expectedValue, attributeName }) {
    if (/attribute/i.test(assertionType) && attributeName === undefined) return 'give the "attributeName".';
    const compares = assertionType === 'containsText' || assertionType === 'attributeEquals';
    return compares && expectedValue === undefined ? 'give the "expectedValue".' : undefined;
  },
  async run(step, stepContext) {
    const { selector: target, assertionType, attributeName } = step;
    const context = step.pageContextKey === undefined ? stepContext : inTab(step.pageContextKey, stepContext);
    if (assertionType === 'exists' || assertionType === 'isVisible' || assertionType === 'isHidden') {
      await context.find(target, STATES[assertionType]);
      return;
    }
    const expected = String(step.expectedValue);
    const [claim, holds] = (
      {
        containsText: [`contain "${expected}"`, (text: string) => matches(text, expected, 'part')],
        hasAttribute: [`have the attribute ${attributeName}`, () => true],
        attributeEquals: [
          `have ${attributeName}="${expected}"`,
          (text: string) => matches(text, expected, 'all'),
        ],
      } as const
    )[assertionType];

    let found: (string | null)[] = [];
    try {
      await context.until(`waiting for "${target}" to ${claim}`, async () => {
        const attribute = assertionType === 'containsText' ? undefined : attributeName;
        found = await read(await context.matches(target), attribute);
        return found.some((value) => value !== null && holds(value));
      });
    } catch (error) {
      if (!context.hasTimedOut(error) || found[0] === undefined) throw error;
      const actual =
        found[0] === null
          ? 'no such attribute'
          : `"${context.run.secrets.hide(found[0]).slice(0, MAX_QUOTE_LENGTH)}"`;
      throw stepFailed(`${messageOf(error)} It has ${actual}.`, error);
    }
  },
});

function inTab(key: string, context: StepContext): StepContext {
  const page = context.run.namedTabs.get(key);
  if (page) return context.in({ frame: page.mainFrame(), locals: context.scope.locals });
  throw new GannetError('invalid_request', `No switchTab step has named a tab "${key}". Set its contextKey.`);
}

function read(elements: Locator, attribute: string | undefined): Promise<(string | null)[]> {
  return elements.evaluateAll(
    (nodes, name) =>
      nodes.map((node) => {
        if (name !== undefined) return node.getAttribute(name);
        const isField = node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement;
        const text = isField ? node.value : `${node.shadowRoot?.textContent ?? ''} ${node.textContent}`;
        return text.replace(/\s+/g, ' ').trim();
      }),
    attribute,
  );
}

/** A path such as "/docs/" looks like an expression, so the text itself is tried first. */
function matches(text: string, expected: string, extent: 'part' | 'all'): boolean {
  if (extent === 'all' ? text === expected : text.includes(expected.replace(/\s+/g, ' ').trim())) return true;
  const [, source, flags] = EXPRESSION.exec(expected) ?? [];
  const isPlainPath = !flags && /^[\w/-]+$/.test(source ?? '') && extent === 'all';
  return source !== undefined && !isPlainPath && compilePattern(source, flags).test(text);
}
