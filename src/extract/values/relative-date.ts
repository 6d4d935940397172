// "3 weeks ago", in any language that Node knows. The words come from its own locale data.
import { conventionsOf } from './locale.js';
import { numbersIn } from './number.js';

export const TIME_UNITS = ['second', 'minute', 'hour', 'day', 'week', 'month', 'year'] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

export type Ago = { count: number; unit: TimeUnit };

/** `count` is what a word means with no number beside it: 2 for the dual forms of Arabic and Hebrew. */
type Vocabulary = Map<string, Ago>;

const LONGEST_DATE = 80;
const LANGUAGES_TRIED =
  'en de fr es it pt nl id pl ru uk tr sv da nb fi cs ro hu el ar he hi th vi ja zh zh-Hant ko'.split(' ');
/** Between them, these take every plural form of every language. */
const COUNTS = [1, 3, 5, 11, 21, 100, 2];
const UNSPACED = /[\u0e00-\u0eff\u3040-\ud7af]/;
const NUMBER_WORDS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');

/** What sites write, and the locale data lacks. */
const EVERYDAY: Record<string, Record<string, [count: number, unit: TimeUnit]>> = {
  en: { moment: [0, 'minute'], moments: [0, 'minute'], min: [1, 'minute'], mins: [1, 'minute'] },
  de: { gerade: [0, 'minute'] },
  fr: { instant: [0, 'minute'] },
  es: { momento: [0, 'minute'] },
  ar: { عام: [1, 'year'], أعوام: [1, 'year'], عامين: [2, 'year'] },
  el: { χρόνο: [1, 'year'], χρόνια: [1, 'year'] },
  hi: { साल: [1, 'year'], महीने: [1, 'month'], महीना: [1, 'month'], हफ़्ते: [1, 'week'] },
  hu: { éve: [1, 'year'], hónapja: [1, 'month'], hete: [1, 'week'], napja: [1, 'day'], órája: [1, 'hour'] },
  ko: { 달: [1, 'month'] },
};

const vocabularies = new Map<string, Vocabulary>();

/** How long ago a short text says that something was. `language` is tried first, then the common ones. */
export function agoOf(text: string, language?: string | null): Ago | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const words = wordsOf(text);
  const own = conventionsOf(language).language;
  for (const tag of own ? [own, ...LANGUAGES_TRIED] : LANGUAGES_TRIED) {
    const found = lookUp(words, vocabularyOf(tag));
    if (found) return { ...found, count: countIn(text, words) ?? found.count };
  }
  return undefined;
}

function lookUp(words: string[], vocabulary: Vocabulary): Ago | undefined {
  const means = (known: string) => (word: string) =>
    // Indonesian and Malay join "one" to the unit, as in "seminggu".
    word === known || word === `se${known}` || (UNSPACED.test(known) && word.includes(known));
  const phrase = vocabulary.get(words.join(' '));
  return phrase ?? [...vocabulary].find(([known]) => words.some(means(known)))?.[1];
}

function countIn(text: string, words: string[]): number | undefined {
  const spelled = NUMBER_WORDS.findIndex((name) => words.includes(name)) + 1;
  return numbersIn(text)[0]?.readings[0] ?? (spelled || undefined);
}

function vocabularyOf(tag: string): Vocabulary {
  let vocabulary = vocabularies.get(tag);
  if (!vocabulary) {
    const everyday = Object.entries(EVERYDAY[tag] ?? {}).map(([word, [count, unit]]): [string, Ago] => [
      word,
      { count, unit },
    ]);
    // In unspaced scripts, one unit's word may be part of another's.
    const entries = [...unitWordsOf(tag), ...everyday].sort(([a], [b]) => b.length - a.length);
    vocabulary = new Map([...entries, ...idiomsOf(tag)]);
    vocabularies.set(tag, vocabulary);
  }
  return vocabulary;
}

/** The words that belong to one unit alone, which leaves out "ago" and "one". */
function unitWordsOf(tag: string): [string, Ago][] {
  const relative = new Intl.RelativeTimeFormat(tag);
  const meanings = new Map<string, Ago | null>();
  for (const unit of TIME_UNITS) {
    const plain = new Intl.NumberFormat(tag, { style: 'unit', unit, unitDisplay: 'long' });
    for (const count of COUNTS) {
      const phrase = `${relative.format(-count, unit)} ${plain.format(count)}`;
      const isDual = count === 2 && /^(?:ar|he)$/.test(tag);
      for (const word of wordsOf(phrase)) {
        const known = meanings.get(word);
        if (known === undefined) meanings.set(word, { count: isDual ? 2 : 1, unit });
        else if (known?.unit !== unit) meanings.set(word, null);
      }
    }
  }
  return [...meanings].flatMap(([word, ago]): [string, Ago][] => (ago ? [[word, ago]] : []));
}

/** "Now", "today", "yesterday" and the day before. */
function idiomsOf(tag: string): [string, Ago][] {
  const format = new Intl.RelativeTimeFormat(tag, { numeric: 'auto' });
  const idiom = (count: number, unit: TimeUnit, precision = unit): [string, Ago][] => {
    const phrase = format.format(-count, unit);
    return /\p{N}/u.test(phrase) ? [] : [[wordsOf(phrase).join(' '), { count, unit: precision }]];
  };
  return [...idiom(0, 'second', 'minute'), ...[0, 1, 2].flatMap((count) => idiom(count, 'day'))];
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];
}
