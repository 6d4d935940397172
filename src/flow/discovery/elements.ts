import type { Frame, JSHandle, Page } from 'playwright-core';
import { messageOf, type Operation } from '../../core/index.js';
import type { Scan } from './in-page/scan.js';
import { SCAN_SCRIPT } from './in-page/script.js';
import {
  FRAME_TIMEOUT_MS,
  MAX_CONTROLS,
  MAX_FRAME_DEPTH,
  MAX_FRAMES,
  MAX_LINKS,
  MAX_OPTIONS,
} from './limits.js';
import { groupRadios, type Located } from './radio-groups.js';
import type { DiscoveredElement } from './report.js';

/** How one Playwright selector leads from a frame into a frame inside it. */
const INTO_FRAME = ' >> internal:control=enter-frame >> ';

/** Lists what a person can use on the page as it is now. It changes nothing there. */
export function listElements(
  page: Page,
  operation: Operation,
  { frames = true }: { frames?: boolean } = {},
): Promise<DiscoveredElement[]> {
  let framesLeft = MAX_FRAMES;

  async function elementsOf(frame: Frame, path: string[]): Promise<DiscoveredElement[]> {
    const elements: DiscoveredElement[] = [];
    for (const element of groupRadios(await locateAll(frame, operation))) {
      elements.push(compact({ ...element, frame: path.join(INTO_FRAME) || undefined }));
      if (frames && element.kind === 'frame')
        elements.push(...(await inside(frame, [...path, element.selector])));
    }
    return elements;
  }

  async function inside(parent: Frame, path: string[]): Promise<DiscoveredElement[]> {
    const selector = path.at(-1) ?? '';
    try {
      if (path.length > MAX_FRAME_DEPTH || framesLeft-- <= 0)
        throw new Error(`only ${MAX_FRAMES} frames are read, ${MAX_FRAME_DEPTH} deep`);
      return await operation.within(FRAME_TIMEOUT_MS, (part) => part.race(enter(parent, selector, path)));
    } catch (error) {
      operation.signal.throwIfAborted();
      operation.warn(
        'frame_unread',
        `The frame ${selector} was not read: ${messageOf(error).split('\n')[0]}`,
      );
      return [];
    }
  }

  async function enter(parent: Frame, selector: string, path: string[]): Promise<DiscoveredElement[]> {
    const holder = parent.locator(selector);
    // A lazy frame loads only near the viewport, but is there for whoever scrolls to it.
    if ((await holder.getAttribute('loading')) === 'lazy') await holder.scrollIntoViewIfNeeded();
    const frame = await (await holder.elementHandle())?.contentFrame();
    await frame?.waitForLoadState('domcontentloaded');
    return frame ? elementsOf(frame, path) : [];
  }

  operation.doing('listing the elements of the page');
  return operation.race(elementsOf(page.mainFrame(), []));
}

async function locateAll(frame: Frame, operation: Operation): Promise<Located[]> {
  const found = await frame.evaluateHandle<Scan>(SCAN_SCRIPT);
  const { sightings, omitted } = await found.evaluate(({ sightings, omitted }) => ({ sightings, omitted }));
  if (omitted > 0) {
    const limits = `${MAX_CONTROLS} controls and ${MAX_LINKS} links`;
    operation.warn('elements_omitted', `${omitted} elements were left out, since a report holds ${limits}.`);
  }
  const located = await Promise.all(
    sightings.map(async ({ description, candidates, radio }, index) => {
      const selector = await uniqueSelector(candidates, (candidate) =>
        matchOf(frame, candidate, found, index),
      );
      const { kind, label, ...rest } = description;
      return selector ? [{ element: { kind, label, selector, ...rest }, radio }] : [];
    }),
  );
  return located.flat();
}

type Match = { count: number; position: number };

/** Playwright itself judges each selector, since it is what will run them. */
function matchOf(frame: Frame, selector: string, found: JSHandle<Scan>, index: number): Promise<Match> {
  return frame.locator(selector).evaluateAll(
    (matches: Element[], { found, index }) => ({
      count: matches.length,
      position: matches.indexOf(found.elements[index] as Element),
    }),
    { found, index },
  );
}

/** Gives nothing for an element that has left the page since it was seen. */
async function uniqueSelector(
  candidates: string[],
  match: (selector: string) => Promise<Match>,
): Promise<string | undefined> {
  let numbered: string | undefined;
  for (const candidate of candidates) {
    const { count, position } = await match(candidate);
    if (position < 0) continue;
    if (count === 1) return candidate;
    numbered ??= `${candidate} >> nth=${position}`;
  }
  return numbered;
}

function compact({ options, ...element }: DiscoveredElement): DiscoveredElement {
  const moreOptions = options && options.length > MAX_OPTIONS ? options.length - MAX_OPTIONS : undefined;
  // JSON drops the keys that are undefined.
  return JSON.parse(JSON.stringify({ ...element, options: options?.slice(0, MAX_OPTIONS), moreOptions }));
}
