import type { Frame, Locator } from 'playwright-core';
import { getDomain } from 'tldts';
import type { TargetKind } from '../language/targets.js';
import type { StepContext } from '../runtime/context.js';
import { ancestorsOf, type Node, readTree } from './tree.js';

const MODAL = 'dialog:modal, [aria-modal=true]';
/** A step with no time left still gets one look. */
const MIN_READING_MS = 200;
/** CSS does not reach into frames, and a stranger's frame must not attract what is typed. */
const KEPT_OUT_OF_FRAMES: TargetKind[] = ['items', 'part', 'field'];

/** Where a description is looked for, and what is there now. */
export type View = { frame: Frame; root: Locator; nodes: Node[] };

export async function viewOf(kind: TargetKind, context: StepContext): Promise<View> {
  const root = await rootOf(context);
  const nodes = await readTree(root, Math.max(MIN_READING_MS, context.remainingMs));
  const isFramed = (node: Node): boolean => ancestorsOf(node).some(({ role }) => role === 'iframe');
  return {
    frame: context.frame,
    root,
    nodes: KEPT_OUT_OF_FRAMES.includes(kind) ? disabling(nodes, isFramed) : nodes,
  };
}

/** The nodes that a model may point at. A page could talk it into following a link to anywhere. */
export function offeredOf({ nodes, frame }: View, kind: TargetKind): Node[] {
  if (kind === 'items' || kind === 'part') return nodes;
  const here = frame.page().url();
  const leadsAway = ({ url }: Node): boolean =>
    url !== undefined && /^(https?:)?[/\\]{2}/i.test(url) && siteOf(url, here) !== siteOf(here, here);
  return disabling(nodes, (node) => [node, ...ancestorsOf(node)].some(leadsAway));
}

/** In a loop, that is its element, or the modal dialog that has opened over it. */
async function rootOf({ frame, scope }: StepContext): Promise<Locator> {
  const element = await scope.round?.element();
  if (!element) return frame.locator('body').first();
  const modal = frame.locator(MODAL).filter({ visible: true }).last();
  const isCovered = (await modal.count()) > 0 && (await modal.locator('*').and(element).count()) === 0;
  return isCovered ? modal : element;
}

function disabling(nodes: Node[], isOut: (node: Node) => boolean): Node[] {
  return nodes.map((node) => (isOut(node) ? { ...node, ref: undefined } : node));
}

function siteOf(url: string, base: string): string {
  if (!URL.canParse(url, base)) return url;
  const { hostname, host } = new URL(url, base);
  return getDomain(hostname, { allowPrivateDomains: true }) ?? host;
}
