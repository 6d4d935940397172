import { lazy, parseInput, readJsonFile, setting } from '../../core/index.js';
import { type CodeList, type Cues, codeListSchema } from './code-list.js';
import type { Category, CausalCode, Domain, Subcode } from './schema.js';
import { CAUSAL_LAYERS } from './tiers.js';

/** A list of codes, in the shapes that the URT API serves. */
export class Taxonomy {
  readonly version: string;
  readonly domains: Domain[];
  readonly subcodes: Subcode[];
  readonly causalCodes: CausalCode[];
  /** The subcode for an opinion that names no subject, if the list has one. */
  readonly generalCode: string | undefined;
  /** The offline classifier's cues, by subcode and by causal code. */
  readonly cues = new Map<string, Cues>();
  readonly causalCues = new Map<string, string[]>();
  readonly #categories: Map<string, Category>;
  readonly #subcodes: Map<string, Subcode>;

  constructor(list: CodeList) {
    this.version = list.version;
    this.generalCode = list.general_code;
    this.domains = list.domains.map((domain) => this.#domainOf(domain));
    const categories = this.domains.flatMap((domain) => domain.categories);
    this.subcodes = categories.flatMap((category) => category.subcodes);
    this.#categories = new Map(categories.map((one) => [one.category_code, one]));
    this.#subcodes = new Map(this.subcodes.map((one) => [one.subcode, one]));
    this.causalCodes = CAUSAL_LAYERS.flatMap(({ layer, prefix }) =>
      list.causal_codes
        .filter(({ causal_code }) => causal_code.startsWith(prefix))
        .map(({ cues, ...causal }) => {
          this.causalCues.set(causal.causal_code, cues);
          return { ...causal, layer, layer_prefix: prefix };
        }),
    );
  }

  domain(code: string): Domain | undefined {
    return this.domains.find(({ domain_code }) => domain_code === code);
  }

  category(code: string): Category | undefined {
    return this.#categories.get(code);
  }

  subcode(code: string): Subcode | undefined {
    return this.#subcodes.get(code);
  }

  causal(code: string): CausalCode | undefined {
    return this.causalCodes.find(({ causal_code }) => causal_code === code);
  }

  /** Of a domain, category or subcode. */
  nameOf(code: string): string | undefined {
    return (this.subcode(code) ?? this.category(code) ?? this.domain(code))?.name;
  }

  /** Whether this is a domain, category or subcode of the list. */
  has(code: string): boolean {
    return this.nameOf(code) !== undefined;
  }

  #domainOf(domain: CodeList['domains'][number]): Domain {
    const { domain_code } = domain;
    const categories = domain.categories.map((category) => {
      const subcodes = category.subcodes.map(({ cues, ...subcode }) => {
        if (cues) this.cues.set(subcode.subcode, cues);
        return { ...subcode, category_code: category.category_code, domain_code };
      });
      return { ...category, domain_code, subcodes };
    });
    return { ...domain, categories };
  }
}

const builtIn = lazy(async () => {
  const { default: list } = await import('./codes.json', { with: { type: 'json' } });
  return new Taxonomy(codeListSchema.parse(list));
});

/** The list in `file`, or in the file that `GANNET_REVIEW_CODES` names, or else Gannet's own. */
export async function loadTaxonomy(file = setting('GANNET_REVIEW_CODES')): Promise<Taxonomy> {
  if (file === undefined) return builtIn();
  return new Taxonomy(parseInput(codeListSchema, await readJsonFile(file), `code list in ${file}`));
}
