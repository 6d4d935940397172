import { isRecord } from '../../core/index.js';
import { parseFast } from '../dom/fast-parser.js';
import { collapseSpaces, textOf } from '../dom/text.js';

const MAX_NESTING = 5;

const WORK = /Article$|Posting$|^(?:Report|Recipe|Review|HowTo|Question|Product|ProductGroup|Course|Event)$/;
const PAGE = /Page$/;

/** One thing that a page's JSON-LD describes. */
export type LinkedEntity = {
  types: string[];
  properties: Record<string, unknown>;
  /** Whether it is the page or what the page is about, as opposed to its site, publisher or breadcrumbs. */
  isSubject: boolean;
};

/** The top-level entities of a page's JSON-LD: works first, then pages, then the rest. */
export function linkedEntities(jsonLd: readonly unknown[]): LinkedEntity[] {
  const rankOf = (types: string[]): number => {
    if (types.some((type) => WORK.test(type))) return 0;
    return types.some((type) => PAGE.test(type)) ? 1 : 2;
  };
  return recordsIn(jsonLd, MAX_NESTING)
    .map((properties) => {
      const types = [properties['@type']]
        .flat()
        .filter((type) => typeof type === 'string')
        .map((type) => type.slice(type.lastIndexOf('/') + 1));
      return { types, properties, isSubject: rankOf(types) < 2 };
    })
    .sort((a, b) => rankOf(a.types) - rankOf(b.types));
}

/** The first text that any of the entities gives for a property. */
export function linkedText(entities: LinkedEntity[], property: string): string | undefined {
  return entities.map(({ properties }) => textIn(properties[property])).find(Boolean);
}

export function textIn(value: unknown): string | undefined {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  const text = isRecord(first) ? first['@value'] : first;
  if (typeof text !== 'string') return undefined;
  // Templates escape JSON-LD as if it were HTML.
  return /&#?\w+;/.test(text) ? textOf(parseFast(text.replaceAll('<', '&lt;'))) : collapseSpaces(text);
}

function recordsIn(value: unknown, levels: number): Record<string, unknown>[] {
  if (levels < 0) return [];
  if (Array.isArray(value)) return value.flat().flatMap((item) => recordsIn(item, levels - 1));
  if (!isRecord(value)) return [];
  return [value, ...recordsIn(value['@graph'], levels - 1), ...recordsIn(value.mainEntity, levels - 1)];
}
