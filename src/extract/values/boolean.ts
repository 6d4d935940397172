import { type Parsed, saysNothing, unreadable } from './parsed.js';

const opening = (words: string): RegExp => new RegExp(`^(?:${words})(?![\\p{L}\\d])`, 'iu');

const YES = opening(
  'yes|y|true|on|1|[✓✔☑✅]|ja|oui|s[ií]|sim|tak|да|はい|是|in ?stock|available|enabled|included|checked|' +
    'auf lager|lieferbar|verfügbar|en stock|disponible|disponibile|op voorraad',
);
const NO = opening(
  'no|n|not|false|off|0|[✗✘✕×❌]|nein|nicht|non|não|nee|niet|nej|nie|нет|いいえ|否|out ?of ?stock|sold ?out|' +
    '(?:currently |temporarily )?(?:unavailable|out of stock)|disabled|ausverkauft|épuisé|indisponible|agotado|esaurito',
);

/** Reads yes and no, ticks and crosses, and stock notices, in the common languages. */
export function parseBoolean(text: string): Parsed<boolean> {
  const words = text.trim().replace(/^https?:\/\/schema\.org\//, '');
  if (saysNothing(words) && !/^not available$/i.test(words)) return { value: null };
  // "On order" and "1 week" only begin like a yes.
  const isBareWord = !/^(?:on|off|[yn01])\b./i.test(words);
  if (isBareWord && NO.test(words)) return { value: false };
  if (isBareWord && YES.test(words)) return { value: true };
  return unreadable(text, 'is neither a yes nor a no.');
}
