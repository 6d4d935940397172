import { z } from 'zod';
import { type CallContext, estimateTokens, type Model } from '../../model/index.js';
import type { TargetKind } from '../language/targets.js';
import type { Secrets } from '../runtime/secrets.js';
import type { Node } from './tree.js';

/** A tree that needs more calls than this is cut short, with a warning. */
const MAX_PARTS = 4;
const MAX_NAME_LENGTH = 150;
const MAX_INDENT = 20;
const MAX_URL_LENGTH = 80;

const WANTED: Record<TargetKind, string> = {
  control: 'the one element',
  field: 'the one field to type into',
  'list box': 'the one drop-down list',
  'check box': 'the one checkbox, radio button or switch, or else its label,',
  next: 'the one control, which must lead onwards on every page of the list and so is no page number,',
  part: 'the one element that holds the whole of the part',
  items: 'every element, one for each item and all of the same kind,',
};

const answerSchema = z.object({
  ids: z.array(z.int()).describe('Empty if nothing fits. Never guess.'),
  general: z
    .boolean()
    .describe(
      'True if the layout alone decides, so that the same choice is right on other pages built like this. False if it depends on what this page says, as "the cheapest" does.',
    ),
});

export type Choice = { nodes: Node[]; isGeneral: boolean };

export type TreeQuestion = { description: string; kind: TargetKind; nodes: Node[]; lines: string[] };

/** A line for each node, as the model sees it. Only a node that can be chosen has an id. */
export function linesOf(nodes: Node[], secrets: Secrets): string[] {
  return nodes.map(({ id, role, name, url, isClickable, ref, depth }) => {
    const address = secrets
      .hide(url)
      ?.replace(/[?#].*/, '')
      .slice(0, MAX_URL_LENGTH);
    const facts = [
      ref && `[${id}]`,
      role,
      name && JSON.stringify(secrets.hide(name).slice(0, MAX_NAME_LENGTH)),
      address,
      isClickable && !url && 'clickable',
    ];
    return ' '.repeat(Math.min(depth, MAX_INDENT)) + facts.filter(Boolean).join(' ');
  });
}

/** The model can only point at nodes. Whatever the page says, it cannot change what is done with them. */
export async function askForNodes(question: TreeQuestion, model: Model, call: CallContext): Promise<Choice> {
  const { description, kind, nodes, lines } = question;
  const instructions = `The data is a web page's accessibility tree. Give the id of ${WANTED[kind]} that fits this description:\n${description}`;
  const parts = split(lines, model.roomFor({ instructions, schema: answerSchema }));
  const check = ({ ids }: z.output<typeof answerSchema>): string[] => [
    ...ids.filter((id) => !nodes[id]?.ref).map((id) => `no element has the id ${id}`),
    ...(kind !== 'items' && ids.length > 1 ? ['give only the one id that fits best'] : []),
  ];
  const choice: Choice = { nodes: [], isGeneral: true };
  for (const input of parts.slice(0, MAX_PARTS)) {
    const { ids, general } = await model.ask({ instructions, input, schema: answerSchema, check }, call);
    choice.nodes.push(...nodes.filter(({ id }) => ids.includes(id)));
    if (ids.length > 0) choice.isGeneral &&= general;
    if (ids.length > 0 && kind !== 'items') return choice;
  }
  if (parts.length > MAX_PARTS) {
    const message = `The page is so large that the model saw only ${MAX_PARTS} of its ${parts.length} parts when looking for "${description}". Give a selector.`;
    call.operation.warn('model_input_truncated', message);
  }
  return choice;
}

function split(lines: string[], room: number): string[] {
  const parts: string[][] = [];
  let used = Infinity;
  for (const line of lines) {
    const size = estimateTokens(line) + 1;
    if (used + size > room) {
      parts.push([]);
      used = 0;
    }
    parts.at(-1)?.push(line);
    used += size;
  }
  return parts.map((part) => part.join('\n'));
}
