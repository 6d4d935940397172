import { parseInput } from '../../core/index.js';
import type { DeskContext } from '../records/context.js';
import { noSuch, refuseUnknownCodes } from '../records/faults.js';
import { profileOf } from '../records/spans.js';
import { type Routing, type RoutingRequest, routingRequestSchema } from '../routing/schema.js';
import {
  type CodeValidationRequest,
  type CodeValidationResult,
  formatUsn,
  parseUsn,
  type Usn,
  validateCodes,
} from '../taxonomy/index.js';
import type { Category, CausalCode, Domain, Subcode } from '../taxonomy/schema.js';
import {
  type CausesFilter,
  type CodeRegistry,
  type CodesFilter,
  causesFilterSchema,
  codesFilterSchema,
  formatRequestSchema,
  type Notated,
  usnSchema,
  validationRequestSchema,
} from './schema.js';

/** Answers questions about codes: what they mean, who owns them, and how they are written. */
export class Registry {
  constructor(private readonly context: Pick<DeskContext, 'taxonomy' | 'routing'>) {}

  list(filter: CodesFilter = {}): CodeRegistry {
    const { version, domains, causalCodes } = this.context.taxonomy;
    const { tier, domain: only, include_causal } = parseInput(codesFilterSchema, filter, 'filter');
    const categoryOf = ({ subcodes, ...category }: Category): Omit<Category, 'subcodes'> => ({
      ...category,
      ...(tier > 2 && { subcodes }),
    });
    return {
      version,
      domains: domains
        .filter(({ domain_code }) => !only || domain_code === only)
        .map(({ categories, ...domain }) => ({
          ...domain,
          ...(tier > 1 && { categories: categories.map(categoryOf) }),
        })),
      ...(include_causal && { causal_codes: causalCodes }),
    };
  }

  domain(code: string): Domain {
    return known(this.context.taxonomy.domain(code), 'domain', code);
  }

  category(code: string): Category {
    return known(this.context.taxonomy.category(code), 'category', code);
  }

  subcode(code: string): Subcode {
    return known(this.context.taxonomy.subcode(code), 'subcode', code);
  }

  causes(filter: CausesFilter = {}): CausalCode[] {
    const { layer } = parseInput(causesFilterSchema, filter, 'filter');
    return this.context.taxonomy.causalCodes.filter((cause) => !layer || cause.layer === layer);
  }

  validate(request: CodeValidationRequest): CodeValidationResult {
    return validateCodes(this.context.taxonomy, parseInput(validationRequestSchema, request, 'request'));
  }

  /** The team and the SLA for a classification. */
  route(request: RoutingRequest): Routing {
    const asked = parseInput(routingRequestSchema, request, 'request');
    const { primary_code, secondary_codes, causal_codes } = asked;
    refuseUnknownCodes(this.context.taxonomy, 'request', {
      primary_code: [primary_code],
      secondary_codes,
      causal_codes,
    });
    return this.context.routing.resolve(asked);
  }

  /** Both ways check the notation only. `validate` says whether the codes exist. */
  formatUsn(span: Notated): string {
    const fields = parseInput(formatRequestSchema, span, 'span');
    return formatUsn({
      ...fields,
      profile: fields.profile ?? (fields.causal_codes ? 'full' : profileOf(fields)),
    });
  }

  parseUsn(usn: string): Usn {
    return parseUsn(parseInput(usnSchema, { usn }, 'request').usn);
  }
}

function known<Entry>(entry: Entry | undefined, kind: string, code: string): Entry {
  if (entry === undefined) throw noSuch(kind, code);
  return entry;
}
