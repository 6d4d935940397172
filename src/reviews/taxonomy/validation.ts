import { type CausalChain, CODE_PATTERN, MAX_SECONDARY_CODES, type Profile, type Tier } from './schema.js';
import type { Taxonomy } from './taxonomy.js';
import { CAUSAL_LAYERS, causalCodesOf, codeAt, TIER_OF_PROFILE, tierOf } from './tiers.js';

export type CodeValidationRequest = {
  primary_code: string;
  secondary_codes?: string[];
  /** Without one, the profile that the primary code and the causal chain imply. */
  profile?: Profile;
  causal_chain?: CausalChain;
};

export type CodeFinding = { code: string; field: string; message: string };

export type CodeValidationResult = {
  valid: boolean;
  errors: CodeFinding[];
  warnings: CodeFinding[];
  /** Only if valid. */
  normalized?: { primary_code: string; primary_tier: Tier; secondary_codes: string[] };
};

const TIER_NAMES = { 1: 'domain', 2: 'category', 3: 'subcode' };
const MAX_QUOTED = 40;

/** Whether the codes exist and suit the profile. Letter case and surrounding space are put right. */
export function validateCodes(taxonomy: Taxonomy, request: CodeValidationRequest): CodeValidationResult {
  const check = new CodeCheck(taxonomy, request.profile ?? impliedProfileOf(request));
  const primary_code = check.code(request.primary_code, 'primary_code');
  const secondary_codes = check.secondaries(request.secondary_codes ?? [], primary_code);
  check.chain(request.causal_chain);

  const { errors, warnings } = check;
  if (primary_code === undefined || errors.length > 0) return { valid: false, errors, warnings };
  const normalized = { primary_code, primary_tier: tierOf(primary_code), secondary_codes };
  return { valid: true, errors, warnings, normalized };
}

function impliedProfileOf({ primary_code, causal_chain }: CodeValidationRequest): Profile {
  if (causalCodesOf(causal_chain).length > 0) return 'full';
  return ({ 1: 'lite', 2: 'core', 3: 'standard' } as const)[tierOf(primary_code.trim())];
}

class CodeCheck {
  readonly errors: CodeFinding[] = [];
  readonly warnings: CodeFinding[] = [];

  constructor(
    private readonly taxonomy: Taxonomy,
    private readonly profile: Profile,
  ) {}

  /** The code as the profile uses it, unless it is at fault. */
  code(given: string, field: string): string | undefined {
    const { profile } = this;
    const code = given.trim().toUpperCase();
    if (!this.taxonomy.has(code)) {
      const isShaped = CODE_PATTERN.test(code) || /^[A-Z]\d\.\d\d$/.test(code);
      const hint = isShaped ? '' : '. A code looks like J, J1 or J1.02';
      this.#error('INVALID_CODE', field, `Code ${code.slice(0, MAX_QUOTED)} does not exist${hint}`);
      return undefined;
    }
    const needed = TIER_OF_PROFILE[profile];
    if (tierOf(code) < needed) {
      const message = `${code} is a ${TIER_NAMES[tierOf(code)]}, and the ${profile} profile needs a ${TIER_NAMES[needed]}`;
      this.#error('TIER_MISMATCH', field, message);
      return undefined;
    }
    const used = codeAt(code, profile);
    if (used !== code)
      this.#warn('CODE_ROLLED_UP', field, `The ${profile} profile records ${code} as ${used}`);
    return used;
  }

  secondaries(given: string[], primary: string | undefined): string[] {
    if (given.length > MAX_SECONDARY_CODES) {
      const message = `A span has at most ${MAX_SECONDARY_CODES} secondary codes`;
      this.#error('TOO_MANY_SECONDARY_CODES', 'secondary_codes', message);
      return [];
    }
    const kept: string[] = [];
    for (const [index, one] of given.entries()) {
      const field = `secondary_codes[${index}]`;
      const code = this.code(one, field);
      if (code === undefined) continue;
      if (code === primary || kept.includes(code)) {
        this.#warn('DUPLICATE_CODE', field, `${code} is given twice, and is kept once`);
        continue;
      }
      kept.push(code);
      const { dont_confuse_with, dont_confuse_reason } = this.taxonomy.subcode(primary ?? '') ?? {};
      if (code === dont_confuse_with)
        this.#warn(
          'EASILY_CONFUSED',
          field,
          dont_confuse_reason ?? `${primary} is often confused with ${code}`,
        );
    }
    return kept;
  }

  chain(chain: CausalChain | undefined): void {
    if (causalCodesOf(chain).length > 0 && this.profile !== 'full')
      this.#error('CAUSAL_CHAIN_NOT_ALLOWED', 'causal_chain', 'Only the full profile has a causal chain');
    for (const { layer, field } of CAUSAL_LAYERS) {
      const code = chain?.[field];
      if (code === undefined || this.taxonomy.causal(code)?.layer === layer) continue;
      const message = `Code ${code.slice(0, MAX_QUOTED)} does not exist in the ${layer} layer`;
      this.#error('INVALID_CAUSAL_CODE', `causal_chain.${field}`, message);
    }
  }

  #error(code: string, field: string, message: string): void {
    this.errors.push({ code, field, message });
  }

  #warn(code: string, field: string, message: string): void {
    this.warnings.push({ code, field, message });
  }
}
