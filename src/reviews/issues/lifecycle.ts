// What entering each state does to an issue.
import { randomUUID } from 'node:crypto';
import type { Turn } from '../records/context.js';
import { timeText } from '../records/days.js';
import type { Span } from '../records/schema.js';
import type { Case } from './case.js';
import { idOf, nextSerial } from './numbers.js';
import type { IssueHistory, IssueResolution, IssueTransition } from './schema.js';
import { declineReasonIn } from './states.js';

/** Who or what changes an issue. */
export type Cause = Pick<IssueHistory, 'trigger_type' | 'actor_id' | 'actor_type' | 'notes'> & {
  span?: Span;
};

export type Move = Cause & Pick<IssueTransition, 'to_state' | 'resolution' | 'decline_reason'>;

export const BY_TIME: Cause = { trigger_type: 'auto', actor_id: 'gannet', actor_type: 'system' };

export const bySpan = (span: Span): Cause => ({
  trigger_type: 'span',
  actor_id: 'gannet',
  actor_type: 'rule',
  span,
});

export const byUser = (actor: string): Cause => ({
  trigger_type: 'manual',
  actor_id: actor,
  actor_type: 'user',
});

export function enter(kept: Case, move: Move, turn: Turn): void {
  const time = timeText(turn.now);
  kept.issue = {
    ...kept.issue,
    ...changesOf(kept, move, turn),
    state: move.to_state,
    state_changed_at: time,
  };
  if (move.to_state === 'REOPENED') kept.escalatedTo = undefined;
}

function changesOf({ issue }: Case, move: Move, { book: { counters }, now }: Turn): Partial<Case['issue']> {
  const time = timeText(now);
  switch (move.to_state) {
    case 'ACKNOWLEDGED':
      return { acknowledged_at: time };
    case 'IN_PROGRESS':
      return { work_started_at: time };
    case 'RESOLVED': {
      counters.last_fix = nextSerial(counters.last_fix, now);
      const resolution_code = idOf('FIX', counters.last_fix);
      const resolution = {
        resolution_id: randomUUID(),
        issue_id: issue.issue_id,
        resolution_code,
        ...move.resolution,
        resolved_by: move.actor_id,
        resolved_at: time,
      };
      const resolution_notes = move.notes ?? move.resolution?.resolution_summary;
      return { resolved_at: time, resolution_code, resolution_notes, resolution };
    }
    case 'VERIFIED': {
      const proof = {
        verified_at: time,
        verified_by_span_id: move.span?.span_id,
        verification_method: methodOf(move),
      };
      return { verified_at: time, resolution: issue.resolution && { ...issue.resolution, ...proof } };
    }
    case 'REOPENED':
      // The resolution that did not hold stays in the history.
      return {
        reopen_count: issue.reopen_count + 1,
        resolved_at: undefined,
        verified_at: undefined,
        resolution_code: undefined,
        resolution_notes: undefined,
        resolution: undefined,
      };
    case 'DECLINED':
      return { declined_at: time, decline_reason: move.decline_reason ?? declineReasonIn(move.notes) };
    default:
      return {};
  }
}

/** The contract has no method for a person's own word. */
function methodOf({ span, trigger_type }: Move): IssueResolution['verification_method'] {
  if (span) return span.comparative === 'CR-B' ? 'cr_b' : 'positive_span';
  return trigger_type === 'auto' ? 'time_based' : undefined;
}
