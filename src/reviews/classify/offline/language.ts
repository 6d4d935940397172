import type { Token } from './tokens.js';
import type { Vocabulary } from './vocabulary.js';
import { ENGLISH, OTHER_LANGUAGES } from './words/grammar.js';

export const IS_ENGLISH = 'English';
export const UNNAMED_LANGUAGE = 'another language';

/** With this many words, a sentence in English has some that we know. */
const MIN_WORDS_TO_JUDGE = 4;
const MIN_KNOWN_SHARE = 0.13;
const PLAIN_SHARE = 0.2;
/** English words that are as common in its neighbours. */
const SHARED = new Set([
  'a',
  'an',
  'no',
  'in',
  'so',
  'as',
  'do',
  'me',
  'on',
  'i',
  'to',
  'was',
  'is',
  'we',
  'of',
]);

/** The language of a sentence, or undefined where it is too short to tell. */
export function languageOf(sentence: Token[], vocabulary: Vocabulary): string | undefined {
  const words = sentence.filter(({ kind }) => kind === 'word');
  // Nearly every sentence is plainly English, and is spared the rest.
  if (words.filter(({ word }) => ENGLISH.has(word) && !SHARED.has(word)).length > words.length * PLAIN_SHARE)
    return IS_ENGLISH;
  const count = (test: (token: Token) => boolean): number => words.filter(test).length;
  if (count(({ word }) => /^\P{Script=Latin}/u.test(word)) > words.length / 2) return UNNAMED_LANGUAGE;

  const grammar = count(({ word }) => ENGLISH.has(word) && !SHARED.has(word));
  const known = count((token) => !ENGLISH.has(token.word) && vocabulary.knows(token));
  const english = grammar + known / 2 + count(({ word }) => SHARED.has(word)) / 2;
  let [language, most] = [UNNAMED_LANGUAGE, 0];
  for (const [name, markers] of Object.entries(OTHER_LANGUAGES)) {
    const found = count(({ word }) => markers.has(word));
    if (found > most) [language, most] = [name, found];
  }
  if (most > english && (most > 1 || english === 0)) return language;
  if (grammar > 0 || known > words.length / 2) return IS_ENGLISH;

  const isStrange = words.length >= MIN_WORDS_TO_JUDGE || words.some(({ word }) => /[^a-zé']/.test(word));
  return isStrange && english / words.length < MIN_KNOWN_SHARE ? UNNAMED_LANGUAGE : undefined;
}
