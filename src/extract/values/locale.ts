const MAX_LOCALES_KEPT = 200;

/** How a language writes numbers and dates. What it leaves open is undefined. */
export type Conventions = {
  decimalMark?: '.' | ',';
  dateOrder?: 'day-first' | 'month-first' | 'year-first';
  language?: string;
  region?: string;
};

const known = new Map<string, Conventions>();

/** `tag` is what a page declares, such as `de`, `en-GB` or `pt_BR`. */
export function conventionsOf(tag: string | null | undefined): Conventions {
  if (!tag) return {};
  let conventions = known.get(tag);
  if (!conventions) {
    if (known.size >= MAX_LOCALES_KEPT) known.clear();
    conventions = lookUp(tag);
    known.set(tag, conventions);
  }
  return conventions;
}

function lookUp(tag: string): Conventions {
  const [, language, region] = /^([a-z]{2,3})(?:[-_][a-z]{4})?(?:[-_]([a-z]{2}))?\b/i.exec(tag.trim()) ?? [];
  if (!language) return {};
  const [locale] = Intl.NumberFormat.supportedLocalesOf(region ? `${language}-${region}` : language);
  if (!locale) return {};
  const isWorldEnglish = locale === 'en';
  return {
    decimalMark: new Intl.NumberFormat(locale).format(1.5).includes(',') ? ',' : '.',
    dateOrder: isWorldEnglish ? undefined : dateOrderOf(locale),
    language: language.toLowerCase(),
    region: region?.toUpperCase(),
  };
}

function dateOrderOf(locale: string): Conventions['dateOrder'] {
  const first = new Intl.DateTimeFormat(locale).formatToParts(0).find((part) => part.type !== 'literal');
  if (first?.type === 'year') return 'year-first';
  return first?.type === 'month' ? 'month-first' : 'day-first';
}
