import type { CausalChain, Profile, Tier } from './schema.js';

export const TIER_OF_PROFILE: Record<Profile, Tier> = { lite: 1, core: 2, standard: 3, full: 3 };

/** The layers of a causal chain, from the nearest cause to the deepest. */
export const CAUSAL_LAYERS = [
  { layer: 'conditions', prefix: 'CD-', field: 'condition_code' },
  { layer: 'management', prefix: 'MG-', field: 'management_code' },
  { layer: 'systemic', prefix: 'SY-', field: 'systemic_code' },
] as const;

/** 1 for a domain, 2 for a category, 3 for a subcode. */
export function tierOf(code: string): Tier {
  return code.length > 2 ? 3 : code.length === 2 ? 2 : 1;
}

/** The code, or the one above it that the profile uses: J1.02 is J1 in core and J in lite. */
export function codeAt(code: string, profile: Profile): string {
  const tier = TIER_OF_PROFILE[profile];
  return tier === 3 ? code : code.slice(0, tier);
}

export function causalCodesOf(chain: CausalChain | undefined): string[] {
  return CAUSAL_LAYERS.flatMap(({ field }) => chain?.[field] ?? []);
}

/** A chain has one code in a layer, so the first of each is taken. */
export function chainOf(codes: readonly string[]): CausalChain {
  const chain: CausalChain = {};
  for (const { prefix, field } of CAUSAL_LAYERS) {
    const code = codes.find((one) => one.startsWith(prefix));
    if (code) chain[field] = code;
  }
  return chain;
}
