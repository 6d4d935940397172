// How spans raise, join, reopen and verify issues.
import { type Entry, spansOf } from '../records/entry.js';
import type { Span } from '../records/schema.js';
import { causalCodesOf } from '../taxonomy/index.js';
import { type Case, entityOf } from './case.js';
import { bySpan } from './lifecycle.js';
import { FIXED_STATES } from './states.js';
import type { Tracker } from './tracker.js';

/** Brings the issues into line with a review that has changed from `before` to `after`. */
export async function gather(tracker: Tracker, before: Entry | undefined, after: Entry): Promise<void> {
  const unplaced = await carryOver(tracker, before, after);
  // Complaints come first, so that a review which also praises does not verify what it reopens.
  for (const span of unplaced) if (roleOf(span) === 'complaint') await complain(tracker, span, after);
  for (const span of unplaced) if (roleOf(span) === 'praise') await praise(tracker, span, after);
}

/** Takes from their issues the spans that are gone or now say something else. Gives those that need a place. */
async function carryOver(tracker: Tracker, before: Entry | undefined, after: Entry): Promise<Span[]> {
  const hasMoved = (before?.review.business_id ?? '') !== (after.review.business_id ?? '');
  const earlier = new Map((before ? spansOf(before) : []).map((span) => [span.span_id, span]));
  const unplaced: Span[] = [];
  for (const span of spansOf(after)) {
    const old = earlier.get(span.span_id);
    if (!old) tracker.introduce(span);
    if (span.valence === 'V-' && old?.valence !== 'V-') announce(tracker, span, after);
    if (old && !hasMoved && bearingOf(old) === bearingOf(span)) {
      earlier.delete(span.span_id);
      if (old !== span) await tracker.replace(old, span);
    } else unplaced.push(span);
  }
  for (const old of earlier.values()) await tracker.replace(old);
  return unplaced;
}

function roleOf({
  pending_review,
  primary_tier,
  valence,
  comparative,
}: Span): 'complaint' | 'praise' | 'none' {
  if (pending_review || primary_tier !== 3) return 'none';
  if (valence === 'V-') return 'complaint';
  return valence === 'V+' || (valence === 'V0' && comparative === 'CR-B') ? 'praise' : 'none';
}

/** While this is the same, a span belongs to the same issues. */
function bearingOf(span: Span): string {
  return `${roleOf(span)} ${span.primary_code} ${entityOf(span.entity_reference)}`;
}

function announce(tracker: Tracker, span: Span, { review }: Entry): void {
  tracker.announce('span.classified', () => ({
    span,
    review,
    routing: tracker.turn.routing.resolve({ ...span, causal_codes: causalCodesOf(span.causal_chain) }),
  }));
}

async function complain(tracker: Tracker, span: Span, entry: Entry): Promise<void> {
  const { business_id } = entry.review;
  const { primary_code: primary_subcode, entity_reference, location_reference } = span;
  const known = await tracker.on(business_id ?? '', primary_subcode, 'entity', entityOf(entity_reference));
  const isSetAside = ({ issue }: Case): boolean => issue.state === 'DECLINED' || issue.state === 'STALE';
  const kept =
    known.find((other) => !isSetAside(other)) ??
    (await fixedUnderOtherName(tracker, span, entry)) ??
    known.find(({ issue }) => !isWrittenAfter(entry, issue.state_changed_at)) ??
    tracker.open({ primary_subcode, business_id, entity_reference, location_reference }, bySpan(span));
  const recurs = FIXED_STATES.includes(kept.issue.state) && isWrittenAfter(entry, kept.issue.resolved_at);
  await tracker.link(kept, span, recurs ? 'reopen_trigger' : 'contributor');
  if (recurs) tracker.move(kept, { ...bySpan(span), to_state: 'REOPENED' });
}

/** A person may call an issue "Downtown location", and the complaint that comes back will not. */
async function fixedUnderOtherName(
  tracker: Tracker,
  span: Span,
  { review }: Entry,
): Promise<Case | undefined> {
  const entity = entityOf(span.entity_reference);
  for (const state of FIXED_STATES) {
    const fixed = await tracker.on(review.business_id ?? '', span.primary_code, 'state', state);
    const kept = fixed.find(({ firstEntity }) => firstEntity === entity);
    if (kept) return kept;
  }
  return undefined;
}

/** Praise of one named thing says nothing of another. */
async function praise(tracker: Tracker, span: Span, entry: Entry): Promise<void> {
  const entity = entityOf(span.entity_reference);
  for (const kept of await tracker.on(
    entry.review.business_id ?? '',
    span.primary_code,
    'state',
    'RESOLVED',
  )) {
    if (entity && kept.entity && entity !== kept.entity) continue;
    if (!isWrittenAfter(entry, kept.issue.resolved_at)) continue;
    await tracker.link(kept, span, 'verification');
    tracker.move(kept, { ...bySpan(span), to_state: 'VERIFIED' });
  }
}

function isWrittenAfter({ earliestAt }: Entry, time: string | undefined): boolean {
  return earliestAt !== null && time !== undefined && earliestAt >= Date.parse(time);
}
