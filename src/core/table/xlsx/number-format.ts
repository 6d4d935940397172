// A spreadsheet stores dates, percentages and postcodes alike as bare numbers. Only the format tells them apart.

/** Spells a stored number. */
export type NumberFormat = (stored: string) => string;

const DAY_S = 86_400;
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const LAST_DAY = 2_958_465;

export type DateSystem = keyof typeof EPOCHS;

/** `code` is absent for the formats that every spreadsheet knows by their id. */
export function numberFormatOf(id: number, code: string | undefined, system: DateSystem): NumberFormat {
  const [positive = ''] = (code ?? builtInCode(id)).slice(0, 255).split(';');
  const signs = positive.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, '');
  if (/[ymdhs]/i.test(signs)) return (stored) => spellDate(stored, system);
  if (signs.includes('%')) return (stored) => `${rounded(Number(stored) * 100)}%`;
  const mask = positive.replace(/["\\]/g, '');
  return /^0[-0 ]*0$/.test(mask) ? (stored) => spellCode(stored, mask) : spellNumber;
}

function builtInCode(id: number): string {
  const isWithin = (first: number, last: number): boolean => id >= first && id <= last;
  if (isWithin(14, 22) || isWithin(27, 36) || isWithin(45, 47) || isWithin(50, 58)) return 'yyyy-mm-dd';
  return isWithin(9, 10) ? '0%' : '0';
}

export function spellNumber(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : rounded(Number(stored));
}

/** As a spreadsheet shows it: 19.99 is stored as 19.989999999999998, and a 16th digit is lost. */
function rounded(number: number): string {
  const shown = Number(number.toPrecision(15));
  return Math.abs(shown) < 1e15 ? String(shown) : shown.toExponential().toUpperCase();
}

/** 603 under `0000` is 0603, and 12345678 under `00000-0000` is 01234-5678. */
function spellCode(stored: string, mask: string): string {
  const places = mask.replace(/[^0]/g, '').length;
  if (!/^\d+$/.test(stored) || stored.length > places) return spellNumber(stored);
  const digits = [...stored.padStart(places, '0')];
  return mask.replace(/0/g, () => digits.shift() ?? '');
}

/** In ISO 8601: a day, a time of day, or both. */
function spellDate(stored: string, system: DateSystem): string {
  const days = Number(stored);
  if (!(days >= 0 && days <= LAST_DAY)) return spellNumber(stored);
  const moment = new Date(EPOCHS[system] + Math.round(days * DAY_S) * 1000).toISOString().slice(0, -5);
  return days < 1 ? moment.slice(11) : moment.replace('T00:00:00', '');
}
