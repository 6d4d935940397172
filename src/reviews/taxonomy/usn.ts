import { GannetError } from '../../core/index.js';
import type {
  Actionability,
  CausalChain,
  Comparative,
  Evidence,
  Intensity,
  Profile,
  Specificity,
  Temporal,
  Valence,
} from './schema.js';
import { causalCodesOf, chainOf, codeAt, TIER_OF_PROFILE } from './tiers.js';

/** What a string in URT String Notation says. Any span has these fields. */
export type Usn = {
  profile: Profile;
  primary_code: string;
  secondary_codes?: string[];
  valence: Valence;
  intensity: Intensity;
  specificity?: Specificity;
  actionability?: Actionability;
  temporal?: Temporal;
  evidence?: Evidence;
  comparative?: Comparative;
  causal_chain?: CausalChain;
  /** The notation allows several causes in a layer, which a chain cannot hold. These win over the chain. */
  causal_codes?: string[];
};

const SIGNS: Record<Valence, string> = { 'V+': '+', 'V-': '-', V0: '0', 'V+-': '±' };

const SUBCODE = '[OPJEAVR][1-4]\\.[0-9]{2}';
const FEELING = '(?<sign>[-+0±])(?<intensity>[123])';
const DIMENSIONS = '(?<s>[123])(?<a>[123])(?<t>T[CRHF])\\.(?<e>E[SIC])\\.(?<cr>[NBWS])';
const DETAILED = `(?<codes>${SUBCODE}(?:\\+${SUBCODE}){0,2}):${FEELING}:${DIMENSIONS}`;
const CAUSE = '(?:CD|MG|SY)\\.[STEOFRPCHX]';

const FORMS: { profile: Profile; pattern: RegExp; example: string }[] = [
  { profile: 'lite', pattern: new RegExp(`^URT:L:(?<codes>[OPJEAVR]):${FEELING}$`), example: 'URT:L:O:+2' },
  {
    profile: 'core',
    pattern: new RegExp(`^URT:C:(?<codes>[OPJEAVR][1-4]):${FEELING}$`),
    example: 'URT:C:J1:-3',
  },
  { profile: 'standard', pattern: new RegExp(`^URT:S:${DETAILED}$`), example: 'URT:S:J1.03:-2:22TC.ES.N' },
  {
    profile: 'full',
    pattern: new RegExp(`^URT:F:${DETAILED}(?::(?<causes>${CAUSE}(?:,${CAUSE})*))?$`),
    example: 'URT:F:J1.01:-3:23TR.ES.S:CD.O,MG.O',
  },
];

const MAX_QUOTED = 80;

/** A dimension that the span lacks is written as S2, A2, TC, ES or CR-N. */
export function formatUsn(span: Usn): string {
  const { profile } = span;
  const isDetailed = TIER_OF_PROFILE[profile] === 3;
  const codes = [codeAt(span.primary_code, profile), ...(isDetailed ? (span.secondary_codes ?? []) : [])];
  const parts = [prefixOf(profile), codes.join('+'), SIGNS[span.valence] + span.intensity.slice(1)];
  if (isDetailed) parts.push(dimensionsOf(span));
  const causes = span.causal_codes ?? causalCodesOf(span.causal_chain);
  if (profile === 'full' && causes.length > 0) parts.push(causes.join(',').replaceAll('-', '.'));

  const text = parts.join(':');
  if (FORMS.some(({ pattern }) => pattern.test(text))) return text;
  throw fault(text);
}

/** Checks the notation only. `validateCodes` says whether the codes are in the list. */
export function parseUsn(text: string): Usn {
  for (const { profile, pattern } of FORMS) {
    const groups = pattern.exec(text.trim())?.groups;
    if (groups) return usnOf(profile, groups);
  }
  throw fault(text.trim());
}

function usnOf(profile: Profile, groups: Record<string, string | undefined>): Usn {
  const { codes = '', sign, intensity, s, a, t, e, cr, causes } = groups;
  const [primary_code, ...secondary_codes] = codes.split('+');
  const causal_codes = causes?.replaceAll('.', '-').split(',');
  return {
    profile,
    primary_code,
    secondary_codes,
    valence: Object.entries(SIGNS).find(([, written]) => written === sign)?.[0],
    intensity: `I${intensity}`,
    ...(s && {
      specificity: `S${s}`,
      actionability: `A${a}`,
      temporal: t,
      evidence: e,
      comparative: `CR-${cr}`,
    }),
    ...(causal_codes && { causal_codes, causal_chain: chainOf(causal_codes) }),
  } as Usn;
}

function dimensionsOf(span: Usn): string {
  const { specificity = 'S2', actionability = 'A2', temporal = 'TC', evidence = 'ES' } = span;
  return `${specificity.slice(1)}${actionability.slice(1)}${temporal}.${evidence}.${span.comparative?.at(-1) ?? 'N'}`;
}

function prefixOf(profile: Profile): string {
  return `URT:${profile.charAt(0).toUpperCase()}`;
}

function fault(text: string): GannetError {
  const meant = FORMS.find(({ profile }) => text.startsWith(`${prefixOf(profile)}:`));
  const remedy = meant
    ? `One of the ${meant.profile} profile looks like ${meant.example}.`
    : 'Start it with URT:L:, URT:C:, URT:S: or URT:F:.';
  return new GannetError('invalid_request', `"${text.slice(0, MAX_QUOTED)}" is not a USN string. ${remedy}`);
}
