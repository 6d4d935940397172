// A model's choice, in a form that outlasts the page that it was made on.
import { createHash } from 'node:crypto';
import type { Locator } from 'playwright-core';
import type { TargetKind } from '../language/targets.js';
import { selectorsOf } from './pattern.js';
import type { Choice } from './question.js';
import { ancestorsOf, locatorOf, type Node } from './tree.js';
import type { View } from './view.js';

/**
 * Content differs from page to page, so it is known by its markup. A control is known by its role and
 * name, and as one of so many twins, so that a changed page gives no match rather than a wrong one.
 */
export type Answer = { selector: string } | { identity: string; position: number; twins: number } | null;

export async function answerOf(
  { nodes: chosen, isGeneral }: Choice,
  kind: TargetKind,
  { nodes, frame }: View,
): Promise<Answer> {
  const [first] = chosen;
  if (!first) return null;
  if (kind === 'items' || kind === 'part') {
    const { exact, alike } = await selectorsOf(chosen, frame, kind === 'items');
    return exact ? { selector: isGeneral ? alike : exact } : null;
  }
  const identity = identityOf(first);
  const twins = twinsOf(identity, nodes);
  return { identity, position: twins.findIndex(({ id }) => id === first.id), twins: twins.length };
}

/** Undefined if the page has nothing like it. */
export async function locateAnswer(
  answer: Answer,
  { frame, root, nodes }: View,
): Promise<Locator | undefined> {
  if (answer === null) return undefined;
  if ('selector' in answer) {
    const matches = frame
      .locator(answer.selector)
      .and(root.or(root.locator('*')))
      .filter({ visible: true });
    return (await matches.count()) > 0 ? matches : undefined;
  }
  const twins = twinsOf(answer.identity, nodes);
  const node = twins.length === answer.twins ? twins[answer.position] : undefined;
  return node && locatorOf(node, frame);
}

function twinsOf(identity: string, nodes: Node[]): Node[] {
  return nodes.filter((node) => node.ref && identityOf(node) === identity);
}

/** A digest, since a name may show something private. */
function identityOf(node: Node): string {
  const roles = ancestorsOf(node).map(({ role }) => role);
  const traits = [node.role, node.name, ...roles.filter((role) => role !== 'generic')];
  return createHash('sha256').update(traits.join('\n')).digest('base64url');
}
