import { paramsOf } from '../url-key.js';
import { isPaging, type Trap } from './trap.js';

/** How many pages in a row may show nothing new. An archive may have long gaps; a calendar's end is one. */
const MAX_EMPTY_RUN = { paging: 2, calendar: 6, archive: 120 };
const MAX_YEARS_AHEAD = 5;
const MAX_CALENDAR_YEARS_BACK = 30;
const OUTLINES_REMEMBERED = 6;
const DAYS_IN_A_GRID = 28;

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const YEAR = '(?<!\\d)(?:19|20)\\d\\d';
const END = '(?:\\.\\w+|/)?$';
const DATE_ENDS_PATH = new RegExp(
  `${YEAR}(?:[-/_](?:0[1-9]|1[0-2]|w\\d\\d?|${MONTH})(?:[-/_]\\d\\d?)?)${END}`,
  'i',
);
const NUMBER_OR_MONTH = new RegExp(`\\d+|\\b${MONTH}`, 'gi');
const ANY_YEAR = new RegExp(YEAR);
const NUMBER_ENDS_PATH = new RegExp(`\\d${END}`);
const DATE_IN_VALUE = new RegExp(`${YEAR}(?:[-/]|%2F)\\d\\d?(?!\\d)|\\d\\d?(?:[-/.]|%2F)${YEAR}$`, 'i');
const DATE_PARAM = /(?:^|[-_]|%5B)(?:year|month|week|day|date|ym|yr|mo|jahr|monat|datum)(?:%5D)?$/i;
const CALENDAR_WORD = /[ck]alend[ae]r|calendrier|(?<![a-z])(?:i?cal|agenda)(?![a-z])/i;
const EVENT_WORD = /event|schedule|booking|termine/i;
const ARCHIVE_WORD = /archiv|blog|news|post/i;

/** A page that has a place in a run of dates or page numbers, and nothing else to tell it apart. */
export type Series = { kind: keyof typeof MAX_EMPTY_RUN; shape: string; year: number | undefined };

export function seriesOf(url: URL): Series | undefined {
  const address = url.pathname + url.search;
  if (!/\d/.test(address)) return undefined;
  const params = paramsOf(url);
  const year = Number(ANY_YEAR.exec(address)?.[0]) || undefined;

  const hasDateParam = params.some(
    ({ name, value }) => DATE_IN_VALUE.test(value) || (DATE_PARAM.test(name) && /^-?\d/.test(value)),
  );
  const hasDatePath = DATE_ENDS_PATH.test(url.pathname);
  const isNumbered = NUMBER_ENDS_PATH.test(url.pathname) || params.some(({ value }) => /^-?\d+$/.test(value));
  const isEventMonth = EVENT_WORD.test(address) && /\d{4}(?:\/\d\d?){1,2}\/?$/.test(url.pathname);
  const isCalendar = isEventMonth || (CALENDAR_WORD.test(address) && isNumbered);
  if (isCalendar || hasDateParam || hasDatePath) {
    const isPast = year !== undefined && year <= new Date().getFullYear();
    const isArchive = ARCHIVE_WORD.test(address) || (hasDatePath && !EVENT_WORD.test(address));
    return { kind: isPast && isArchive && !isCalendar ? 'archive' : 'calendar', shape: shapeOf(url), year };
  }
  const isPaged = /\/page\/\d+\/?$/.test(url.pathname) || params.some(({ name }) => isPaging(name));
  return isPaged ? { kind: 'paging', shape: shapeOf(url), year: undefined } : undefined;
}

/** The address without its numbers, by which a month's page differs from a day's. */
function shapeOf(url: URL): string {
  const query = paramsOf(url).map(({ name, value }) =>
    DATE_IN_VALUE.test(value) ? `${name}=${value}` : name,
  );
  return `${url.pathname}?${query.sort()}`.replace(NUMBER_OR_MONTH, '0');
}

/** Calendars and page numbers that go on for ever. They are followed for as long as they show something new. */
export const endlessSeries: Trap = ({ url, links, trail, outline }) => {
  const own = outline === undefined ? undefined : seriesOf(url);
  if (!own || outline === undefined) return undefined;
  const { outlines: before = [] } = trail;
  const emptyRun = before.includes(outline) ? (trail.emptyRun ?? 0) + 1 : 0;
  const outlines = [outline, ...before.filter((other) => other !== outline)].slice(0, OUTLINES_REMEMBERED);
  const isGrid =
    links.filter((link) => (seriesOf(link)?.shape ?? own.shape) !== own.shape).length >= DAYS_IN_A_GRID;

  return (link) => {
    const next = seriesOf(link);
    if (!next || (next.kind === 'paging') !== (own.kind === 'paging')) return undefined;
    const isSideways = next.shape !== own.shape;
    if (isSideways && own.kind === 'paging') return undefined;
    if (isBeyondHorizon(own, next)) return { cut: 'It is a calendar page too many years from today.' };
    if (emptyRun >= MAX_EMPTY_RUN[own.kind] || (emptyRun > 0 && isSideways && isGrid))
      return {
        cut: `It continues a run of ${own.kind === 'paging' ? 'list' : 'dated'} pages that show nothing new.`,
      };
    return { defer: own.kind !== 'paging', trail: { outlines, emptyRun } };
  };
};

function isBeyondHorizon(from: Series, to: Series): boolean {
  if (from.year === undefined || to.year === undefined || from.shape !== to.shape) return false;
  const thisYear = new Date().getFullYear();
  if (to.year > from.year) return to.year > thisYear + MAX_YEARS_AHEAD;
  return to.year < from.year && CALENDAR_WORD.test(to.shape) && to.year < thisYear - MAX_CALENDAR_YEARS_BACK;
}
