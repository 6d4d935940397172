const NONE = '–';

const number = new Intl.NumberFormat('en', { maximumFractionDigits: 1 });
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
const relative = new Intl.RelativeTimeFormat('en', { style: 'short' });

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

type Figure = number | null | undefined;

export function formatNumber(value: Figure): string {
  return value == null ? NONE : number.format(value);
}

/** `count(2, 'page')` is "2 pages". */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${formatNumber(amount)} ${amount === 1 ? one : many}`;
}

/** Of a share from 0 to 1. */
export function formatPercent(share: Figure): string {
  return share == null ? NONE : `${number.format(share * 100)}%`;
}

export function formatCost(usd: Figure): string {
  return usd == null ? NONE : `$${usd.toFixed(usd > 0 && usd < 0.1 ? 4 : 2)}`;
}

export function formatDuration(ms: Figure): string {
  if (ms == null) return NONE;
  if (ms < 1000) return `${Math.round(ms)} ms`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return `${number.format(ms / 1000)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function formatMoment(iso: string): string {
  return moment.format(new Date(iso));
}

/** "5 min. ago" or "in 2 days". */
export function formatRelative(iso: string): string {
  const ms = Date.parse(iso) - Date.now();
  const [unit, size] = UNITS.find(([, size]) => Math.abs(ms) >= size) ?? [];
  if (unit && size) return relative.format(Math.trunc(ms / size), unit);
  return ms > 5000 ? 'in under a minute' : 'just now';
}
