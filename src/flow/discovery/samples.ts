import { compilePattern, patternSchema } from '../../core/index.js';
import type { DiscoveredElement } from './report.js';

const MAX_SAMPLE_LENGTH = 500;

/** By the input's type, or else by a word in its name or label. The first match wins. */
const TEXTS: [RegExp, string][] = [
  [/^password/, 'Example-passw0rd'],
  [/^email|e-?mail/, 'name@example.com'],
  [/^url|website/, 'https://example.com/'],
  [/^tel|phone|mobile/, '2025550123'],
  [/^time /, '12:00'],
  [/^week /, '2000-W03'],
  [/^color /, '#336699'],
  [/zip|post(al)?.?code|plz/, '12345'],
];

/** One thing to match, and how often. */
const ATOM = /(\[(?:\\.|[^\]\\])*\]|\\p\{[^}]*\}|\\.|[^\\])(?:\{(\d+)(?:,\d*)?\}|([*?+]))?\??/gs;
const INNERMOST_GROUP = /(?<!\\)\((\?(?:<?[=!]|:|<\w+>))?((?:\\.|[^()\\])*)\)(?:\{(\d+)(?:,\d*)?\}|([*?+]))?/;
const CHARACTERS = [...'1Aa2345678 90BCDEFGHIJKLMNOPQRSTUVWXYZbcdefghijklmnopqrstuvwxyz-+./@_()#:,!$%&*?'];

/** A made-up text that the browser's own validation of this input accepts. */
export function sampleText(element: DiscoveredElement): string {
  const { type = 'text', name, label, pattern, placeholder, min, minLength = 0, maxLength } = element;
  if (type === 'number') return String(sampleNumber(element));
  if (type === 'time' && min) return min;
  const hint = `${type} ${name} ${label}`.toLowerCase();
  const [, usual = 'Example'] = TEXTS.find(([words]) => words.test(hint)) ?? [];
  const fitted = usual.padEnd(Math.min(minLength, MAX_SAMPLE_LENGTH), 'x').slice(0, maxLength);
  if (!pattern || !isExpression(pattern)) return fitted;
  const whole = compilePattern(`^(?:${pattern})$`);
  return [fitted, placeholder ?? '', exampleOf(pattern)].find((text) => text && whole.test(text)) ?? fitted;
}

/** The minimum is the one number that is sure to lie on a step. */
export function sampleNumber({ min, max }: DiscoveredElement): number {
  return Number(min ?? Math.min(0, Number(max ?? 0))) || 0;
}

export function sampleDate({ min, max }: DiscoveredElement): string {
  const usual = '2000-01-15';
  if (min && min > usual) return min;
  return max && max < usual ? max : usual;
}

/** The shortest text along a pattern's first alternatives. */
function exampleOf(pattern: string): string {
  let flat = pattern;
  while (INNERMOST_GROUP.test(flat) && flat.length < MAX_SAMPLE_LENGTH) {
    flat = flat.replace(INNERMOST_GROUP, (_group, kind = '', body: string, count, sign) =>
      /[=!]/.test(kind) ? '' : firstAlternative(body).repeat(timesOf(count, sign)),
    );
  }
  return firstAlternative(flat).replace(ATOM, (_whole, atom: string, count, sign) =>
    characterFor(atom).repeat(timesOf(count, sign)),
  );
}

function firstAlternative(pattern: string): string {
  return /^(?:\[(?:\\.|[^\]\\])*\]|\\.|[^|\\])*/s.exec(pattern)?.[0] ?? '';
}

function timesOf(count: string | undefined, sign: string | undefined): number {
  if (count !== undefined) return Math.min(Number(count), MAX_SAMPLE_LENGTH);
  return sign === '*' || sign === '?' ? 0 : 1;
}

function characterFor(atom: string): string {
  if (atom === '^' || atom === '$') return '';
  if (!isExpression(atom)) return atom;
  const single = compilePattern(`^${atom}$`);
  return CHARACTERS.find((character) => single.test(character)) ?? atom.slice(-1);
}

function isExpression(source: string): boolean {
  return patternSchema.safeParse(`^(?:${source})$`).success;
}
