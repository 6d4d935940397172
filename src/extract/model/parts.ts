import { estimateTokens } from '../../model/index.js';

/** Where Markdown may be cut, from the best place to the last resort. */
const CUTS = [
  ...[1, 2, 3, 4, 5, 6].map((level) => new RegExp(`(?<=\\n\\n)(?=#{${level}} )`)),
  /(?<=\n\n)(?=\S)/,
  /(?<=\n)(?=\S)/,
  /(?<=\n)/,
  /(?<=[.!?] |[。！？])/,
  /(?<= )/,
  /(?:)/u,
];

const TABLE_HEAD = /^\|.*\n\|[ :|-]+\n/;

/** Splits Markdown into parts of at most `room` tokens. Each part of a table has the table's head. */
export function splitMarkdown(text: string, room: number, level = 0): string[] {
  const cut = CUTS[level];
  if (!cut || estimateTokens(text) <= room) return [text];
  const head = TABLE_HEAD.exec(text)?.[0];
  if (head && !text.trimEnd().includes('\n\n') && estimateTokens(head) < room / 2) {
    return splitMarkdown(text.slice(head.length), room - estimateTokens(head), level).map(
      (rows) => head + rows,
    );
  }
  return packed(
    text.split(cut).flatMap((piece) => splitMarkdown(piece, room, level + 1)),
    room,
  );
}

function packed(pieces: string[], room: number): string[] {
  const parts: string[] = [];
  let used = Infinity;
  for (const piece of pieces) {
    const size = estimateTokens(piece);
    if (used + size > room) {
      parts.push('');
      used = 0;
    }
    parts[parts.length - 1] += piece;
    used += size;
  }
  return parts;
}
