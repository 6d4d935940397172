import type { Span } from '../records/schema.js';
import type { RoutingTable } from '../routing/routing-table.js';
import type { Intensity } from '../taxonomy/schema.js';
import { type Case, type Evidence, spansIn } from './case.js';

const WEIGHTS: Record<Intensity, number> = { I1: 1, I2: 2, I3: 4 };
const PER_REOPENING = 0.5;
const IF_ALL_SAY_WORSE = 0.5;

export const noEvidence = (): Evidence => ({ I1: 0, I2: 0, I3: 0, worse: 0, confidence: 0 });

/** A span that a person made without a confidence counts as certain. */
export function weigh(evidence: Evidence, span: Span, sign: 1 | -1): void {
  evidence[span.intensity] += sign;
  evidence.confidence += sign * (span.confidence_score ?? 1);
  if (span.comparative === 'CR-W') evidence.worse += sign;
}

/** An issue that has lost its last span keeps its figures, since the contract allows no count of zero. */
export function score({ issue, evidence }: Case, routing: RoutingTable): void {
  const count = spansIn(evidence);
  if (count === 0) return;
  const intensity = evidence.I3 > 0 ? 'I3' : evidence.I2 > 0 ? 'I2' : 'I1';
  const priority =
    WEIGHTS[intensity] *
    (1 + Math.log(count)) *
    2 ** routing.urgencyOf(issue.primary_subcode) *
    (1 + PER_REOPENING * issue.reopen_count) *
    (1 + (IF_ALL_SAY_WORSE * evidence.worse) / count);
  issue.span_count = count;
  issue.max_intensity = intensity;
  issue.priority_score = Number(priority.toFixed(2));
  issue.confidence_score = Number(Math.abs(evidence.confidence / count).toFixed(2));
}
