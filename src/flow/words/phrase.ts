const FIELDS = ['textbox', 'searchbox', 'spinbutton', 'combobox'];

/** The roles that people mean by each noun. Longer nouns come first. */
const NOUNS: [noun: string, roles: string[]][] = [
  ['radio button', ['radio']],
  ['check box', ['checkbox']],
  ['text box', FIELDS],
  ['text field', FIELDS],
  ['input field', FIELDS],
  ['text area', FIELDS],
  ['drop down', ['combobox', 'listbox']],
  ['menu item', ['menuitem']],
  ['list item', ['listitem']],
  ['table row', ['row']],
  ['button', ['button']],
  ['link', ['link']],
  ['tab', ['tab']],
  ['checkbox', ['checkbox']],
  ['radio', ['radio']],
  ['switch', ['switch', 'checkbox']],
  ['toggle', ['switch', 'checkbox', 'button']],
  ['option', ['option', 'radio']],
  ['dropdown', ['combobox', 'listbox']],
  ['select', ['combobox', 'listbox']],
  ['slider', ['slider']],
  ['field', FIELDS],
  ['input', FIELDS],
  ['textbox', FIELDS],
  ['textarea', FIELDS],
  ['box', [...FIELDS, 'checkbox']],
  ['bar', FIELDS],
  ['heading', ['heading']],
  ['image', ['img']],
  ['dialog', ['dialog', 'alertdialog']],
  ['modal', ['dialog', 'alertdialog']],
  ['table', ['table', 'grid']],
  ['row', ['row']],
  ['form', ['form']],
  ['article', ['article']],
];

const ORDINALS = new Map(Object.entries({ first: 0, second: 1, third: 2, fourth: 3, fifth: 4, last: -1 }));
const OPENING =
  /^(?:(?:find|click|tap|press|get) (?:on )?(?=(?:the|a|an|all|each|every) ))?(?:(?:all|each|every) (?:of )?)?(?:(?:the|a|an) )?/;
const FILLERS = new Set(
  'the a an all of for to in on at with and my your labelled labeled named called that say page'.split(' '),
);

/** One way to read a description: "the second Buy button" is the word "buy", a role and a position. */
export type Phrase = { words: string[]; roles?: string[]; position?: number };

/** Lower case, with no accents and no plural "s". Signs count only where there is nothing else. */
export function wordsOf(text: string): string[] {
  return spelled(text).map((word) => word.replace(/(?<=x)es$|(?<=\p{L}{2}[^s])s$/u, ''));
}

/** The words that tell one name from another. */
export function telling(words: string[]): string[] {
  return words.filter((word) => !FILLERS.has(word));
}

/** The readings of a description, the most literal first: a link may well be called "First link". */
export function phrasesOf(description: string): Phrase[] {
  const words = wordsOf(spelled(description).join(' ').replace(OPENING, ''));
  const [first = '', ...rest] = words;
  const position = ORDINALS.get(first);
  const named = withoutNoun(wordsOf(description));
  return [
    { words: wordsOf(description) },
    { words },
    ...(named.roles ? [named] : []),
    withoutNoun(words),
    ...(position === undefined ? [] : [{ ...withoutNoun(rest), position }]),
  ];
}

function withoutNoun(words: string[]): Phrase {
  const text = ` ${words.join(' ')} `;
  const found =
    NOUNS.find(([noun]) => text.endsWith(` ${noun} `)) ?? NOUNS.find(([noun]) => text.includes(` ${noun} `));
  if (!found) return { words };
  const [noun, roles] = found;
  const at = text.lastIndexOf(` ${noun} `);
  return {
    words: `${text.slice(0, at)}${text.slice(at + noun.length + 1)}`.split(' ').filter(Boolean),
    roles,
  };
}

function spelled(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .replace(/\p{M}|(?<=\p{L})['’](?=\p{L})|(?<=\be)-/giu, '')
    .toLowerCase();
  return plain.match(/[\p{L}\p{N}]+/gu) ?? plain.match(/\S+/g) ?? [];
}
