import type { Span } from 'gannet-scraper/client';

type Placeable = Pick<Span, 'span_text' | 'char_start'>;

export type Passage<Mark> = { start: number; text: string; spans: Mark[] };

/**
 * Cuts a text where its spans start and end. Spans that overlap share a passage, and one whose words are not
 * in the text has none. The offsets of a caller's span are unchecked, so they count only if its words are there.
 */
export function passagesOf<Mark extends Placeable>(text: string, spans: Mark[]): Passage<Mark>[] {
  const placed = spans
    .map((span) => ({ span, start: startOf(span, text) }))
    .filter(({ start }) => start >= 0)
    .sort((a, b) => a.start - b.start);
  const passages: Passage<Mark>[] = [];
  let end = 0;
  for (const { span, start } of placed) {
    if (start > end) passages.push({ start: end, text: text.slice(end, start), spans: [] });
    const shared = start < end ? passages.pop() : undefined;
    const from = shared?.start ?? start;
    end = Math.max(end, start + span.span_text.length);
    passages.push({ start: from, text: text.slice(from, end), spans: [...(shared?.spans ?? []), span] });
  }
  if (end < text.length) passages.push({ start: end, text: text.slice(end), spans: [] });
  return passages;
}

function startOf({ span_text, char_start }: Placeable, text: string): number {
  return char_start !== undefined && text.startsWith(span_text, char_start)
    ? char_start
    : text.indexOf(span_text);
}
