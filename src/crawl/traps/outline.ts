import { createHash } from 'node:crypto';
import { type HtmlDocument, textOf } from '../../content/index.js';
import { lazy } from '../../core/index.js';
import { urlKey } from '../url-key.js';
import { seriesOf } from './series.js';

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'pl', 'cs', 'sv', 'da', 'fi', 'tr', 'ru', 'uk'];
const SAYS_EMPTY =
  /\b(?:no|0) (?:more |matching )?(?:results|items|products|posts|entries|records|articles|matches)|\bnothing (?:found|here|to)|\bkeine (?:ergebnisse|treffer|einträge|produkte)|\baucun (?:résultat|produit|article)|\bno (?:hay|se encontraron) |\bnessun (?:risultato|prodotto)/i;

const dateWords = lazy(() => {
  const days = Array.from({ length: 24 }, (_, index) => Date.UTC(2024, index >> 1, 1 + index));
  const styles: Intl.DateTimeFormatOptions[] = [
    { month: 'long' },
    { month: 'short' },
    { dateStyle: 'full' },
    { weekday: 'short' },
  ];
  const formats = LANGUAGES.flatMap((language) =>
    styles.map((style) => new Intl.DateTimeFormat(language, style)),
  );
  const spelled = formats.flatMap((format) => days.map((day) => format.format(day)));
  return new Set([...wordsOf(spelled.join(' ')), 'sep', 'st', 'nd', 'rd', 'th']);
});

/**
 * A digest of what a page of a series shows apart from its place in the series. Empty months of a
 * calendar share one. A numbered page has one only if it says that it is empty.
 */
export function outlineOf(document: HtmlDocument, url: URL, links: string[]): string | undefined {
  const series = seriesOf(url);
  if (!series) return undefined;
  const text = textOf(document.root);
  if (series.kind === 'paging' && !SAYS_EMPTY.test(text)) return undefined;

  const ownNumbers = (url.pathname + url.search).match(/\d+/g)?.map(Number) ?? [];
  const marksPlace = (word: string): boolean => {
    if (!/^\d/.test(word)) return series.kind !== 'paging' && dateWords().has(word);
    const number = Number(word);
    const isDatePart = number < 60 || (number >= 1900 && number < 2100);
    return isDatePart || series.kind === 'paging' || ownNumbers.some((own) => Math.abs(own - number) <= 1);
  };
  const words = wordsOf(text).filter((word) => !marksPlace(word));
  const targets = links
    .map((link) => new URL(link))
    .filter((link) => link.host === url.host && !seriesOf(link))
    .map((link) => urlKey(link));
  return createHash('sha1')
    .update([...new Set([...words, ...targets])].sort().join(' '))
    .digest('base64url')
    .slice(0, 8);
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/\d+|[\p{L}\p{M}]+/gu) ?? [];
}
