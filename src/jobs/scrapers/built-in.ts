import { GannetError, invalidInput, suggest, VERSION } from '../../core/index.js';
import type { Scraper } from '../../store/index.js';

/** A job's type and its request. */
export type Work = { type: string; request: Record<string, unknown> };

/** `work` gets a run's request, which has `url` or `urls` and any options. */
type BuiltIn = { description: string; work(request: Work['request']): Work };

/** Scrapes the run's page, or each page of its list, with this `extract` option. */
export function extracting(extract: object): BuiltIn['work'] {
  return (request) => {
    if (request.extract !== undefined)
      throw invalidInput('run', [
        { path: 'extract', message: 'the scraper decides what is extracted. Leave it out.' },
      ]);
    return { type: request.urls ? 'batch' : 'scrape', request: { ...request, extract } };
  };
}

/** Every client can run these by name. */
const BUILT_IN: Record<string, BuiltIn> = {
  article: {
    description: "An article's headline, author, date and text.",
    work: extracting({ preset: 'article' }),
  },
  product: {
    description: "A product's name, price and availability.",
    work: extracting({ preset: 'product' }),
  },
  records: {
    description: 'The repeated items of a list or a table.',
    work: extracting({ preset: 'records' }),
  },
};

export function builtInNamed(name: string): BuiltIn {
  const found = Object.hasOwn(BUILT_IN, name) && BUILT_IN[name];
  if (found) return found;
  throw new GannetError(
    'invalid_request',
    `There is no built-in scraper "${name}". ${suggest(name, Object.keys(BUILT_IN))}`,
  );
}

/** Each has one version, which is Gannet's own. */
export const BUILT_IN_SCRAPERS: readonly Scraper[] = Object.entries(BUILT_IN).map(
  ([name, { description }]) => ({
    name,
    client: null,
    description,
    autoPromote: false,
    canaryPercent: 0,
    versions: [
      {
        version: VERSION,
        kind: 'builtIn',
        variant: 'stable',
        trafficPercent: 100,
        minPriority: 0,
        mendedFrom: null,
        createdAt: null,
        deprecatedAt: null,
      },
    ],
  }),
);
