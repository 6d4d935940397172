import type { Warning } from '../../core/index.js';
import { codeAt, formatUsn, TIER_OF_PROFILE } from '../taxonomy/index.js';
import { type AnnotationSource, type ClassifiedSpan, MAX_SECONDARY_CODES } from '../taxonomy/schema.js';
import type { ClassifySettings } from './schema.js';

type Dimension =
  'valence' | 'intensity' | 'specificity' | 'actionability' | 'temporal' | 'evidence' | 'comparative';

export type Dimensions = Required<Pick<ClassifiedSpan, Dimension>>;

/** One point of a review in full detail, whatever the profile. `codes` are subcodes, the primary first. */
export type Finding = Dimensions &
  Pick<ClassifiedSpan, 'entity_reference' | 'location_reference' | 'causal_chain'> & {
    start: number;
    end: number;
    codes: string[];
    confidence: number;
  };

/** What a reader made of a review. `isIncomplete` says that some of it went unread. */
export type Reading = { findings: Finding[]; warnings: Warning[]; isIncomplete?: boolean };

/** The findings as one that covers the whole text, led by the surest of those that matter most. */
export function merged(findings: Finding[], text: string): Finding[] {
  const weightOf = ({ valence, intensity, confidence }: Finding): number =>
    confidence * Number(intensity.slice(1)) * { 'V-': 1.5, 'V+-': 1.2, 'V+': 1, V0: 0.5 }[valence];
  const ranked = findings.toSorted((a, b) => weightOf(b) - weightOf(a));
  const [lead] = ranked;
  if (!lead) return [];
  const sides = new Set(findings.map(({ valence }) => valence).filter((valence) => valence !== 'V0'));
  const [valence = 'V0'] = sides.size > 1 ? (['V+-'] as const) : sides;
  const codes = [...ranked.flatMap((one) => one.codes.slice(0, 1)), ...lead.codes];
  return [
    { ...lead, start: text.length - text.trimStart().length, end: text.trimEnd().length, codes, valence },
  ];
}

/** Keeps of a finding what the profile holds. */
export function spanOf(
  finding: Finding,
  order: number,
  text: string,
  { profile, includeCausal }: ClassifySettings,
  source: AnnotationSource,
): ClassifiedSpan {
  const { start, end, codes, confidence, valence, intensity, entity_reference, location_reference } = finding;
  const { specificity, actionability, temporal, evidence, comparative, causal_chain: chain } = finding;
  const [primary_code = '', ...others] = new Set(codes.map((code) => codeAt(code, profile)));
  const primary_tier = TIER_OF_PROFILE[profile];
  const span: ClassifiedSpan = {
    span_text: text.slice(start, end),
    char_start: start,
    char_end: end,
    span_order: order,
    profile,
    primary_code,
    primary_tier,
    secondary_codes: primary_tier === 3 ? others.slice(0, MAX_SECONDARY_CODES) : [],
    valence,
    intensity,
    confidence_score: rounded(confidence),
    annotation_source: source,
    usn: '',
  };
  if (primary_tier === 3)
    Object.assign(span, { specificity, actionability, temporal, evidence, comparative });
  if (entity_reference) span.entity_reference = entity_reference;
  if (location_reference) span.location_reference = location_reference;
  if (chain && includeCausal && profile === 'full')
    span.causal_chain = { ...chain, chain_confidence: rounded(chain.chain_confidence ?? confidence) };
  span.usn = formatUsn(span);
  return span;
}

function rounded(share: number): number {
  return Math.round(share * 100) / 100;
}
