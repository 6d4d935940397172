import { respelled } from './spelling.js';
import { UNINFLECTED } from './words/grammar.js';
import { setOf } from './words/list.js';

export type Token = {
  /** In lower case. A contraction is two tokens in one place: "didn't" is "did" and "not". */
  word: string;
  /** The word, then what it may be a form of. A number is also `#`. */
  forms: string[];
  /** As it was written. */
  text: string;
  start: number;
  end: number;
  kind: 'word' | 'number' | 'symbol' | 'mark';
};

const TOKEN =
  /(\p{L}[\p{L}\p{M}]*(?:['’`´]\p{L}+)*)|(\d+(?:[.,:]\d+)*)|([$£€%&]|:-?[()]|\p{Extended_Pictographic}[\ufe0f\p{Emoji_Modifier}]?(?:\u200d\p{Extended_Pictographic}\ufe0f?)*)|([.!?…。]+|[,;:()"“”—–\n]|--+|(?<=\s)-(?=\s))/gu;

const NUMBER_WORDS = new Map(
  Object.entries({
    ...{
      one: 1,
      two: 2,
      three: 3,
      four: 4,
      five: 5,
      six: 6,
      seven: 7,
      eight: 8,
      nine: 9,
      ten: 10,
      twelve: 12,
    },
    ...{ fifteen: 15, twenty: 20, thirty: 30, forty: 40, fifty: 50, sixty: 60, ninety: 90, several: 3 },
  }),
);

const NEGATED = /^(do|does|did|is|was|were|are|has|have|had|would|could|should|ca|wo|ai|need|must)n'?t$/;
const AUXILIARIES = new Map(Object.entries({ ca: 'can', wo: 'will', ai: 'is' }));
const CLITICS = new Map(Object.entries({ ll: 'will', ve: 'have', d: 'would', re: 'are', m: 'am' }));
const TAKES_IS = setOf('it, that, there, he, she, what, here, who, everything');
const MAX_WORD_CHARACTERS = 40;
const MAX_REMEMBERED_WORDS = 20_000;
/** V8 keeps a longer piece of a string as a view, which would hold the whole review in memory. */
const MAX_REMEMBERED_CHARACTERS = 12;

/** Reviews use the same few thousand words, and working out their forms is the slow part. */
const remembered = new Map<string, string[][]>();

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const kind = match[1] ? 'word' : match[2] ? 'number' : match[3] ? 'symbol' : 'mark';
    const start = match.index;
    const end = start + match[0].length;
    for (const forms of readingsOf(match[0], kind))
      tokens.push({ word: forms[0] ?? '', forms, text: match[0], start, end, kind });
  }
  return tokens;
}

/** The forms of each token that a piece of text stands for. */
function readingsOf(written: string, kind: Token['kind']): string[][] {
  if (kind === 'mark' || written.length > MAX_WORD_CHARACTERS) return [[written]];
  if (kind === 'number') return [[written, '#']];
  if (kind === 'symbol') return [[written.replace(/-|\ufe0f|\p{Emoji_Modifier}/gu, '').replace(/[£€]/, '$')]];
  let readings = remembered.get(written);
  if (!readings) {
    if (remembered.size >= MAX_REMEMBERED_WORDS) remembered.clear();
    readings = wordsOf(written).map(formsOf);
    if (written.length <= MAX_REMEMBERED_CHARACTERS) remembered.set(written, readings);
  }
  return readings;
}

export function numberOf(token: Token | undefined): number | undefined {
  return token?.kind === 'number' ? Number.parseFloat(token.word) : NUMBER_WORDS.get(token?.word ?? '');
}

function wordsOf(written: string): string[] {
  const word = written.replace(/[’`´]/g, "'").normalize('NFKC').toLowerCase();
  if (word === 'cannot') return ['can', 'not'];
  const auxiliary = NEGATED.exec(word)?.[1];
  if (auxiliary) return [AUXILIARIES.get(auxiliary) ?? auxiliary, 'not'];
  if (!word.includes("'")) return [respelled(word)];
  const [head = '', tail = ''] = word.split("'");
  if (tail === 's') return TAKES_IS.has(head) ? [head, 'is'] : [head];
  const clitic = CLITICS.get(tail);
  return clitic ? [head, clitic] : [word];
}

function formsOf(word: string): string[] {
  if (NUMBER_WORDS.has(word)) return [word, '#'];
  if (word.length < 4 || UNINFLECTED.has(word)) return [word];
  if (/(.)\1\1/.test(word))
    return [word, word.replace(/(.)\1{2,}/g, '$1$1'), word.replace(/(.)\1{2,}/g, '$1')];
  return [word, ...basesOf(word)];
}

function basesOf(word: string): string[] {
  if (/(ies|ied|ily)$/.test(word)) return [`${word.slice(0, -3)}y`, word.slice(0, -1)];
  if (/(s|x|ch|sh|o)es$/.test(word)) return [word.slice(0, -2), word.slice(0, -1)];
  if (/[^su]s$/.test(word)) return [word.slice(0, -1)];
  if (word.endsWith('ly')) return [word.slice(0, -2), `${word.slice(0, -1)}e`];
  const stem = /^(.{2,})(?:ed|ing)$/.exec(word)?.[1];
  if (!stem) return [];
  if (/([^aeiousl])\1$/.test(stem)) return [stem.slice(0, -1), stem];
  // A short stem would have doubled its last letter: "rated" is of "rate", never of "rat".
  return /^[^aeiou]*[aeiou][^aeiouwxy]$/.test(stem) ? [`${stem}e`] : [stem, `${stem}e`];
}
