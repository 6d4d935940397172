import { randomUUID } from 'node:crypto';
import type { Happening, HistoryRow, IssueRow, LinkRow } from '../../store/index.js';
import type { Turn } from '../records/context.js';
import { timeText } from '../records/days.js';
import { found } from '../records/faults.js';
import type { Span } from '../records/schema.js';
import { causalCodesOf } from '../taxonomy/index.js';
import type { DomainCode } from '../taxonomy/schema.js';
import { type Case, caseIn, entityOf, issueOf, issueRowOf, lapseOf, spansIn, summaryOf } from './case.js';
import { nextNoticeOf, tighten, windClocks } from './clocks.js';
import { BY_TIME, type Cause, enter, type Move } from './lifecycle.js';
import { DEFAULT_VERIFICATION_DAYS, MAX_SPANS_SHOWN } from './limits.js';
import { idOf, nextSerial } from './numbers.js';
import { noEvidence, score, weigh } from './priority.js';
import type { Issue, IssueHistory, IssueState, LinkType, StateChange } from './schema.js';

type Subject = Pick<Issue, 'primary_subcode'> & Partial<Case['issue']>;

/** The issues that one transaction reads and changes. They are saved together, with history and webhooks. */
export class Tracker {
  readonly #cases = new Map<string, Case>();
  /** The same, by business and subcode. */
  readonly #topics = new Map<string, Case[]>();
  readonly #changed = new Set<Case>();
  /** Each with the first of its spans. */
  readonly #created = new Map<Case, Span[]>();
  readonly #searched = new Set<string>();
  /** By span: its links as they now are, once they have been needed. */
  readonly #links = new Map<string, LinkRow[]>();
  readonly #history: HistoryRow[] = [];
  readonly #happenings: Happening[] = [];

  constructor(readonly turn: Turn) {}

  get createdIds(): string[] {
    return [...this.#created.keys()].map(({ issue }) => issue.issue_id);
  }

  async get(id: string): Promise<Case> {
    return this.#cases.get(id) ?? this.#hold(await found('issue', id, (key) => this.turn.book.issue(key)));
  }

  /** The issues on a subcode of a business that have this entity, or this state. The newest comes first. */
  async on(business: string, subcode: string, column: 'entity' | 'state', value: string): Promise<Case[]> {
    const search = JSON.stringify([business, subcode, column, value]);
    if (!this.#searched.has(search))
      for (const row of await this.turn.book.issuesOn(business, subcode, column, value)) this.#hold(row);
    this.#searched.add(search);
    return (this.#topics.get(subcode + business) ?? [])
      .filter(({ issue, entity }) => (column === 'entity' ? entity : issue.state) === value)
      .sort((a, b) => (a.issue.issue_id < b.issue.issue_id ? 1 : -1));
  }

  /** A new issue, to which the caller must link a span. */
  open(subject: Subject, cause: Cause): Case {
    const { book, routing, now } = this.turn;
    book.counters.last_issue = nextSerial(book.counters.last_issue, now);
    const kept: Case = {
      issue: {
        issue_id: idOf('ISSUE', book.counters.last_issue),
        domain_code: subject.primary_subcode.charAt(0) as DomainCode,
        state: 'DETECTED',
        state_changed_at: timeText(now),
        span_count: 1,
        max_intensity: 'I1',
        priority_score: 0,
        confidence_score: 0,
        owner_team: routing.ownerOf(subject.primary_subcode),
        causal_codes: [],
        reopen_count: 0,
        verification_window_days: DEFAULT_VERIFICATION_DAYS,
        created_at: timeText(now),
        ...subject,
      },
      evidence: noEvidence(),
      entity: entityOf(subject.entity_reference),
      isUntouched: true,
      activeAt: now,
      sla: routing.slaOf(subject.primary_subcode, 'I1'),
      clocks: [],
    };
    const spans: Span[] = [];
    this.#add(kept);
    this.#created.set(kept, spans);
    this.touch(kept, cause);
    this.#record(kept, undefined, cause);
    this.announce('issue.created', () => ({
      issue: issueOf(kept),
      contributing_spans: spans.map(summaryOf),
    }));
    return kept;
  }

  /** A span that has just been made can have no links, which saves looking for them. */
  introduce(span: Span): void {
    this.#links.set(span.span_id, []);
  }

  async linksOf({ span_id }: Span): Promise<LinkRow[]> {
    const links = this.#links.get(span_id) ?? (await this.turn.book.linksOf(span_id));
    this.#links.set(span_id, links);
    return links;
  }

  /** A span is linked to an issue once, as whatever it was first. */
  async link(kept: Case, span: Span, link_type: LinkType): Promise<void> {
    const { issue_id } = kept.issue;
    const links = await this.linksOf(span);
    if (links.some((link) => link.issue_id === issue_id)) return;
    links.push({ span_id: span.span_id, issue_id, link_type });
    if (link_type === 'verification') return;
    kept.firstEntity ??= entityOf(span.entity_reference);
    const first = this.#created.get(kept);
    if (first && first.length < MAX_SPANS_SHOWN) first.push(span);
    kept.issue.causal_codes = [...new Set([...kept.issue.causal_codes, ...causalCodesOf(span.causal_chain)])];
    kept.activeAt = this.turn.now;
    weigh(kept.evidence, span, 1);
    this.#rescore(kept);
  }

  /** Has the issues that count a span count its `successor` instead. Without one, they lose it. */
  async replace(span: Span, successor?: Span): Promise<void> {
    for (const link of await this.linksOf(span)) {
      if (!successor) await this.turn.book.unlink(link);
      if (link.link_type === 'verification') continue;
      const kept = await this.get(link.issue_id);
      weigh(kept.evidence, span, -1);
      if (successor) weigh(kept.evidence, successor, 1);
      this.#rescore(kept);
    }
    if (!successor) this.#links.set(span.span_id, []);
  }

  /** The caller has checked that the move is allowed. */
  move(kept: Case, move: Move): void {
    const from_state = kept.issue.state;
    enter(kept, move, this.turn);
    this.touch(kept, move);
    this.#rescore(kept);
    this.#record(kept, from_state, move);
    const { to_state, trigger_type, actor_id } = move;
    const issue = issueOf(kept);
    const change: StateChange = {
      issue_id: issue.issue_id,
      from_state,
      to_state,
      trigger_type,
      actor_id,
      issue,
    };
    this.announce('issue.state_changed', () => change);
  }

  /** Something has been done about it. */
  touch(kept: Case, { actor_type }: Cause): void {
    kept.activeAt = this.turn.now;
    if (actor_type === 'user') kept.isUntouched = false;
    windClocks(kept, this.turn.now);
    this.keep(kept);
  }

  keep(kept: Case): void {
    this.#changed.add(kept);
  }

  announce(type: Happening['type'], data: () => unknown): void {
    this.#happenings.push({ type, data, eventId: randomUUID() });
  }

  async save(): Promise<void> {
    const { book } = this.turn;
    for (const kept of this.#changed) if (spansIn(kept.evidence) === 0) this.#withdraw(kept);
    await book.save(
      'issues',
      [...this.#changed].map((kept) => issueRowOf(kept, this.#dueAtOf(kept))),
    );
    await book.save('issue_spans', [...this.#links.values()].flat());
    await book.save('issue_history', this.#history);
    await book.publish(this.#happenings);
  }

  #hold(row: IssueRow): Case {
    return this.#cases.get(row.id) ?? this.#add(caseIn(row));
  }

  #add(kept: Case): Case {
    const { issue_id, primary_subcode, business_id = '' } = kept.issue;
    const topic = primary_subcode + business_id;
    this.#cases.set(issue_id, kept);
    this.#topics.set(topic, [...(this.#topics.get(topic) ?? []), kept]);
    return kept;
  }

  #rescore(kept: Case): void {
    const { routing, now } = this.turn;
    score(kept, routing);
    tighten(kept, routing.slaOf(kept.issue.primary_subcode, kept.issue.max_intensity), now);
    this.keep(kept);
  }

  /** An issue that somebody has taken up is theirs to close. */
  #withdraw(kept: Case): void {
    if (kept.issue.state !== 'DETECTED' && kept.issue.state !== 'STALE') return;
    kept.entity = null;
    const notes = 'The complaints behind it were deleted or changed.';
    this.move(kept, { ...BY_TIME, to_state: 'DECLINED', decline_reason: 'DEC-OLD', notes });
  }

  #dueAtOf(kept: Case): number {
    const { rules } = this.turn.routing;
    const notices = kept.clocks.map((clock) => nextNoticeOf(clock, rules)?.at ?? Infinity);
    return Math.min(lapseOf(kept, rules.stale_after_days), ...notices);
  }

  #record({ issue }: Case, from_state: IssueState | undefined, cause: Cause): void {
    const { book, now } = this.turn;
    const { issue_id, state: to_state } = issue;
    const { trigger_type, actor_id, actor_type, notes, span } = cause;
    const entry: IssueHistory = {
      history_id: randomUUID(),
      issue_id,
      from_state,
      to_state,
      trigger_type,
      trigger_span_id: span?.span_id,
      actor_id,
      actor_type,
      notes,
      resolution: to_state === 'RESOLVED' ? issue.resolution : undefined,
      transitioned_at: timeText(now),
    };
    this.#history.push({ issue_id, seq: ++book.counters.last_seq, record: JSON.stringify(entry) });
  }
}
