/** One row of a file. `line` is where it starts, from 1. A row that could not be read has a `fault`. */
export type Line = { line: number; cells: string[]; fault?: string };

/** A file's rows, without the blank ones. `columns` is set where the format itself names them. */
export type Grid = { lines: Line[]; columns?: string[]; isEncodingGuessed?: boolean };

export function isBlank({ cells }: Line): boolean {
  return cells.every((cell) => cell.trim() === '');
}

/** The value that occurs most often; of several, the largest. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || b - a)[0]?.[0] ?? 0;
}
