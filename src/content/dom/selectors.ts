import type { AnyNode, Element } from 'domhandler';
import { GannetError, library, messageOf } from '../../core/index.js';

const cssSelect = library<typeof import('css-select')>('css-select');

/** The elements under `node` that match a CSS selector, in document order. */
export function selectAll(selector: string, node: AnyNode): Element[] {
  return explained(selector, () => cssSelect().selectAll<AnyNode, Element>(selector, node));
}

export function selectOne(selector: string, node: AnyNode): Element | undefined {
  return explained(selector, () => cssSelect().selectOne<AnyNode, Element>(selector, node) ?? undefined);
}

/** A test of single elements, for callers that try one selector on many. */
export function compileMatcher(selector: string): (element: Element) => boolean {
  return explained(selector, () => cssSelect().compile<AnyNode, Element>(selector));
}

/** Throws `invalid_request` unless `selector` is a CSS selector. */
export function checkSelector(selector: string): void {
  compileMatcher(selector);
}

function explained<T>(selector: string, run: () => T): T {
  try {
    if (selector.trim() === '') throw new Error('it is empty');
    return run();
  } catch (error) {
    throw new GannetError(
      'invalid_request',
      `"${selector}" is not a CSS selector (${messageOf(error).trim()}). Write one such as "main .price".`,
      { cause: error },
    );
  }
}
