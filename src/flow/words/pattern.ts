import type { Frame } from 'playwright-core';
import { groupBy } from '../../core/index.js';
import { type Node, referenceTo } from './tree.js';

/** One element of the way from the body to a node. `marks` are its id and classes, as CSS. */
type Link = { tag: string; position: number; marks: string[]; child?: string };

/** Marked elements that a pattern needs in order to be told from the rest of the page. */
const MARKED_LINKS = 2;

/** CSS for just these nodes, and CSS for everything that is built like them. */
export async function selectorsOf(
  nodes: Node[],
  frame: Frame,
  isList: boolean,
): Promise<{ exact: string; alike: string }> {
  const found = await Promise.all(
    nodes.map(async (node) => {
      const element = referenceTo(node, frame);
      return (await element.count()) > 0 ? [await element.evaluate(chainOf)] : [];
    }),
  );
  const chains = found.flat();
  const exact = chains.map((chain) => chain.map(({ tag, position }) => `${tag}:nth-child(${position})`));
  const families = groupBy(chains, (chain) => chain.map(({ tag }) => tag).join());
  return {
    exact: exact.map((parts) => ['body', ...parts].join(' > ')).join(', '),
    alike: [...new Set([...families.values()].map((family) => patternOf(family, isList)))].join(', '),
  };
}

/** What chains of the same tags have in common, from the element up. */
function patternOf([first = [], ...others]: Link[][], isList: boolean): string {
  const parts: string[] = [];
  let marked = 0;
  for (const [level, { tag, position, marks, child }] of [...first.entries()].reverse()) {
    const shared = marks.filter((mark) => others.every((chain) => chain[level]?.marks.includes(mark)));
    const isFixed = shared.length === 0 && others.every((chain) => chain[level]?.position === position);
    // One example cannot show which of its ancestors' positions vary.
    const isProven = others.length > 0 || (parts.length === 0 && !isList);
    // Bare items are told by what they hold, as a table's rows are from its heading.
    const isAlike = child && others.length > 0 && others.every((chain) => chain[level]?.child === child);
    const holding = parts.length === 0 && shared.length === 0 && isAlike ? `:has(> ${child})` : '';
    parts.unshift(tag + shared.join('') + holding + (isFixed && isProven ? `:nth-child(${position})` : ''));
    if (shared.length > 0 && ++marked === MARKED_LINKS) return parts.join(' > ');
  }
  return ['body', ...parts].join(' > ');
}

/** Runs in the page. Names with a number in them seldom outlast one item or one visit. */
function chainOf(element: Element): Link[] {
  const chain: Link[] = [];
  for (let at: Element | undefined = element; at && at !== document.body; ) {
    const parent: ParentNode | null = at.parentNode;
    const ids = [at.id].filter((id) => /^\D+$/.test(id)).map((id) => `#${CSS.escape(id)}`);
    const classes = [...at.classList].filter((name) => !/\d\d/.test(name));
    chain.unshift({
      tag: CSS.escape(at.localName),
      position: [...(parent?.children ?? [])].indexOf(at) + 1,
      child: at.firstElementChild ? CSS.escape(at.firstElementChild.localName) : undefined,
      marks: [...ids, ...classes.map((name) => `.${CSS.escape(name)}`)],
    });
    at = parent instanceof ShadowRoot ? parent.host : (at.parentElement ?? undefined);
  }
  return chain;
}
