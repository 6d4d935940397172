// What time does to issues: SLA notices, going stale, and verification by silence.
import { HOUR_MS } from '../../core/index.js';
import type { Store } from '../../store/index.js';
import type { RoutingTable } from '../routing/routing-table.js';
import { type Case, type Clock, issueOf, lapseOf } from './case.js';
import { type Notice, nextNoticeOf } from './clocks.js';
import { BY_TIME } from './lifecycle.js';
import { ISSUES_PER_SWEEP } from './limits.js';
import type { SlaNotice } from './schema.js';
import { Tracker } from './tracker.js';

/**
 * Gives whether more may be due. Any number of workers may sweep at once: each reads an issue afresh in
 * its client's turn, and a notice commits together with the mark that it was sent.
 */
export async function sweepIssues(
  store: Store,
  routing: RoutingTable,
  now = store.reviews.now(),
): Promise<boolean> {
  const due = await store.reviews.dueIssues(now, ISSUES_PER_SWEEP);
  for (const client of new Set(due.map(({ client_id }) => client_id)))
    await store.reviews.change(client, async (book) => {
      const tracker = new Tracker({ book, routing, now });
      for (const { id, client_id } of due) if (client_id === client) age(tracker, await tracker.get(id));
      await tracker.save();
    });
  return due.length === ISSUES_PER_SWEEP;
}

function age(tracker: Tracker, kept: Case): void {
  const { routing, now } = tracker.turn;
  const { rules } = routing;
  const lapse = lapseOf(kept, rules.stale_after_days);
  for (const clock of kept.clocks) {
    let notice = nextNoticeOf(clock, rules);
    for (; notice && notice.at <= Math.min(now, lapse); notice = nextNoticeOf(clock, rules))
      give(tracker, kept, clock, notice);
  }
  tracker.keep(kept);
  if (lapse > now) return;
  const { state, verification_window_days: days } = kept.issue;
  tracker.move(
    kept,
    state === 'RESOLVED'
      ? { ...BY_TIME, to_state: 'VERIFIED', notes: `No recurrence in ${days} days.` }
      : { ...BY_TIME, to_state: 'STALE', notes: `Nothing happened for ${rules.stale_after_days} days.` },
  );
}

function give(tracker: Tracker, kept: Case, clock: Clock, { status, percent }: Notice): void {
  const { routing, now } = tracker.turn;
  const { issue_id, owner_team, primary_subcode } = kept.issue;
  clock.status = status;
  if (status === 'breach' && routing.rules.slas[kept.sla.priority].auto_escalate)
    kept.escalatedTo =
      routing.escalationOf(owner_team) ?? routing.escalationOf(routing.ownerOf(primary_subcode));
  const notice: SlaNotice = {
    issue_id,
    issue: issueOf(kept),
    sla_type: clock.type,
    threshold_percent: percent,
    hours_elapsed: Number(((now - clock.startedAt) / HOUR_MS).toFixed(2)),
    hours_allowed: clock.hours,
  };
  tracker.announce(`sla.${status}`, () => notice);
}
