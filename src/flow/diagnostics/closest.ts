import { distance } from 'fastest-levenshtein';
import type { Frame } from 'playwright-core';
import { engineSelector } from '../runtime/scope.js';

const MAX_SUGGESTIONS = 5;
const MAX_TRIED = 20;
const MAX_TERMS = 5000;
const MIN_LIKENESS = 0.5;
const NAMES = /"([^"]+)"|'([^']+)'|(?:^text=)([^"'>]+)|[#.=]([\w-]+)/g;

/** A name that the page uses, and a selector that is built on it. */
type Term = { name: string; selector: string };

/** Selectors that do match in the frame, the one most like `selector` first. */
export async function closestSelectors(selector: string, frame: Frame): Promise<string[]> {
  const matches = async (candidate: string): Promise<boolean> =>
    (await frame
      .locator(engineSelector(candidate))
      .count()
      .catch(() => 0)) > 0;
  const wanted = [...selector.matchAll(NAMES)].map((match) => match.slice(1).find(Boolean) ?? '');
  const terms = await frame.evaluate(listTerms, MAX_TERMS);
  const known = new Set(terms.map(({ name }) => name));
  // A name that the page does have is not the one to mend, unless all are such.
  const unknown = wanted.filter((name) => !known.has(name));
  const pairs = (unknown.length > 0 ? unknown : wanted)
    .flatMap((name) => terms.map((term) => ({ name, term, likeness: likeness(name, term.name) })))
    .filter((pair) => pair.likeness >= MIN_LIKENESS)
    .sort((a, b) => b.likeness - a.likeness)
    .slice(0, MAX_TRIED);

  const found = new Set<string>();
  for (const { name, term } of pairs) {
    const mended = selector.replace(name, () => term.name);
    const best = mended !== selector && (await matches(mended)) ? mended : term.selector;
    if (best !== selector && (best === mended || (await matches(best)))) found.add(best);
    if (found.size === MAX_SUGGESTIONS) break;
  }
  return [...found];
}

/** From 0 to 1. Case and separators do not count, and a shared word counts for much. */
function likeness(wanted: string, name: string): number {
  const wordsOf = (text: string): string[] =>
    text
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const [mine, theirs] = [wordsOf(wanted), wordsOf(name)];
  const [a, b] = [mine.join(''), theirs.join('')];
  const spelling = 1 - distance(a, b) / Math.max(a.length, b.length, 1);
  const shared = mine.filter((word) => word.length > 2 && theirs.includes(word)).length;
  return Math.max(spelling, shared > 0 ? 0.45 + (0.4 * shared) / Math.max(mine.length, theirs.length) : 0);
}

/** Runs in the page. */
function listTerms(limit: number): Term[] {
  const terms = new Map<string, string>();
  const roots: ParentNode[] = [document];
  for (const root of roots) {
    for (const node of root.querySelectorAll('*')) {
      if (node.shadowRoot) roots.push(node.shadowRoot);
      const tag = node.localName;
      if (node.id) terms.set(`#${CSS.escape(node.id)}`, node.id);
      for (const name of node.classList) terms.set(`.${CSS.escape(name)}`, name);
      const named = [...node.attributes].filter(({ name }) =>
        /^(name|data-(testid|test|cy|qa)|aria-label|placeholder)$/.test(name),
      );
      for (const { name, value } of named) terms.set(`${tag}[${name}=${JSON.stringify(value)}]`, value);
      const text =
        node.matches('a, button, summary, label, [role=button], [role=tab]') &&
        node.textContent?.replace(/\s+/g, ' ').trim();
      if (text) terms.set(`${tag}:has-text(${JSON.stringify(text)})`, text);
    }
  }
  return [...terms]
    .filter(([, name]) => name.length <= 80)
    .slice(0, limit)
    .map(([selector, name]) => ({ selector, name }));
}
