import type { Inline, Mark } from '../blocks/index.js';

type Side = 'space' | 'punctuation' | 'word';
type Pair = { kind: Mark['kind']; open: number; close: number; parent: Pair | undefined };

const DELIMITERS = new Map<Mark['kind'], string[]>([
  ['strong', ['**', '__']],
  ['emphasis', ['*', '_']],
  ['strike', ['~~']],
]);
const TAGS: Partial<Record<Mark['kind'], string>> = {
  strong: 'strong',
  emphasis: 'em',
  strike: 'del',
  sub: 'sub',
  sup: 'sup',
};

const EDGES = {
  start: { space: /^(?: |$)/, punctuation: /^[\p{P}\p{S}]/u },
  end: { space: /(?: |^)$/, punctuation: /[\p{P}\p{S}]$/u },
};
const LEADING_PUNCTUATION = /^[\p{P}\p{S} ]{1,8}(?=[^\p{P}\p{S} ])/u;
const TRAILING_PUNCTUATION = /(?<=[^\p{P}\p{S} ])[\p{P}\p{S} ]{1,8}$/u;

/** Reading past either end of an array is slow, and makes V8 compile the reader again. */
export function inlineAt(inlines: readonly Inline[], index: number): Inline | undefined {
  return index >= 0 && index < inlines.length ? inlines[index] : undefined;
}

/** Markdown cannot say `**Note:**text`, so this moves such punctuation out of the marks: `**Note**:text`. */
export function withPunctuationOutside(source: readonly Inline[]): Inline[] {
  const inlines = source.slice();
  source.forEach((inline, index) => {
    if ((inline.type === 'open' || inline.type === 'close') && DELIMITERS.has(inline.mark.kind))
      movePunctuation(inlines, index, inline.type === 'open');
  });
  return inlines;
}

function movePunctuation(inlines: Inline[], index: number, isOpening: boolean): void {
  const before = inlineAt(inlines, index - 1);
  const after = inlineAt(inlines, index + 1);
  if (before?.type !== 'text' || after?.type !== 'text') return;
  if (sideOf(isOpening ? before : after, isOpening ? 'end' : 'start') !== 'word') return;
  const moved = (
    isOpening ? LEADING_PUNCTUATION.exec(after.text) : TRAILING_PUNCTUATION.exec(before.text)
  )?.[0];
  if (!moved) return;
  inlines[index - 1] = {
    type: 'text',
    text: isOpening ? before.text + moved : before.text.slice(0, -moved.length),
  };
  inlines[index + 1] = {
    type: 'text',
    text: isOpening ? after.text.slice(moved.length) : moved + after.text,
  };
}

/** By index, what to write for each mark but links: delimiters where they will parse as meant, else HTML tags. */
export function chooseDelimiters(inlines: readonly Inline[]): Map<number, string> {
  const chosen = new Map<number, string>();
  const choose = (pair: Pair): void => {
    const delimiter = DELIMITERS.get(pair.kind)?.find((candidate) => fits(candidate, pair, inlines, chosen));
    chosen.set(pair.open, delimiter ?? `<${TAGS[pair.kind]}>`);
    chosen.set(pair.close, delimiter ?? `</${TAGS[pair.kind]}>`);
  };
  const pairs = pairsOf(inlines);
  // Strong text chooses first, so that mixed marks read `**_so_**` and not `*__so__*`.
  pairs.filter(({ kind }) => kind === 'strong').forEach(choose);
  pairs.filter(({ kind }) => kind !== 'strong' && kind !== 'link').forEach(choose);
  return chosen;
}

function pairsOf(inlines: readonly Inline[]): Pair[] {
  const pairs: Pair[] = [];
  let current: Pair | undefined;
  inlines.forEach((inline, index) => {
    if (inline.type === 'open') {
      current = { kind: inline.mark.kind, open: index, close: index, parent: current };
      pairs.push(current);
    } else if (inline.type === 'close' && current) {
      current.close = index;
      current = current.parent;
    }
  });
  return pairs;
}

/** CommonMark's flanking rules, for a delimiter that never touches another of the same character. */
function fits(
  delimiter: string,
  pair: Pair,
  inlines: readonly Inline[],
  chosen: Map<number, string>,
): boolean {
  const { open, close } = pair;
  if ([open - 1, open + 1, close - 1, close + 1].some((index) => chosen.get(index)?.[0] === delimiter[0]))
    return false;
  const flanks = (inside: Side, outside: Side): boolean =>
    inside !== 'space' && (outside !== 'word' || (inside === 'word' && delimiter[0] !== '_'));
  const beforeOpen = sideOf(inlineAt(inlines, open - 1), 'end');
  const afterOpen = sideOf(inlineAt(inlines, open + 1), 'start');
  if (!flanks(afterOpen, beforeOpen)) return false;
  if (!flanks(sideOf(inlineAt(inlines, close - 1), 'end'), sideOf(inlineAt(inlines, close + 1), 'start')))
    return false;
  // An opener that could also close would end an enclosing mark instead.
  for (let outer = pair.parent; outer && flanks(beforeOpen, afterOpen); outer = outer.parent) {
    if (chosen.get(outer.open) === delimiter) return false;
  }
  return true;
}

/** Anything but text and breaks is written with punctuation at both ends. */
function sideOf(inline: Inline | undefined, edge: 'start' | 'end'): Side {
  if (!inline || inline.type === 'break') return 'space';
  if (inline.type !== 'text') return 'punctuation';
  const edges = EDGES[edge];
  const end = edge === 'start' ? inline.text.slice(0, 2) : inline.text.slice(-2);
  if (edges.space.test(end)) return 'space';
  return edges.punctuation.test(end) ? 'punctuation' : 'word';
}
