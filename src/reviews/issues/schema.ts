// Issues, under the names that the URT contract gives them.
import { z } from 'zod';
import {
  codeMatching,
  flag,
  inOrder,
  label,
  listOf,
  note,
  pageShape,
  paginationSchema,
  rangeShape,
  time,
  uuid,
} from '../records/fields.js';
import { codePrefix, spanSchema } from '../records/schema.js';
import { SLA_PRIORITIES } from '../routing/schema.js';
import { domainCodeSchema, intensitySchema, SUBCODE_PATTERN } from '../taxonomy/schema.js';
import { DEFAULT_VERIFICATION_DAYS, MAX_CAUSAL_CODES, MAX_SPANS_GIVEN, MAX_SPANS_LISTED } from './limits.js';

export const stateSchema = z.enum([
  'DETECTED',
  'ACKNOWLEDGED',
  'IN_PROGRESS',
  'RESOLVED',
  'VERIFIED',
  'DECLINED',
  'REOPENED',
  'STALE',
]);

export const declineReasonSchema = z.enum([
  'DEC-DUP',
  'DEC-OOS',
  'DEC-INS',
  'DEC-NAR',
  'DEC-EXT',
  'DEC-POL',
  'DEC-OLD',
]);

const triggerSchema = z.enum(['manual', 'auto', 'span', 'sla']);
const windowSchema = z.literal([30, 60, 90]);
const slaTypeSchema = z.enum(['initial_response', 'resolution', 'update']);

const assignable = {
  entity_reference: label.optional(),
  location_reference: label.optional(),
  owner_team: label.min(1).optional(),
  owner_individual: label.optional(),
};

export const issueCreateSchema = z.strictObject({
  primary_subcode: codeMatching(SUBCODE_PATTERN, 'J1.02'),
  span_ids: z.array(uuid).min(1).max(MAX_SPANS_GIVEN),
  ...assignable,
  verification_window_days: windowSchema.default(DEFAULT_VERIFICATION_DAYS),
});

export const issueUpdateSchema = z.strictObject({
  ...assignable,
  causal_codes: z.array(label).max(MAX_CAUSAL_CODES).optional(),
  verification_window_days: windowSchema.optional(),
});

const resolutionCreateSchema = z.strictObject({
  resolution_type: z.enum([
    'fix',
    'workaround',
    'policy_change',
    'training',
    'process_improvement',
    'equipment',
    'other',
  ]),
  resolution_summary: note.min(10),
  resolution_details: note.optional(),
  prevention_notes: note.optional(),
  process_changes: note.optional(),
});

export const transitionSchema = z.strictObject({
  to_state: stateSchema,
  trigger_type: triggerSchema.default('manual'),
  trigger_span_id: uuid.optional(),
  notes: note.optional(),
  resolution: resolutionCreateSchema.optional().describe('With RESOLVED.'),
  decline_reason: declineReasonSchema
    .optional()
    .describe('With DECLINED. By default, the reason that the notes name.'),
});

export const linkSchema = z.strictObject({
  span_id: uuid,
  link_type: z.enum(['contributor', 'verification', 'reopen_trigger']).default('contributor'),
});

export const issueFilterSchema = z
  .strictObject({
    ...pageShape,
    ...rangeShape,
    domain: domainCodeSchema.optional(),
    primary_code: codePrefix.optional().describe('A subcode, or its start.'),
    state: listOf(stateSchema).optional(),
    owner_team: label.optional(),
    priority_min: z.coerce.number<number>().optional(),
    sort: z.enum(['priority_desc', 'created_desc', 'created_asc']).default('priority_desc'),
  })
  .check(inOrder);

export const issueViewSchema = z.strictObject({
  include_history: flag.default(false),
  include_spans: flag.default(true),
});

export const issueSpansFilterSchema = z.strictObject({
  ...pageShape,
  limit: z.coerce.number<number>().int().min(1).max(MAX_SPANS_LISTED).default(MAX_SPANS_LISTED),
});

const resolutionSchema = z
  .object({
    resolution_id: uuid,
    issue_id: z.string(),
    resolution_code: z.string(),
    ...resolutionCreateSchema.partial().shape,
    verified_by_span_id: uuid.optional(),
    verification_method: z.enum(['cr_b', 'positive_span', 'time_based']).optional(),
    resolved_by: z.string(),
    resolved_at: time,
    verified_at: time.optional(),
  })
  .meta({ id: 'UrtIssueResolution' });

const historySchema = z
  .object({
    history_id: uuid,
    issue_id: z.string(),
    from_state: stateSchema.optional().describe('Absent in the first entry.'),
    to_state: stateSchema,
    trigger_type: triggerSchema,
    trigger_span_id: uuid.optional(),
    actor_id: z.string(),
    actor_type: z.enum(['user', 'system', 'rule']),
    notes: z.string().optional(),
    resolution: resolutionSchema.optional().describe('As it was made, in an entry to RESOLVED.'),
    transitioned_at: time,
  })
  .meta({ id: 'UrtIssueStateHistory' });

export const spanSummarySchema = spanSchema.pick({
  span_id: true,
  review_id: true,
  span_text: true,
  primary_code: true,
  valence: true,
  intensity: true,
  created_at: true,
});

const clockSchema = z.object({
  sla_type: slaTypeSchema,
  started_at: time,
  due_at: time,
  hours_allowed: z.number(),
  status: z.enum(['on_time', 'warning', 'breach', 'critical']).describe('The last notice that was sent.'),
});

export const issueSchema = z
  .object({
    issue_id: z.string().regex(/^ISSUE-[0-9]{4}-[0-9]{4}$/),
    primary_subcode: z.string(),
    domain_code: domainCodeSchema,
    business_id: z.string().optional(),
    ...assignable,
    owner_team: z.string(),
    state: stateSchema,
    state_changed_at: time,
    allowed_transitions: z.array(stateSchema),
    span_count: z.int().min(1),
    max_intensity: intensitySchema,
    priority_score: z.number(),
    confidence_score: z.number(),
    sla: z.object({
      priority: z.enum(SLA_PRIORITIES),
      clocks: z.array(clockSchema).describe('Those that are running.'),
      escalated_to: z.string().optional(),
    }),
    resolution_code: z.string().optional(),
    resolution_notes: z.string().optional(),
    resolution: resolutionSchema.optional(),
    decline_reason: declineReasonSchema.optional(),
    causal_codes: z.array(z.string()),
    reopen_count: z.int(),
    verification_window_days: windowSchema,
    contributing_spans: z.array(spanSummarySchema).optional(),
    state_history: z.array(historySchema).optional(),
    created_at: time,
    acknowledged_at: time.optional(),
    work_started_at: time.optional(),
    resolved_at: time.optional(),
    verified_at: time.optional(),
    declined_at: time.optional(),
  })
  .meta({ id: 'UrtIssue' });

export const issueSpansSchema = z.object({
  issue_id: z.string(),
  spans: z.array(spanSchema),
  pagination: paginationSchema,
});

export const slaNoticeSchema = z.object({
  issue_id: z.string(),
  issue: issueSchema,
  sla_type: slaTypeSchema,
  threshold_percent: z.int(),
  hours_elapsed: z.number(),
  hours_allowed: z.number(),
});

export const stateChangeSchema = historySchema
  .pick({ issue_id: true, to_state: true, trigger_type: true, actor_id: true })
  .extend({ from_state: stateSchema, issue: issueSchema });

export type Issue = z.output<typeof issueSchema>;
export type IssueState = z.output<typeof stateSchema>;
export type IssueHistory = z.output<typeof historySchema>;
export type IssueResolution = z.output<typeof resolutionSchema>;
export type DeclineReason = z.output<typeof declineReasonSchema>;
export type SlaClock = z.output<typeof clockSchema>;
export type SlaNotice = z.output<typeof slaNoticeSchema>;
export type StateChange = z.output<typeof stateChangeSchema>;
export type SpanSummary = z.output<typeof spanSummarySchema>;
export type IssueSpans = z.output<typeof issueSpansSchema>;
export type IssueCreate = z.input<typeof issueCreateSchema>;
export type IssueUpdate = z.input<typeof issueUpdateSchema>;
export type IssueTransition = z.input<typeof transitionSchema>;
export type IssueLink = z.input<typeof linkSchema>;
export type LinkType = z.output<typeof linkSchema>['link_type'];
export type IssueFilter = z.input<typeof issueFilterSchema>;
export type IssueView = z.input<typeof issueViewSchema>;
export type IssueSpansFilter = z.input<typeof issueSpansFilterSchema>;
