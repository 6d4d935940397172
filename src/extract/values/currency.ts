import { lazy } from '../../core/index.js';
import { conventionsOf } from './locale.js';
import type { Span } from './parsed.js';

const BY_SIGN: Record<string, string> = {
  US$: 'USD',
  CA$: 'CAD',
  AU$: 'AUD',
  NZ$: 'NZD',
  HK$: 'HKD',
  MX$: 'MXN',
  NT$: 'TWD',
  A$: 'AUD',
  C$: 'CAD',
  R$: 'BRL',
  S$: 'SGD',
  '€': 'EUR',
  '£': 'GBP',
  '₹': 'INR',
  '₽': 'RUB',
  '₩': 'KRW',
  '₺': 'TRY',
  '₪': 'ILS',
  '₫': 'VND',
  '₴': 'UAH',
  '₱': 'PHP',
  '₦': 'NGN',
  '฿': 'THB',
  円: 'JPY',
  元: 'CNY',
  원: 'KRW',
  zł: 'PLN',
  Kč: 'CZK',
  Ft: 'HUF',
  lei: 'RON',
  Lei: 'RON',
  Kc: 'CZK',
  RMB: 'CNY',
  дин: 'RSD',
  đ: 'VND',
  '₸': 'KZT',
  '₾': 'GEL',
  'S/': 'PEN',
  'ر.س': 'SAR',
  'د.إ': 'AED',
  'ש״ח': 'ILS',
  руб: 'RUB',
  грн: 'UAH',
  лв: 'BGN',
  TL: 'TRY',
  Rs: 'INR',
  Rp: 'IDR',
  RM: 'MYR',
  Fr: 'CHF',
  Euro: 'EUR',
  euro: 'EUR',
  euros: 'EUR',
};

/** Signs that several currencies share, by the page's region or language; `*` is the rest. */
const SHARED_SIGNS: Record<string, Record<string, string>> = {
  $: {
    CA: 'CAD',
    AU: 'AUD',
    NZ: 'NZD',
    MX: 'MXN',
    SG: 'SGD',
    AR: 'ARS',
    CL: 'CLP',
    CO: 'COP',
    TW: 'TWD',
    HK: 'HKD',
    '*': 'USD',
  },
  '¥': { zh: 'CNY', '*': 'JPY' },
  '￥': { zh: 'CNY', '*': 'JPY' },
  kr: { sv: 'SEK', SE: 'SEK', da: 'DKK', DK: 'DKK', no: 'NOK', nb: 'NOK', nn: 'NOK', NO: 'NOK', is: 'ISK' },
};

/** Currency codes that pages far more often use as words. */
const WORDS = new Set(['ALL', 'TOP', 'CUP', 'MOP', 'SOS', 'BOB', 'GEL', 'AMD']);
const LONGEST_MARK = 8;
const LETTER = '[A-Za-zÀ-žА-я]';
const SPELLED = new RegExp(`^${LETTER}`);

const marks = lazy(() => {
  const codes = Intl.supportedValuesOf('currency').filter((code) => !WORDS.has(code));
  const all = [...Object.keys(BY_SIGN), ...Object.keys(SHARED_SIGNS), ...codes].map((mark) =>
    mark.replace(/[$.]/, '\\$&'),
  );
  const words = all.filter((mark) => SPELLED.test(mark));
  const signs = all.filter((mark) => !SPELLED.test(mark));
  const any = `(?<!${LETTER})(?:${words.join('|')})(?!${LETTER})|${signs.join('|')}`;
  return {
    before: new RegExp(`(${any})\\.?\\s?(?:[$€£¥]\\s?)?[-−]?$`, 'u'),
    after: new RegExp(`^(?:[.,][-–]{1,2})?\\s?(${any})(?!\\d)`, 'u'),
  };
});

/** The currency sign or code that stands beside a number. A code wins, as in `$12 CAD`. */
export function currencyMarkAt(text: string, { start, end }: Span): string | undefined {
  const before = marks().before.exec(text.slice(Math.max(0, start - LONGEST_MARK), start))?.[1];
  const after = marks().after.exec(text.slice(end, end + LONGEST_MARK))?.[1];
  return after && (!before || /^[A-Z]{3}$/.test(after)) ? after : before;
}

/** The ISO 4217 code of a sign or code, or null where the page's language does not settle it. */
export function currencyOf(mark: string, language?: string | null): string | null {
  const shared = SHARED_SIGNS[mark];
  if (!shared) return BY_SIGN[mark] ?? (/^[A-Z]{3}$/.test(mark) ? mark : null);
  const { region = '', language: tongue = '' } = conventionsOf(language);
  return shared[region] ?? shared[tongue] ?? shared['*'] ?? null;
}
