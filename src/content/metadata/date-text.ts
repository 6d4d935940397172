/** A date is looked for only this far into a text. */
const MAX_TEXT_LENGTH = 120;

/** How the months' names begin in English, German, French, Spanish, Portuguese, Italian, Dutch and Russian. */
const MONTHS = [
  /^(?:jan|jän|ene|gen|янв)/,
  /^(?:feb|f[ée]v|фев)/,
  /^(?:mar|mär|maa|mrt|мар)/,
  /^(?:apr|avr|abr|апр)/,
  /^(?:ma[yig]|mei|ма[йя])/,
  /^(?:jun|juin|giu|июн)/,
  /^(?:jul|juil|lug|июл)/,
  /^(?:aug|ao[uû]|ago|авг)/,
  /^(?:sep|set|сен)/,
  /^(?:o[ckut]t|окт)/,
  /^(?:nov|ноя)/,
  /^(?:d[eéi]c|dez|дек)/,
];

const YEAR = String.raw`(?<year>(?:19|20)\d\d)`;
const DAY = String.raw`(?<day>\d\d?)`;
const NAME = '(?<month>[a-zà-üа-я]{3,10})';
const ORDINAL = String.raw`(?:st|nd|rd|th|er|º|\.)?`;

/** `3/4/2024` is left out where it could mean either of two days. */
const FORMS = [
  String.raw`${YEAR}\s?[-/.年년]\s?(?<month>\d\d?)\s?[-/.月월]\s?${DAY}`,
  String.raw`^${YEAR}(?<month>\d\d)(?<day>\d\d)`,
  String.raw`${DAY}${ORDINAL}[ -](?:de |of )?${NAME}\.?,?[ -](?:de )?${YEAR}`,
  String.raw`${NAME}\.? ${DAY}${ORDINAL},? ${YEAR}`,
  String.raw`${DAY}\. ?(?<month>\d\d?)\. ?${YEAR}`,
  String.raw`(?<day>1[3-9]|[23]\d)[/-](?<month>\d\d?)[/-]${YEAR}`,
  String.raw`(?<month>\d\d?)[/-](?<day>1[3-9]|[23]\d)[/-]${YEAR}`,
].map((form) => new RegExp(String.raw`(?<!\d)${form}(?!\d)`));

const TIME =
  /^\d{4}-\d\d-\d\d[T ]((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?) ?(?:(Z|UTC)|([+-]\d\d):?(\d\d))?/;

/** The first date in a text, in ISO 8601. The day is the page's own: no time zone is applied. */
export function isoDateIn(text: string | undefined): string | undefined {
  if (!text) return undefined;
  const start = text.slice(0, MAX_TEXT_LENGTH).toLowerCase();
  for (const form of FORMS) {
    const day = dayOf(form.exec(start)?.groups ?? {});
    if (day) return day + timeOf(text);
  }
  return undefined;
}

function dayOf({ year, month = '', day }: Record<string, string>): string | undefined {
  if (!year) return undefined;
  const monthIndex = /^\d/.test(month) ? Number(month) - 1 : MONTHS.findIndex((name) => name.test(month));
  const date = new Date(Date.UTC(Number(year), monthIndex, Number(day)));
  const exists = date.getUTCMonth() === monthIndex && date.getUTCDate() === Number(day);
  // Time zero is what a template prints when it has no date.
  return exists && date.getTime() !== 0 ? date.toISOString().slice(0, 10) : undefined;
}

function timeOf(text: string): string {
  const [, time, utc, hours, minutes] = TIME.exec(text) ?? [];
  if (!time) return '';
  if (hours) return `T${time}${hours}:${minutes}`;
  return utc ? `T${time}Z` : `T${time}`;
}
