import { paramsOf } from '../url-key.js';
import { isIdentifier, isPaging, segmentsOf, type Trap, type Visit } from './trap.js';

const MAX_FILTERS_REMEMBERED = 16;

/** One choice that an address holds: a value of a query parameter, or a segment of the path. */
type Choice = { filter: string; value: string };

/**
 * Filters in the query, as in `?colour=red&size=m`. They differ from a hierarchy in that those not
 * yet chosen are offered again on the next page. Each is followed alone, but not in combination.
 */
export const queryFacets: Trap = (visit) => {
  const isSameList = (link: URL): boolean => link.search !== '' && link.pathname === visit.url.pathname;
  const choicesOf = (url: URL): Choice[] =>
    paramsOf(url)
      .filter(
        ({ name }) => !isPaging(name) && !isIdentifier(name) && !visit.trail.sessionParams?.includes(name),
      )
      .flatMap(({ name, value }) =>
        value.split(/[,|]|%2C|%7C/i).map((one) => ({ filter: name, value: one })),
      );
  const { offered, again, filters } = panelOf(visit, isSameList, choicesOf);
  if (filters.length === 0) return undefined;

  const chosen = new Set(choicesOf(visit.url).map(({ filter }) => filter));
  const isConfirmed = again.length > 1 || again.some((filter) => chosen.has(filter));
  return (link) => {
    if (!isSameList(link)) return undefined;
    const count = choicesOf(link).filter(({ filter }) => filters.includes(filter)).length;
    if (count > 1 && isConfirmed) return { cut: 'It combines several filters of one list.' };
    return { defer: count > 1 || (count === 1 && offered.size > 1), trail: { filters } };
  };
};

/** Filters in the path, as in `/shoes/red/size-9/`. Folders can look the same, so these are cut later. */
export const pathFacets: Trap = (visit) => {
  const choicesOf = (url: URL): Choice[] =>
    segmentsOf(url).map((segment) => ({ filter: `/${segment}`, value: '' }));
  const depth = segmentsOf(visit.url).length;
  const isPlainChild = (link: URL): boolean =>
    link.search === '' && !/\.\w+$|\/\d+\/?$/.test(link.pathname) && segmentsOf(link).length === depth + 1;
  const { offered, again, filters } = panelOf(visit, isPlainChild, choicesOf);
  if (filters.length < 3) return undefined;

  return (link) => {
    const count = choicesOf(link).filter(({ filter }) => filters.includes(filter)).length;
    const isConfirmed = again.length > 1;
    if (isConfirmed && count > 2 && !segmentsOf(link).some((segment, at, all) => all.indexOf(segment) < at))
      return { cut: 'It combines several filters of one list.' };
    if (isConfirmed && count > 1) return { defer: true, trail: { filters } };
    return count > 0 && offered.size > 2 && isPlainChild(link) ? { trail: { filters } } : undefined;
  };
};

type Panel = { offered: Set<string>; again: string[]; filters: string[] };

/** The filters for which a link adds one choice to the page's own, and which of them were offered before. */
function panelOf(
  { url, links, trail }: Visit,
  applies: (link: URL) => boolean,
  choicesOf: (url: URL) => Choice[],
): Panel {
  const spell = ({ filter, value }: Choice): string => `${filter}=${value}`;
  const own = new Set(choicesOf(url).map(spell));
  const offered = new Set<string>();
  for (const link of links.filter(applies)) {
    const choices = choicesOf(link);
    const [added, ...more] = choices.filter((choice) => !own.has(spell(choice)));
    if (added && more.length === 0 && choices.length === own.size + 1) offered.add(added.filter);
  }
  const before = trail.filters ?? [];
  const again = before.filter((filter) => offered.has(filter));
  const filters = new Set([...(again.length > 0 ? before : []), ...offered]);
  return { offered, again, filters: [...filters].slice(0, MAX_FILTERS_REMEMBERED) };
}
