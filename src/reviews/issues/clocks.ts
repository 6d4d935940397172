// Which SLA clocks run, and when each has something to say.
import { HOUR_MS } from '../../core/index.js';
import { type RoutingRules, SLA_PRIORITIES, type Sla } from '../routing/schema.js';
import { type Case, type Clock, deadlineOf } from './case.js';
import type { IssueState } from './schema.js';

const RUNNING: Partial<Record<IssueState, Clock['type'][]>> = {
  DETECTED: ['initial_response', 'resolution'],
  REOPENED: ['initial_response', 'resolution'],
  ACKNOWLEDGED: ['update', 'resolution'],
  IN_PROGRESS: ['update', 'resolution'],
};

const HOURS = {
  initial_response: 'initial_response_hours',
  resolution: 'resolution_hours',
  update: 'update_frequency_hours',
} as const;

export type Notice = { status: 'warning' | 'breach' | 'critical'; percent: number; at: number };

const started = (type: Clock['type'], sla: Sla, now: number): Clock => ({
  type,
  startedAt: now,
  hours: sla[HOURS[type]],
  status: 'on_time',
});

/** After somebody has acted. The clocks that the state needs run on, but the one for updates starts afresh. */
export function windClocks(kept: Case, now: number): void {
  kept.clocks = (RUNNING[kept.issue.state] ?? []).map(
    (type) =>
      kept.clocks.find((clock) => clock.type === type && type !== 'update') ?? started(type, kept.sla, now),
  );
}

/** A more urgent SLA counts from now, so that nobody is late for a deadline that they never had. */
export function tighten(kept: Case, sla: Sla, now: number): void {
  if (SLA_PRIORITIES.indexOf(sla.priority) <= SLA_PRIORITIES.indexOf(kept.sla.priority)) return;
  kept.sla = sla;
  kept.clocks = kept.clocks.map((clock) => {
    const tighter = started(clock.type, sla, now);
    return deadlineOf(tighter) < deadlineOf(clock) ? tighter : clock;
  });
}

export function nextNoticeOf({ status, startedAt, hours }: Clock, rules: RoutingRules): Notice | undefined {
  const next = {
    on_time: { status: 'warning', percent: rules.warning_percent },
    warning: { status: 'breach', percent: 100 },
    breach: { status: 'critical', percent: rules.critical_percent },
    critical: undefined,
  } as const;
  const notice = next[status];
  return notice && { ...notice, at: startedAt + (hours * HOUR_MS * notice.percent) / 100 };
}
