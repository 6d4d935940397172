import { code, table, tag } from './markup.js';
import { type Line, usualSize } from './pdf-lines.js';

type Style = { bodySize: number; headingSizes: number[]; leading: number; hasProse: boolean };
type Kind = 'heading' | 'code' | 'item' | 'row' | 'paragraph';
type Run = { kind: Kind; lines: [Line, ...Line[]] };

const BULLET = /^(?:[•◦▪■●○‣∙\uf0a7\uf0b7] ?|[-–*] )/;
const NUMBER = /^(\d{1,3})[.)] /;
const SENTENCE_END = /[.!?:。]["”')]?$/;

const HEADING_RATIO = 1.12;
const MAX_HEADING_LENGTH = 200;

/** Finds headings, paragraphs, lists, code and tables from the size and place of lines, and writes them as HTML. */
export function writeLines(lines: readonly Line[]): string {
  const style = styleOf(lines);
  const runs: Run[] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    const kind = kindOf(line, style);
    if (run && continues(run, line, kind, style)) run.lines.push(line);
    else runs.push({ kind, lines: [line] });
  }
  return runs
    .map((run) => writeRun(run, style))
    .join('')
    .replace(/<\/([uo]l)><\1(?: start="\d+")?>/g, '');
}

function styleOf(lines: readonly Line[]): Style {
  const prose = lines.filter(({ isMonospaced }) => !isMonospaced);
  const hasProse = prose.length > lines.length / 10;
  const bodySize = usualSize(hasProse ? prose : lines);
  const larger = lines.filter((line) => isHeading(line, bodySize)).map(({ size }) => size);
  const steps = lines
    .flatMap((line, index) =>
      line.size === bodySize ? ((lines[index - 1]?.y ?? 0) - line.y) / bodySize : [],
    )
    .filter((step) => step > 0.9 && step < 2.5)
    .sort((a, b) => a - b);
  const leading = steps[Math.floor(steps.length / 4)] ?? 1.2;
  return { bodySize, headingSizes: [...new Set(larger)].sort((a, b) => b - a), leading, hasProse };
}

function isHeading({ size, text }: Line, bodySize: number): boolean {
  return (
    size >= bodySize * HEADING_RATIO &&
    text.length <= MAX_HEADING_LENGTH &&
    /\p{L}/u.test(text) &&
    !/(?:\. ?){4}/.test(text)
  );
}

function kindOf(line: Line, { bodySize, hasProse }: Style): Kind {
  if (isHeading(line, bodySize)) return 'heading';
  if (line.isMonospaced && hasProse) return 'code';
  if (BULLET.test(line.text) || NUMBER.test(line.text)) return 'item';
  return line.segments.length > 1 ? 'row' : 'paragraph';
}

function continues({ kind, lines }: Run, line: Line, next: Kind, { leading }: Style): boolean {
  const [first] = lines;
  const last = lines.at(-1) ?? first;
  const step = (last.y - line.y) / line.size;
  if (next === 'item' || !isAlikeInSize(last, line, kind === 'heading' || next === 'heading')) return false;
  if (kind === 'code') return next === 'code' && step < leading * 3;
  if (kind === 'heading') return next === 'heading' && step > 0 && step < 1.6;
  if (next === 'row') return kind === 'row' && step < leading * 3 && isAligned(last, line);
  if (lines.length > 1 && last.segments.length > 1) return false;
  if (next === 'code' && (SENTENCE_END.test(last.text) || line.left > last.left + 1)) return false;
  // The text goes on in another column or on another page.
  if (step <= 0 || last.page !== line.page)
    return !SENTENCE_END.test(last.text) && /^\p{Ll}/u.test(line.text);
  return step < leading * 1.25 && !startsParagraph(last, line, kind === 'item' && lines.length === 1);
}

/** Code and names within a paragraph are often set a little smaller. */
function isAlikeInSize(a: Line, b: Line, isHeading: boolean): boolean {
  return Math.abs(a.size - b.size) <= (isHeading ? 0 : b.size * 0.2);
}

function startsParagraph(last: Line, line: Line, mayHang: boolean): boolean {
  const isIndented = !mayHang && line.left - last.left > line.size * 0.8 && SENTENCE_END.test(last.text);
  const endedEarly = line.right - last.right > line.size * 8 && !/^\p{Ll}/u.test(line.text);
  return isIndented || endedEarly || /(?:\. ?){4}/.test(last.text);
}

function isAligned(a: Line, b: Line): boolean {
  const overlaps = ({ left, right }: Line['segments'][number], index: number): boolean => {
    const other = b.segments[index];
    return other !== undefined && left < other.right + a.size * 4 && other.left < right + a.size * 4;
  };
  return a.segments.length === b.segments.length && a.segments.every(overlaps);
}

function writeRun({ kind, lines }: Run, { headingSizes }: Style): string {
  if (kind === 'code') return code(indentedCode(lines));
  if (kind === 'row' && lines.length > 1 && lines.every(({ segments }) => segments.length > 1)) {
    return table(lines.map(({ segments }) => segments.map(({ text }) => text)));
  }
  const text = joined(lines);
  if (kind === 'heading') return tag(`h${Math.min(headingSizes.indexOf(lines[0].size) + 1, 6)}`, text);
  if (kind !== 'item') return tag('p', text);
  const number = NUMBER.exec(text)?.[1];
  return number
    ? `<ol start="${number}">${tag('li', text.replace(NUMBER, ''))}</ol>`
    : `<ul>${tag('li', text.replace(BULLET, ''))}</ul>`;
}

/** Mends words that a line end split, and puts no space between lines of Chinese or Japanese. */
function joined(lines: readonly Line[]): string {
  return lines
    .map(({ text }) => text)
    .join('\n')
    .replace(/(?<=\p{Ll})[-\xad]\n(?=\p{Ll})|(?<=\S-|[\u3000-\u9fff])\n/gu, '')
    .replaceAll('\n', ' ');
}

function indentedCode(lines: readonly Line[]): string {
  const margin = lines.reduce((least, { left }) => Math.min(least, left), Number.POSITIVE_INFINITY);
  const columnOf = (left: number, size: number): number =>
    Math.min(Math.round((left - margin) / (size * 0.6)) || 0, 200);
  return lines
    .map(({ segments, size }) =>
      segments.reduce(
        (text, next) => `${text && `${text} `}`.padEnd(columnOf(next.left, size)) + next.text,
        '',
      ),
    )
    .join('\n');
}
