// An issue with all that is needed to keep it up to date.
import { DAY_MS, HOUR_MS } from '../../core/index.js';
import type { IssueRow } from '../../store/index.js';
import { timeText } from '../records/days.js';
import type { Span } from '../records/schema.js';
import type { Sla } from '../routing/schema.js';
import type { Intensity } from '../taxonomy/schema.js';
import type { Issue, SlaClock, SpanSummary } from './schema.js';
import { OPEN_STATES, TRANSITIONS } from './states.js';

export type Clock = {
  type: SlaClock['sla_type'];
  startedAt: number;
  hours: number;
  status: SlaClock['status'];
};

/** Counts of the contributing spans, so that one more never means reading them all. */
export type Evidence = Record<Intensity, number> & { worse: number; confidence: number };

export type Case = {
  issue: Omit<Issue, 'allowed_transitions' | 'sla' | 'contributing_spans' | 'state_history'>;
  evidence: Evidence;
  /** The entity by which complaints find it. Null once none should. */
  entity: string | null;
  /** The entity that its first complaint named, which a person may since have put another way. */
  firstEntity?: string;
  /** Complaints raised it, and no person has touched it. */
  isUntouched: boolean;
  /** When a person last touched it, or it last gained a span. */
  activeAt: number;
  sla: Sla;
  clocks: Clock[];
  escalatedTo?: string;
};

export const caseIn = ({ record }: IssueRow): Case => JSON.parse(record);

export const spansIn = ({ I1, I2, I3 }: Evidence): number => I1 + I2 + I3;

export const deadlineOf = ({ startedAt, hours }: Clock): number => startedAt + hours * HOUR_MS;

/** "The  Terrace" and "terrace" are one entity. */
export function entityOf(reference = ''): string {
  return reference
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^the /, '')
    .slice(0, 255);
}

export function issueOf({ issue, sla, clocks, escalatedTo }: Case): Issue {
  const running = clocks.map((clock) => ({
    sla_type: clock.type,
    started_at: timeText(clock.startedAt),
    due_at: timeText(deadlineOf(clock)),
    hours_allowed: clock.hours,
    status: clock.status,
  }));
  return {
    ...issue,
    allowed_transitions: TRANSITIONS[issue.state],
    sla: { priority: sla.priority, clocks: running, escalated_to: escalatedTo },
  };
}

export function summaryOf(span: Span): SpanSummary {
  const { span_id, review_id, span_text, primary_code, valence, intensity, created_at } = span;
  return { span_id, review_id, span_text, primary_code, valence, intensity, created_at };
}

/** When an open issue goes stale, or a resolved one has stood for its whole verification window. */
export function lapseOf({ issue, activeAt }: Case, staleAfterDays: number): number {
  if (OPEN_STATES.includes(issue.state)) return activeAt + staleAfterDays * DAY_MS;
  if (issue.state !== 'RESOLVED') return Infinity;
  return Date.parse(issue.state_changed_at) + issue.verification_window_days * DAY_MS;
}

export function issueRowOf(kept: Case, dueAt: number): IssueRow {
  const { issue, entity } = kept;
  const createdAt = Date.parse(issue.created_at);
  return {
    id: issue.issue_id,
    business_id: issue.business_id ?? '',
    subcode: issue.primary_subcode,
    entity,
    state: issue.state,
    owner_team: issue.owner_team,
    priority: issue.priority_score,
    created_at: createdAt,
    resolution_ms: issue.resolved_at ? Date.parse(issue.resolved_at) - createdAt : null,
    due_at: Number.isFinite(dueAt) ? Math.ceil(dueAt) : null,
    record: JSON.stringify(kept),
  };
}
