import {
  type Box,
  contains,
  JSON_SCRIPTS,
  jsonLeavesOf,
  lineageOf,
  type Markup,
  type PageText,
  type Scope,
} from '../finder/index.js';
import type { Span } from '../values/index.js';
import { cellUnder, findLabel, regionAfter } from './labels.js';
import type { Rule } from './schema.js';

/** The part of a rule that says where to look. */
export type Locator = Pick<Rule, 'label' | 'inline' | 'column' | 'selector' | 'attribute' | 'json' | 'part'>;

/** A text that a locator found, before any of it is cut away. */
export type Piece = Span & { box: Box; text: string; markup?: Markup };

type Place = Span & { box?: Box };

/** What a locator finds: one list for each occurrence of its label or column, or else a single list. */
export function piecesOf(page: PageText, locator: Locator, scope: Scope): Piece[][] {
  const { label, column, selector, json, inline, part } = locator;
  if (json) return [jsonPieces(page, json, scope)];
  if (!label && !column)
    return [
      divide(
        page,
        selector ? page.select(selector, scope) : [{ start: scope.start, end: scope.end }],
        locator,
      ),
    ];

  const regions = column
    ? findLabel(page, column).map((heading) => cellUnder(page, heading, scope))
    : findLabel(page, label ?? '', scope).map((span) => {
        const region = regionAfter(page, span, scope);
        return region && !(inline && page.text.slice(span.end, region.start).includes('\n'))
          ? region
          : undefined;
      });
  return regions
    .filter((region) => region !== undefined)
    .map((region) => divide(page, narrow(page, region, selector), { ...locator, part: part ?? 'line' }));
}

/** A span's text, less any old price that is struck out in it. */
function unstruckText(page: PageText, span: Span): string {
  let text = '';
  let from = span.start;
  for (const box of page.struck) {
    if (box.start < from || box.end > span.end) continue;
    text += page.read({ start: from, end: box.start });
    from = box.end;
  }
  if (from === span.start) return page.read(span);
  return (text + page.read({ start: from, end: span.end })).replace(/ {2,}/g, ' ').trim() || page.read(span);
}

/** The selector's matches inside a region or, failing that, the region if a match surrounds it. */
export function narrow(page: PageText, region: Place | Box, selector: string | undefined): Place[] {
  if (!selector) return [{ start: region.start, end: region.end }];
  const around = 'element' in region ? region : page.boxAround(region);
  const inside = page.select(selector, around).filter((box) => contains(region, box));
  if (inside.length > 0) return inside;
  const isSurrounded = page.select(selector).some((box) => contains(box, region));
  return isSurrounded ? [{ start: region.start, end: region.end }] : [];
}

function divide(page: PageText, places: (Place | Box)[], { attribute, part }: Locator): Piece[] {
  if (attribute)
    return places.flatMap((place) => ('element' in place ? attributePiece(place, attribute) : []));
  const spans = places.flatMap((place) => partsOf(page, place, part)).filter(({ start, end }) => end > start);
  const pieces = spans.flatMap((span, index) => {
    const previous = spans[index - 1];
    const box = page.boxAround(span);
    // Nested matches, such as a font inside a font, repeat one text.
    if (!box || (previous?.start === span.start && previous.end === span.end)) return [];
    return [{ start: span.start, end: span.end, box, text: unstruckText(page, span) }];
  });
  if (pieces.length < 2 || page.struck.length === 0) return pieces;
  const standing = pieces.filter(({ box }) => !isStruck(box));
  return standing.length > 0 ? standing : pieces;
}

export function isStruck(box: Box): boolean {
  return lineageOf(box).some(({ element }) => /^(?:s|strike|del)$/.test(element.name));
}

function partsOf(page: PageText, place: Place | Box, part: Locator['part']): Span[] {
  if (part === 'line') return page.linesIn(place);
  if (part !== 'text') return [place];
  const runs = page.runsIn(place).filter((run) => !('element' in place) || run.box === place);
  return runs.map(({ start, end }) => ({
    start: Math.max(start, place.start),
    end: Math.min(end, place.end),
  }));
}

function attributePiece(box: Box, attribute: string): Piece[] {
  const { attribs } = box.element;
  const text = Object.hasOwn(attribs, attribute)
    ? attribs[attribute]?.trim().replace(/\s+/g, ' ')
    : undefined;
  return text ? [{ start: box.start, end: box.end, box, text, markup: { attribute, text } }] : [];
}

function jsonPieces(page: PageText, json: string, scope: Scope): Piece[] {
  return page.select(JSON_SCRIPTS, scope).flatMap((box) =>
    jsonLeavesOf(box)
      .filter(({ path, text }) => path === json && text !== '')
      .map(({ text }) => ({ start: box.start, end: box.end, box, text, markup: { json, text } })),
  );
}
