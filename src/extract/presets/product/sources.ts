import type { Finding } from '../finding.js';
import { type Box, type PageView, shown } from '../page-view.js';
import { type Markup, markupOf } from './markup.js';
import { Scene } from './scene.js';
import { type StateValue, stateOf } from './state.js';

/** All that a page says of its product. */
export type Sources = { page: PageView; scene: Scene; markup: Markup; state: StateValue[] };

const LONGEST_LABELLED_LINE = 100;

export function sourcesOf(page: PageView): Sources {
  const scene = new Scene(page);
  return { page, scene, markup: markupOf(scene), state: stateOf(scene) };
}

/** The texts that follow a label, in its own run or in the next, nearest to the headline first. */
export function labelled({ page, scene }: Sources, label: RegExp): (Finding & { box: Box })[] {
  const found: (Finding & { box: Box })[] = [];
  for (const run of page.runs) {
    const match = run.text.length <= LONGEST_LABELLED_LINE ? label.exec(run.text) : null;
    if (!match || scene.isAside(run.box)) continue;
    const rest = match[1]?.trim();
    const next = page.runs.slice(run.index + 1, run.index + 3).find(({ text }) => /[^\s:：#.]/.test(text));
    const holder = rest ? run : next;
    if (!holder) continue;
    const value = rest || holder.text.replace(/^[\s:：#]+/, '');
    found.push({ ...shown(value, holder.box, rest ? run.text : `${run.text} ${value}`), box: holder.box });
  }
  return found.sort((a, b) => scene.nearness(b.box) - scene.nearness(a.box));
}
