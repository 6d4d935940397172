import type { Element } from 'domhandler';
import type { Locator } from 'playwright-core';
import { findElements, HtmlDocument } from '../../content/index.js';
import type { StepContext } from '../runtime/context.js';
import { MARK_PREFIX, newMark } from './rounds.js';

export type Snapshot = { document: HtmlDocument; roots: Element[] };

/**
 * The current frame as a document, with the nodes that stand for the matches of `roots`. Playwright
 * finds those, and the matches of `marked`, which keep their attribute so that CSS can find them too.
 */
export function takeSnapshot(
  roots: Locator | undefined,
  context: StepContext,
  marked: ReadonlyMap<string, Locator> = new Map(),
): Promise<Snapshot> {
  const { frame } = context;
  const rootMark = newMark();
  const marks = roots ? [...marked, [rootMark, roots] as const] : [...marked];
  return context.until('reading the page', async () => {
    const counts = await Promise.all(
      marks.map(([mark, matches]) => matches.evaluateAll(setMark, { mark, on: true })),
    );
    const document = new HtmlDocument(await htmlOf(context), frame.url());
    await Promise.all(
      marks.map(([mark]) => frame.locator(`[${mark}]`).evaluateAll(setMark, { mark, on: false })),
    );

    const elements = findElements(document.browserRoot, () => true);
    const found = elements.filter(({ attribs }) => rootMark in attribs);
    // The page drew its elements anew between the two calls.
    if (roots && found.length === 0 && counts.at(-1) !== 0 && context.remainingMs > 0) return undefined;
    for (const { attribs } of elements)
      for (const name of Object.keys(attribs))
        if (name.startsWith(MARK_PREFIX) && !marked.has(name)) delete attribs[name];
    return { document, roots: found };
  });
}

async function htmlOf({ frame, run, operation }: StepContext): Promise<string> {
  if (!frame.parentFrame() && frame.page() === run.tab.page) return (await run.tab.snapshot(operation)).html;
  return frame.evaluate(() => `<!doctype html>${window.__gannet.htmlOf(document.documentElement)}`);
}

/** Runs in the page. */
function setMark(nodes: globalThis.Element[], { mark, on }: { mark: string; on: boolean }): number {
  for (const node of nodes) node.toggleAttribute(mark, on);
  return nodes.length;
}
