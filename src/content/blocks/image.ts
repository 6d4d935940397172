import type { Element } from 'domhandler';
import { adjacentElement, findElement, findElements, hasClass, parentElement } from '../dom/nodes.js';
import { textOf } from '../dom/text.js';
import type { View } from '../view.js';

type Candidate = { url: string; width: number | undefined; density: number };

const LAZY_SOURCES = [
  'data-src',
  'data-lazy-src',
  'data-original',
  'data-lazy',
  'data-lazyload',
  'data-actualsrc',
  'data-echo',
  'data-url',
  'nitro-lazy-src',
];
const LAZY_SETS = ['data-srcset', 'data-lazy-srcset', 'srcset'];

const NO_ADDRESS = /^(?:data:|about:|#|$)/i;
const SPACER = /(?:^|\/)(?:blank|spacer|transparent|pixel|1x1)\.(?:gif|png|svg)(?:\?|$)/i;
const STAND_IN =
  /placeholder|loading|spinner|thumb|small|tiny|lqip|blur|low-?res|preview|[-_]\d{2,3}x\d{2,3}\./i;
const LOADED = /(?:^|[\s-]|lazy)loaded(?:\s|$)/;

/** With no width to compare, a candidate at least this wide is taken to beat `src`. */
const AMPLE_WIDTH = 600;

/** A `noscript` with this much text stands in for the page; a shorter one only asks for scripts. */
const MIN_FALLBACK_LENGTH = 300;

/** The best address that an image offers, as written; undefined for a placeholder or a tracking pixel. */
export function imageSourceOf(image: Element): string | undefined {
  const twin = twinOf(image);
  const own = ownSourceOf(image);
  const fallback = twin && ownSourceOf(twin);
  if (!twin || !fallback || !own) return own ?? fallback;
  // An image with no lazy address of its own has a twin only because its `src` is a stand-in.
  const isWaiting =
    own === image.attribs.src && !hasClass(image, LOADED) && twin.attribs.alt === image.attribs.alt;
  return (isWaiting || STAND_IN.test(own)) && !STAND_IN.test(fallback) ? fallback : own;
}

/** What to show of a `noscript`: all of one that holds real content, else the images that it alone offers. */
export function shownPartsOf(noscript: Element, view: View): Element['children'] {
  if (view.revealed.has(noscript) || textOf(noscript).length >= MIN_FALLBACK_LENGTH) return noscript.children;
  const hasTwin = (['prev', 'next'] as const).some((side) => {
    const sibling = adjacentElement(noscript, side);
    return sibling?.name === 'img' ? twinOf(sibling)?.parent === noscript : sibling?.name === 'picture';
  });
  return hasTwin ? [] : findElements(noscript, ({ name }) => name === 'img');
}

/** The copy of an image that lazy loaders put beside it for readers without scripts. */
function twinOf(image: Element): Element | undefined {
  const parent = parentElement(image);
  const holder = parent?.name === 'picture' ? parent : image;
  const noscript = [adjacentElement(holder, 'next'), adjacentElement(holder, 'prev')].find(
    (sibling) => sibling?.name === 'noscript',
  );
  return noscript && findElement(noscript, ({ name }) => name === 'img');
}

function ownSourceOf(image: Element): string | undefined {
  const { attribs } = image;
  const shown = real(attribs.src);
  const lazy = real(attribs[LAZY_SOURCES.find((name) => real(attribs[name])) ?? '']);
  const isLoaded =
    shown && lazy && (hasClass(image, LOADED) || (STAND_IN.test(lazy) && !STAND_IN.test(shown)));
  const source = isLoaded ? shown : (lazy ?? shown);
  const candidates = candidatesOf(image);
  if (!lazy && candidates.length === 0 && isPixel(image)) return undefined;
  const best = largest(candidates);
  if (!source) return best?.url ?? pictureSourceOf(image);
  if (!best) return source;
  const isLarger =
    best.width === undefined ? best.density > 1 : best.width >= (Number(attribs.width) || AMPLE_WIDTH);
  const isListed = candidates.some(({ url }) => url === source);
  return isLarger || isListed || STAND_IN.test(source) ? best.url : source;
}

function pictureSourceOf(image: Element): string | undefined {
  const parent = parentElement(image);
  if (parent?.name !== 'picture') return undefined;
  const source = findElement(parent, ({ name }) => name === 'source' || name === 'img');
  return source && largest(candidatesOf(source))?.url;
}

function real(url: string | undefined): string | undefined {
  const trimmed = url?.trim();
  return trimmed === undefined || NO_ADDRESS.test(trimmed) || SPACER.test(trimmed) ? undefined : trimmed;
}

function isPixel({ attribs }: Element): boolean {
  return /^[01](?:px)?$/.test(attribs.width ?? '') && /^[01](?:px)?$/.test(attribs.height ?? '');
}

/** Reads `srcset`, whose addresses may hold commas of their own. */
function candidatesOf({ attribs }: Element): Candidate[] {
  const list = attribs[LAZY_SETS.find((name) => attribs[name]) ?? ''];
  if (!list) return [];
  return [...list.matchAll(/([^\s,]\S*)(?:(?<=,)|\s+([\d.]+)([wx])|)/g)].flatMap(
    ([, address = '', size, unit]) => {
      const url = real(address.replace(/,$/, ''));
      const width = unit === 'w' ? Number(size) : undefined;
      return url ? [{ url, width, density: unit === 'x' ? Number(size) : 1 }] : [];
    },
  );
}

function largest(candidates: Candidate[]): Candidate | undefined {
  return candidates.toSorted((a, b) => (b.width ?? b.density) - (a.width ?? a.density))[0];
}
