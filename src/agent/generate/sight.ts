import type { Tab } from '../../browser/index.js';
import type { Operation } from '../../core/index.js';
import { type DiscoveredElement, listElements, type Secrets } from '../../flow/index.js';
import { outlineOf } from './outline.js';

/** A page as the model is shown it: its discovery report, and the markup that an extraction needs. */
export type Sight = { url: string; controls: string; outline: string };

export async function sightOf(tab: Tab, secrets: Secrets, operation: Operation): Promise<Sight> {
  const { url, html } = await tab.snapshot(operation);
  const elements = secrets.hide(await listElements(tab.page, operation));
  // Links are many, so they are the ones to go if the list is cut.
  const isLink = ({ kind }: DiscoveredElement): number => Number(kind === 'link');
  return {
    url: secrets.hide(url),
    controls: elements
      .toSorted((a, b) => isLink(a) - isLink(b))
      .map(({ fieldType: _, ...element }) => JSON.stringify(element))
      .join('\n'),
    outline: outlineOf(html, (text) => secrets.hide(text)),
  };
}
