import { z } from 'zod';
import { codeMatching } from '../records/fields.js';
import { CODE_PATTERN, intensitySchema, valenceSchema } from '../taxonomy/schema.js';

/** From the least urgent. */
export const SLA_PRIORITIES = ['low', 'normal', 'high', 'critical'] as const;

const MAX_HOURS = 100_000;
const MAX_CODES = 20;

const name = z.string().regex(/^\P{Cc}{1,255}$/u, 'give a name on one line.');
const hours = z.int().min(1).max(MAX_HOURS);

const notificationSchema = z.strictObject({ channel: z.enum(['email', 'slack']), target: z.string() });

const hoursShape = { initial_response_hours: hours, resolution_hours: hours, update_frequency_hours: hours };

export const slaSchema = z.object({ priority: z.enum(SLA_PRIORITIES), ...hoursShape });

/** In `owners` and `urgency`, the longest key that a code starts with applies to it. */
export const routingTableSchema = z.strictObject({
  teams: z.record(
    name,
    z.strictObject({ escalation: name, notifications: z.array(notificationSchema).default([]) }),
  ),
  owners: z.record(z.string(), name),
  cause_owners: z.record(z.string(), name).default({}),
  urgency: z.record(z.string(), z.int().min(-3).max(3)).default({}),
  slas: z.record(
    z.enum(SLA_PRIORITIES),
    z.strictObject({ ...hoursShape, auto_escalate: z.boolean().default(false) }),
  ),
  warning_percent: z.int().min(1).max(99).default(75),
  critical_percent: z.int().min(101).max(10_000).default(200),
  stale_after_days: z.int().min(1).max(10_000).default(30),
});

export const routingRequestSchema = z.strictObject({
  primary_code: codeMatching(CODE_PATTERN, 'J1.02'),
  secondary_codes: z.array(codeMatching(CODE_PATTERN, 'A1.04')).max(MAX_CODES).default([]),
  valence: valenceSchema,
  intensity: intensitySchema,
  causal_codes: z
    .array(codeMatching(/^(?:CD|MG|SY)-[A-Z]$/, 'CD-O'))
    .max(MAX_CODES)
    .default([]),
});

export const routingSchema = z
  .object({
    primary_owner: z.object({ team: z.string(), escalation: z.string() }),
    co_owners: z.array(z.object({ team: z.string(), reason: z.string() })),
    sla: slaSchema,
    auto_escalate: z.boolean(),
    notifications: z.array(notificationSchema).describe('Whom your receiver of webhooks should tell.'),
  })
  .meta({ id: 'UrtRouting' });

export type RoutingRules = z.output<typeof routingTableSchema>;
export type RoutingRequest = z.input<typeof routingRequestSchema>;
export type Routing = z.output<typeof routingSchema>;
export type Sla = z.output<typeof slaSchema>;
