// Finds what a description names by role and text alone. In doubt it finds nothing, and leaves it to the model.
import type { TargetKind } from '../language/targets.js';
import { type Phrase, phrasesOf, telling, wordsOf } from './phrase.js';
import { ancestorsOf, type Node } from './tree.js';

/** Words that a name may have beyond the description's, as "Accept additional cookies" has. */
const MAX_EXTRA_WORDS = 2;
/** In nodes. The words of anything larger say little about one control in it. */
const MAX_SURROUNDINGS = 40;
const REVERSING =
  /^(no|not|dont|never|without|only|except|reject|decline|refuse|deny|cancel|undo|stop|remove|delete|clear|forgot)$/;

const FIELDS = ['textbox', 'searchbox', 'spinbutton', 'combobox', 'slider'];
const BOXES = ['checkbox', 'radio', 'switch', 'menuitemcheckbox', 'menuitemradio'];
const CONTROLS = ['button', 'link', 'tab', 'menuitem', 'option', 'treeitem', ...BOXES];

const ROLES: Record<TargetKind, string[]> = {
  control: CONTROLS,
  next: ['button', 'link'],
  items: CONTROLS,
  field: FIELDS,
  'list box': ['combobox', 'listbox'],
  'check box': BOXES,
  part: 'dialog alertdialog region article main table grid list form group tabpanel figure img'.split(' '),
};

type Named = Node & { words: string[] };
type Rule = (words: string[], candidates: Named[], tree: Named[]) => Named[];

/** The nodes that fit equally well, in reading order. All have one name, unless a role alone was asked for. */
export function matchWords(description: string, kind: TargetKind, nodes: Node[]): Node[] {
  const tree = nodes.map((node) => ({ ...node, words: wordsOf(node.name) }));
  const reachable = tree.filter(({ ref }) => ref !== undefined);
  const phrases = phrasesOf(description);
  const worded = phrases.filter(({ words }) => words.length > 0);
  for (const rule of kind === 'items' ? [hasName] : [hasName, hasLongerName, hasNameNearWords]) {
    for (const phrase of worded) {
      for (const fits of poolsOf(phrase, kind)) {
        const found = atPosition(rule(phrase.words, reachable.filter(fits), tree), phrase);
        if (found.length > 0) return found;
      }
    }
  }
  const lastResorts = [
    ...worded.map((phrase) => byTextAlone(phrase, kind, tree)),
    ...phrases.map((phrase) => byRoleAlone(phrase, kind, reachable)),
  ];
  return lastResorts.find(({ length }) => length > 0) ?? [];
}

/** The role that was named comes first, but many a "button" is a link or a styled element. */
function poolsOf({ roles = [] }: Phrase, kind: TargetKind): ((node: Node) => boolean)[] {
  const usual = ROLES[kind];
  const isClicked = kind === 'control' || kind === 'next';
  const mayBeAny = isClicked || kind === 'items' || kind === 'part';
  const named = roles.filter((role) => mayBeAny || usual.includes(role));
  return [
    ({ role }) => named.includes(role),
    ({ role, isClickable }) => usual.includes(role) || (isClicked && isClickable),
  ];
}

const hasName: Rule = (words, candidates) => candidates.filter((node) => node.words.join() === words.join());

const hasLongerName: Rule = (given, candidates) => {
  const words = telling(given);
  const extrasOf = (node: Named): string[] => telling(node.words).filter((word) => !words.includes(word));
  const fitting = candidates.filter((node) => {
    const extras = extrasOf(node);
    const isCovered = words.length > 0 && words.every((word) => node.words.includes(word));
    return isCovered && extras.length <= MAX_EXTRA_WORDS && !extras.some((word) => REVERSING.test(word));
  });
  const closest = fitting.filter((node) => extrasOf(node).length === 0);
  return ifAlike(closest.length > 0 ? closest : fitting);
};

/** "Accept" in a banner that speaks of cookies, or "Buy" in the card of a kettle. */
const hasNameNearWords: Rule = (given, candidates, tree) => {
  const words = telling(given);
  const partial = candidates.filter((node) => {
    const own = telling(node.words);
    return own.length > 0 && own.every((word) => words.includes(word));
  });
  const fitting = partial.filter((node) =>
    ancestorsOf(node).some(({ id, end }) => {
      const holdsTwin = partial.some(
        (other) => other.id !== node.id && other.id >= id && other.id < end && other.name === node.name,
      );
      if (end - id > MAX_SURROUNDINGS || holdsTwin) return false;
      const nearby = tree.slice(id, end).flatMap((other) => other.words);
      return words.every((word) => nearby.includes(word));
    }),
  );
  return fitting.length === 1 ? fitting : [];
};

/** A script may listen on any element, and a label stands for the box that it hides. */
function byTextAlone(phrase: Phrase, kind: TargetKind, candidates: Named[]): Named[] {
  if (kind !== 'control' && kind !== 'check box') return [];
  const mayBeAny = kind === 'control' && phrase.roles === undefined;
  const texts = candidates.filter(({ role, ref, parent }) =>
    role === 'text' ? parent?.ref : ref && (mayBeAny || role === 'generic'),
  );
  return atPosition(hasName(phrase.words, texts, candidates), phrase);
}

function byRoleAlone(phrase: Phrase, kind: TargetKind, candidates: Named[]): Named[] {
  const words = telling(phrase.words).join();
  const roles = words === 'search' && kind === 'field' ? ['searchbox'] : words === '' ? phrase.roles : [];
  const found = atPosition(
    candidates.filter(({ role }) => roles?.includes(role)),
    phrase,
  );
  return kind === 'items' || found.length === 1 ? found : [];
}

function atPosition(nodes: Named[], { position }: Phrase): Named[] {
  return position === undefined ? nodes : nodes.slice(position).slice(0, 1);
}

function ifAlike(nodes: Named[]): Named[] {
  return new Set(nodes.map(({ words }) => words.join())).size === 1 ? nodes : [];
}
