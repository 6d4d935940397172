export type TextItem = {
  str: string;
  x: number;
  y: number;
  width: number;
  fontSize: number;
  fontFamily: string;
};

/** A run of text with a wide gap on each side. */
export type Segment = { text: string; left: number; right: number };

/** `y` counts up from the foot of the page. */
export type Line = {
  text: string;
  segments: Segment[];
  left: number;
  right: number;
  y: number;
  size: number;
  isMonospaced: boolean;
  page: number;
};

/** Gaps, in font sizes, that separate words and columns. */
const WORD_GAP = 0.15;
const COLUMN_GAP = 1.2;

const PAGE_NUMBER = /^(?:page\s+)?[-– ]*(?:\d{1,4}|[ivx]{1,6})[-– ]*(?:(?:of|\/)\s*\d+)?$/i;

/** Text at the same edge of this many pages, and in the same place, is a running header or footer. */
const MIN_RUNNING_PAGES = 3;

/** The lines of a page in the order in which they were drawn, which keeps columns apart. */
export function linesOfPage(items: readonly TextItem[], page: number): Line[] {
  const groups: TextItem[][] = [];
  for (const item of items.filter(({ str }) => str.trim() !== '')) {
    const last = groups.at(-1)?.at(-1);
    if (last && Math.abs(last.y - item.y) < Math.max(last.fontSize, item.fontSize) * 0.6)
      groups.at(-1)?.push(item);
    else groups.push([item]);
  }
  return groups.map((group) => lineOf(group, page));
}

function lineOf(items: readonly TextItem[], page: number): Line {
  const main = items.reduce((longest, item) => (item.str.length > longest.str.length ? item : longest));
  const segments: Segment[] = [];
  for (const { str, x, width } of items) {
    const last = segments.at(-1);
    const gap = last ? (x - last.right) / main.fontSize : Number.POSITIVE_INFINITY;
    if (!last || gap > COLUMN_GAP) segments.push({ text: str, left: x, right: x + width });
    else {
      last.text += Math.abs(gap) > WORD_GAP && (gap > 0 || gap < -1) ? ` ${str}` : str;
      last.right = x + width;
    }
  }
  return {
    text: segments
      .map(({ text }) => text)
      .join(' ')
      .replace(/\s+/g, ' ')
      .trim(),
    segments,
    left: segments[0]?.left ?? 0,
    right: segments.at(-1)?.right ?? 0,
    y: main.y,
    size: Math.round(main.fontSize * 2) / 2,
    isMonospaced: items.every(({ fontFamily }) => fontFamily === 'monospace'),
    page,
  };
}

/** All pages' lines, less page numbers and running headers and footers. */
export function bodyLines(pages: readonly Line[][]): Line[] {
  const edges = pages.flatMap((lines) => {
    const [lowest, next, ...rest] = lines.toSorted((a, b) => a.y - b.y);
    const [below, highest] = [lowest, next, ...rest].slice(-2);
    return [standsAlone(lowest, next), standsAlone(highest, below)].filter((line) => line !== undefined);
  });
  const keyOf = ({ text, y }: Line): string => `${Math.round(y)} ${text.replace(/\d+/g, '')}`;
  const counts = new Map<string, number>();
  for (const line of edges) counts.set(keyOf(line), (counts.get(keyOf(line)) ?? 0) + 1);
  const bodySize = usualSize(pages.flat());
  const isRunning = (line: Line): boolean =>
    line.size <= bodySize && (counts.get(keyOf(line)) ?? 0) >= MIN_RUNNING_PAGES;
  const margins = new Set(edges.filter((line) => PAGE_NUMBER.test(line.text) || isRunning(line)));
  return pages.flat().filter((line) => !margins.has(line));
}

function standsAlone(line: Line | undefined, neighbour: Line | undefined): Line | undefined {
  return line && neighbour && Math.abs(line.y - neighbour.y) > line.size * 2 ? line : undefined;
}

/** The font size of most of the text. */
export function usualSize(lines: readonly Line[]): number {
  const lengths = new Map<number, number>();
  for (const { size, text } of lines) lengths.set(size, (lengths.get(size) ?? 0) + text.length);
  return [...lengths].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 0;
}
