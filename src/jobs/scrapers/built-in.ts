import { GannetError, invalidInput, suggest, VERSION } from '../../core/index.js';
import type { Scraper } from '../../store/index.js';

/** A job's type and its request. */
export type Work = { type: string; request: Record<string, unknown> };

export type BuiltIn = {
  description: string;
  /** Gets a run's request, which has `url` or `urls` and any options. */
  work(request: Work['request']): Work;
};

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

const PRESET_SCRAPERS: Record<string, BuiltIn> = {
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

/** The scrapers that every client can run by name: the presets, and those that an application `added`. */
export class BuiltIns {
  readonly scrapers: readonly Scraper[];
  readonly #byName: Map<string, BuiltIn>;

  constructor(added: Record<string, BuiltIn> = {}) {
    this.#byName = new Map(Object.entries({ ...PRESET_SCRAPERS, ...added }));
    this.scrapers = [...this.#byName].map(([name, { description }]) => scraperOf(name, description));
  }

  named(name: string): BuiltIn {
    const found = this.#byName.get(name);
    if (found) return found;
    throw new GannetError(
      'invalid_request',
      `There is no built-in scraper "${name}". ${suggest(name, [...this.#byName.keys()])}`,
    );
  }
}

/** Each has one version, which is Gannet's own. */
function scraperOf(name: string, description: string): Scraper {
  return {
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
  };
}
