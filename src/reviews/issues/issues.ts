import { GannetError, parseInput } from '../../core/index.js';
import type { SpanRow } from '../../store/index.js';
import type { DeskContext } from '../records/context.js';
import { timesOf } from '../records/days.js';
import { spanIn } from '../records/entry.js';
import { found, invalidFields, noSuch, refuseUnknownCodes } from '../records/faults.js';
import { definedOf, type Paginated } from '../records/fields.js';
import { BY_PRIORITY, LATEST_WRITTEN, pageOf } from '../records/paging.js';
import { Revision } from '../records/revision.js';
import { spanOf } from '../records/spans.js';
import { type Case, caseIn, entityOf, issueOf, spansIn, summaryOf } from './case.js';
import { byUser } from './lifecycle.js';
import { MAX_SPANS_SHOWN } from './limits.js';
import {
  type Issue,
  type IssueCreate,
  type IssueFilter,
  type IssueLink,
  type IssueSpans,
  type IssueSpansFilter,
  type IssueTransition,
  type IssueUpdate,
  type IssueView,
  issueCreateSchema,
  issueFilterSchema,
  issueSpansFilterSchema,
  issueUpdateSchema,
  issueViewSchema,
  linkSchema,
  transitionSchema,
} from './schema.js';
import { TRANSITIONS } from './states.js';
import type { Tracker } from './tracker.js';

const CONTRIBUTING = ['contributor', 'reopen_trigger'];
const STATE_OF_LINK = {
  contributor: undefined,
  verification: 'VERIFIED',
  reopen_trigger: 'REOPENED',
} as const;

export class Issues {
  constructor(private readonly context: DeskContext) {}

  /** `from` and `to` are the days on which they were raised. */
  async list(filter: IssueFilter = {}): Promise<Paginated<Issue>> {
    const asked = parseInput(issueFilterSchema, filter, 'filter');
    const query = {
      ...timesOf(asked),
      businessId: asked.business_id,
      prefixes: [asked.domain ?? [], asked.primary_code ?? []].flat(),
      states: asked.state,
      ownerTeam: asked.owner_team,
      minPriority: asked.priority_min,
    };
    const lists = this.context.store.reviews.lists(this.context.client);
    const { data, pagination } = await pageOf(
      asked,
      BY_PRIORITY,
      (slice) => lists.issues(query, asked.sort, slice),
      () => lists.countIssues(query),
    );
    return { data: data.map((row) => issueOf(caseIn(row))), pagination };
  }

  async get(id: string, view: IssueView = {}): Promise<Issue> {
    const { include_history, include_spans } = parseInput(issueViewSchema, view, 'options');
    const shelf = this.context.store.reviews.shelf(this.context.client);
    const issue = issueOf(caseIn(await found('issue', id, (key) => shelf.issue(key))));
    if (include_history)
      issue.state_history = (await shelf.historyOf(id)).map(({ record }) => JSON.parse(record));
    return include_spans ? this.#withSpans(issue) : issue;
  }

  /** The spans that contribute to it, the latest written first. */
  async spans(id: string, filter: IssueSpansFilter = {}): Promise<IssueSpans> {
    const asked = parseInput(issueSpansFilterSchema, filter, 'filter');
    const { issue_id } = await this.get(id, { include_spans: false });
    const lists = this.context.store.reviews.lists(this.context.client);
    const { data, pagination } = await pageOf(asked, LATEST_WRITTEN, (slice) =>
      lists.spansOfIssue(issue_id, CONTRIBUTING, slice),
    );
    return { issue_id, spans: data.map(spanIn), pagination };
  }

  /** Where these spans alone have already raised an issue that nobody has touched, it becomes this one. */
  async create(request: IssueCreate): Promise<Issue> {
    const { span_ids, ...subject } = definedOf(parseInput(issueCreateSchema, request, 'issue'));
    refuseUnknownCodes(this.context.taxonomy, 'issue', { primary_subcode: [subject.primary_subcode] });
    const cause = byUser(this.context.actor);
    return this.#change(async (tracker) => {
      const rows = await givenSpans(tracker, 'span_ids', span_ids);
      const businesses = new Set(rows.map(({ business_id }) => business_id));
      const business_id = (businesses.size === 1 && rows[0]?.business_id) || undefined;
      const kept =
        (await raisedBy(tracker, rows, subject.primary_subcode, business_id)) ??
        tracker.open({ ...subject, business_id }, cause);
      amend(kept, subject);
      tracker.touch(kept, cause);
      for (const row of rows) await tracker.link(kept, spanIn(row), 'contributor');
      return kept;
    });
  }

  /** Counts as an update for the SLA. */
  async update(id: string, request: IssueUpdate): Promise<Issue> {
    const changes = definedOf(parseInput(issueUpdateSchema, request, 'issue'));
    refuseUnknownCodes(this.context.taxonomy, 'issue', { causal_codes: changes.causal_codes ?? [] });
    return this.#change(async (tracker) => {
      const kept = await tracker.get(id);
      amend(kept, changes);
      tracker.touch(kept, byUser(this.context.actor));
      return kept;
    });
  }

  /** Rejects with `conflict` unless the state is among the issue's `allowed_transitions`. */
  async transition(id: string, request: IssueTransition): Promise<Issue> {
    const { trigger_span_id, ...move } = parseInput(transitionSchema, request, 'transition');
    return this.#change(async (tracker) => {
      const kept = await tracker.get(id);
      refuseUnfit(kept, move);
      const [row] = await givenSpans(tracker, 'trigger_span_id', trigger_span_id ? [trigger_span_id] : []);
      const span = row && spanIn(row);
      if (span && move.to_state === 'VERIFIED') await tracker.link(kept, span, 'verification');
      if (span && move.to_state === 'REOPENED') await tracker.link(kept, span, 'reopen_trigger');
      tracker.move(kept, { ...byUser(this.context.actor), ...move, span });
      return kept;
    });
  }

  /** A verification verifies, and a reopen trigger reopens, where the issue's state allows that. */
  async link(id: string, request: IssueLink): Promise<Issue> {
    const { span_id, link_type } = parseInput(linkSchema, request, 'link');
    return this.#change(async (tracker) => {
      const kept = await tracker.get(id);
      const span = await spanOf(tracker.turn.book, span_id);
      await tracker.link(kept, span, link_type);
      const to_state = STATE_OF_LINK[link_type];
      if (to_state && TRANSITIONS[kept.issue.state].includes(to_state))
        tracker.move(kept, { ...byUser(this.context.actor), trigger_type: 'span', to_state, span });
      return kept;
    });
  }

  async #change(work: (tracker: Tracker) => Promise<Case>): Promise<Issue> {
    return this.#withSpans(issueOf(await Revision.run(this.context, ({ tracker }) => work(tracker))));
  }

  async #withSpans(issue: Issue): Promise<Issue> {
    const lists = this.context.store.reviews.lists(this.context.client);
    const rows = await lists.spansOfIssue(issue.issue_id, CONTRIBUTING, { limit: MAX_SPANS_SHOWN });
    return { ...issue, contributing_spans: rows.map((row) => summaryOf(spanIn(row))) };
  }
}

function amend(kept: Case, changes: IssueUpdate): void {
  kept.issue = { ...kept.issue, ...changes };
  if (kept.entity !== null) kept.entity = entityOf(kept.issue.entity_reference);
}

async function givenSpans({ turn }: Tracker, field: string, ids: string[]): Promise<SpanRow[]> {
  const rows: SpanRow[] = [];
  for (const id of new Set(ids)) {
    const row = await turn.book.span(id);
    if (!row)
      throw invalidFields('request', [{ field, message: noSuch('span', id).message, code: 'NOT_FOUND' }]);
    rows.push(row);
  }
  return rows;
}

async function raisedBy(
  tracker: Tracker,
  rows: SpanRow[],
  subcode: string,
  businessId: string | undefined,
): Promise<Case | undefined> {
  const counts = new Map<string, number>();
  for (const row of rows)
    for (const { issue_id } of await tracker.linksOf(spanIn(row)))
      counts.set(issue_id, (counts.get(issue_id) ?? 0) + 1);
  for (const [id, count] of counts) {
    const kept = await tracker.get(id);
    const { state, primary_subcode, business_id } = kept.issue;
    const isSame =
      primary_subcode === subcode && business_id === businessId && spansIn(kept.evidence) === count;
    if (isSame && kept.isUntouched && state === 'DETECTED') return kept;
  }
  return undefined;
}

function refuseUnfit(
  { issue: { state } }: Case,
  { to_state, resolution, decline_reason }: IssueTransition,
): void {
  if (!TRANSITIONS[state].includes(to_state))
    throw new GannetError('conflict', `Cannot transition from ${state} to ${to_state}`, {
      details: { from_state: state, to_state, allowed_transitions: TRANSITIONS[state] },
    });
  const stray = (field: string, home: string): GannetError =>
    invalidFields('transition', [
      { field, message: `it goes only with ${home}. Leave it out.`, code: 'INVALID_VALUE' },
    ]);
  if (resolution && to_state !== 'RESOLVED') throw stray('resolution', 'RESOLVED');
  if (decline_reason && to_state !== 'DECLINED') throw stray('decline_reason', 'DECLINED');
}
