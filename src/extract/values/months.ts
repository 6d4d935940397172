import { lazy } from '../../core/index.js';
import { conventionsOf } from './locale.js';

const ENGLISH = 'january february march april may june july august september october november december';
const OTHER_LANGUAGES = ['de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'pl', 'ru', 'tr'];

type MonthNames = Map<string, number>;

const byLanguage = new Map<string, MonthNames>();

const english: MonthNames = new Map([
  ['sept', 9],
  ...ENGLISH.split(' ').flatMap((name, index): [string, number][] => [
    [name, index + 1],
    [name.slice(0, 3), index + 1],
  ]),
]);

/** Only full names: other languages' abbreviations, such as `set` and `out`, are too often words. */
const foreign = lazy((): MonthNames => new Map(OTHER_LANGUAGES.flatMap((other) => namesIn(other, 'long'))));

/** The month, from 1, that a word names in the page's language, in English or in another common one. */
export function monthOf(word: string, tag?: string | null): number | undefined {
  const name = word.toLowerCase();
  const { language = 'en' } = conventionsOf(tag);
  if (language === 'en') return english.get(name) ?? foreign().get(name);
  let own = byLanguage.get(language);
  if (!own) {
    own = new Map([...namesIn(language, 'short'), ...namesIn(language, 'long')]);
    byLanguage.set(language, own);
  }
  return own.get(name) ?? english.get(name) ?? foreign().get(name);
}

/** Many languages inflect a month's name after a day, so both forms count. */
function namesIn(language: string, month: 'long' | 'short'): [string, number][] {
  return [{ month }, { month, day: 'numeric' as const }].flatMap((options) => {
    const format = new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC', calendar: 'gregory' });
    return Array.from({ length: 12 }, (_, index): [string, number] => {
      const name = format.formatToParts(Date.UTC(2000, index, 15)).find((part) => part.type === 'month');
      return [(name?.value ?? '').toLowerCase().replace(/^de |^d’|\.$/g, ''), index + 1];
    });
  });
}
