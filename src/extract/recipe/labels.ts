import { BLOCK_TAGS } from '../../content/index.js';
import { escapePattern } from '../../core/index.js';
import { type Box, firstIndex, lineageOf, type PageText, type Run, type Scope } from '../finder/index.js';
import type { Span } from '../values/index.js';

/** What may stand between a label and its value. */
const LEAD_IN = /(?:[\s:：]|[-–—=»>|]\s|\.{2,})*/y;
const OPENS_WITH_LABEL = /^[^:：]{1,30}[:：](?:\s|$)/;
const LATER_LABEL = /\s*[|•·,;/]\s[^:：|•·,;/]{1,25}[:：]\s/;
const LABEL_TAGS = /^(?:dt|th|label|h[1-6]|legend|caption|summary)$/;
const NEVER_A_VALUE = /^(?:br|hr|img|wbr|script|input|i|svg|a|meta)$/;

const found = new WeakMap<PageText, Map<string, Span[]>>();

export function hasColon(label: string): boolean {
  return /[:：]$/.test(label);
}

/** Where a label stands. One with a colon may share a text node with values; any other fills its own. */
export function findLabel(page: PageText, label: string, scope: Scope = page.scope): Span[] {
  const known = found.get(page) ?? new Map<string, Span[]>();
  found.set(page, known);
  const spans = known.get(label) ?? search(page, label);
  known.set(label, spans);
  const from = firstIndex(spans, (span) => span.start >= scope.start);
  return spans.slice(
    from,
    firstIndex(spans, (span) => span.end > scope.end),
  );
}

/** The text that a label introduces, up to the next label; undefined if the label's value is blank. */
export function regionAfter(page: PageText, label: Span, scope: Scope): Span | undefined {
  LEAD_IN.lastIndex = label.end;
  const start = label.end + (LEAD_IN.exec(page.text)?.[0].length ?? 0);
  const [own, first] = [page.runAt(label.start), page.runAt(start)];
  if (!own || !first || start >= scope.end) return undefined;

  const lineage = lineageOf(own.box);
  const labelBoxes = lineage.filter((box) => box.end <= start);
  const common = lineage[labelBoxes.length];
  if (!common || labelBoxes.some((box) => isBeforeBlank(page, box, common))) return undefined;

  const leadIn = page.text.slice(label.end, start);
  const isOnNewLine = leadIn.includes('\n');
  const block = lineageOf(first.box).findLast(
    (box) => box.index > common.index && BLOCK_TAGS.has(box.element.name),
  );
  const marker = labelBoxes.at(-1);
  const isNextLabel = (run: Run): boolean => {
    if (marker && isPeerOf(page, marker, run, first)) return true;
    if (run === own) return /[|•·]/.test(leadIn) && OPENS_WITH_LABEL.test(page.read({ start, end: run.end }));
    if (run === first) {
      const isSetApart = isOnNewLine ? !block : run.box === own.box;
      return isBareLabel(page, run) || (isSetApart && opensWithLabel(page, run));
    }
    return hasColon(page.read(label)) && !(block && run.end <= block.end) && opensWithLabel(page, run);
  };

  let end = start;
  for (const run of page.runsIn({
    start,
    end: Math.min(scope.end, isOnNewLine ? common.end : blockOf(common).end),
  })) {
    if (isNextLabel(run)) break;
    end = run.end;
  }
  const [line] = page.linesIn({ start, end });
  const later = line && !isOnNewLine ? LATER_LABEL.exec(page.read(line)) : null;
  return line && { start, end: later ? start + later.index : end };
}

/** The cell under a column's heading: in the scope's own row if the heading lies outside it, else in the next. */
export function cellUnder(page: PageText, heading: Span, scope: Scope): Box | undefined {
  const cell = lineageOf(page.runAt(heading.start)?.box).find(isCell);
  const headings = cell?.parent;
  const table = headings?.parent?.parent;
  if (!cell || !headings || !table || table.last < scope.index) return undefined;
  const row = page.select('tr', {
    ...table,
    index: Math.max(headings.last + 1, scope.index),
    last: Math.min(table.last, scope.last),
  })[0];
  if (row?.parent?.parent !== table) return undefined;
  const column = columnsOf(page, headings).indexOf(cell);
  const cells = columnsOf(page, row);
  return cells[column - 1] === cells[column] ? undefined : cells[column];
}

/** The texts shortly before a span that could be its label, nearest first. */
export function labelsBefore(page: PageText, span: Span, scope: Scope, count: number): Span[] {
  const runs = page.runsIn({ start: Math.max(scope.start, span.start - 600), end: span.start });
  return runs
    .flatMap((run) => labelsIn(page, run, span.start))
    .reverse()
    .slice(0, count);
}

/** The labels that a run could hold: each `Name:` in it, or else the whole of it. */
export function labelsIn(page: PageText, run: Run, limit = Infinity): Span[] {
  const text = page.read({ start: run.start, end: Math.min(run.end, limit) });
  const spans = [
    ...text.matchAll(/(?<=^|[|•·,;(] ?)\p{L}[^:：|•·,;]{0,40}[:：]|\p{Lu}[\p{L}.#-]+ ?[:：]/gu),
  ].map(({ 0: label, index }) => ({ start: run.start + index, end: run.start + index + label.length }));
  if (spans.length > 0) return spans;
  if (run.end > limit || text.length > 50 || !/\p{L}/u.test(text)) return [];
  const colon = /^ ?[:：]/.exec(page.text.slice(run.end, run.end + 2))?.[0] ?? '';
  return [{ start: run.start, end: run.end + colon.length }];
}

/** Whether the markup presents a text as a label, rather than it merely standing before something. */
export function looksLikeLabel(page: PageText, span: Span): boolean {
  if (hasColon(page.read(span))) return true;
  const boxes = lineageOf(page.runAt(span.start)?.box).filter(
    (box) => box.start === span.start && box.end === span.end,
  );
  return boxes.some(
    ({ element: { name, attribs }, parent, start }) =>
      (LABEL_TAGS.test(name) && name !== 'h1') ||
      /label|key|term|caption/i.test(attribs.class ?? '') ||
      (/^(?:td|b|strong)$/.test(name) && parent?.start === start && parent.end > span.end),
  );
}

export function isCell({ element: { name } }: Box): boolean {
  return name === 'td' || name === 'th';
}

/** A row's cells, each as often as it spans columns. */
export function columnsOf(page: PageText, row: Box): Box[] {
  return page.childrenOf(row).flatMap((cell) => {
    const span = Number.parseInt(cell.element.attribs.colspan ?? '', 10) || 1;
    return Array.from({ length: Math.min(Math.max(span, 1), 100) }, () => cell);
  });
}

function search(page: PageText, label: string): Span[] {
  const name = escapePattern(label.replace(/\s*[:：]$/, ''));
  const isColoned = hasColon(label);
  if (name === '') return [];
  return [...page.text.matchAll(new RegExp(isColoned ? `${name}\\s?[:：]` : name, 'gi'))]
    .map(({ 0: text, index }) => ({ start: index, end: index + text.length }))
    .filter(({ start, end }) => {
      const run = page.runAt(start);
      if (!isColoned || !run) return run?.start === start && page.runAt(end - 1)?.end === end;
      // "Price:" is a label in "Pages: 96 Price:", but not in "List Price:".
      const before = page.text.slice(run.start, start);
      return /(?:^|[^\p{L}\d\s-] ?|[\d-] |[:：][^|•·,;]* )$/u.test(before.slice(-80));
    });
}

function opensWithLabel(page: PageText, run: Run): boolean {
  return OPENS_WITH_LABEL.test(page.read(run)) || isBareLabel(page, run);
}

/** Whether a run is a label and no more. Its colon may stand outside its tag. */
function isBareLabel(page: PageText, { start, end }: Run): boolean {
  return end - start > 1 && end - start <= 40 && /[:：]/.test(page.text.slice(end - 1, end + 1));
}

/** Whether a run starts an element like the label's own, such as the next `dt` or heading. */
function isPeerOf(page: PageText, marker: Box, run: Run, first: Run): boolean {
  const { name, attribs } = marker.element;
  const isBoldLine = /^(?:b|strong)$/.test(name) && page.text.charAt(marker.end) === '\n';
  const isTitle = isBoldLine || (LABEL_TAGS.test(name) && name !== 'th');
  if (!isTitle && name !== 'th' && !attribs.class) return false;
  const isLike = ({ element }: Box): boolean =>
    element.name === name && element.attribs.class === attribs.class;
  const opensPeer = ({ box, start }: Run): boolean => {
    for (let next: Box | undefined = box; next?.start === start; next = next.parent)
      if (isLike(next)) return !isBoldLine || page.text.charAt(start - 1) === '\n';
    return false;
  };
  return opensPeer(run) && (isTitle || !opensPeer(first));
}

/** Whether a label's row ends with an empty element, where its value would be. */
function isBeforeBlank(page: PageText, box: Box, common: Box): boolean {
  const next = page.boxes[box.last + 1];
  if (!next || next.parent !== box.parent || box.parent === common) return false;
  return next.start === next.end && !NEVER_A_VALUE.test(next.element.name);
}

function blockOf(box: Box): Box {
  return lineageOf(box).find(({ element }) => BLOCK_TAGS.has(element.name)) ?? box;
}
