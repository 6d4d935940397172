// The contract's webhooks, for the OpenAPI document.
import { z } from 'zod';
import { urt } from '../../reviews/index.js';
import type { WebhookEvent } from '../../store/schema.js';

function eventOf(types: WebhookEvent[], data: z.ZodType): z.ZodType {
  const type = z.enum(types);
  return z.object({ type, event_type: type, event_id: z.uuid(), timestamp: z.iso.datetime(), data });
}

export const URT_WEBHOOKS: Record<string, z.ZodType> = {
  issueStateChanged: eventOf(['issue.state_changed'], urt.stateChangeSchema),
  issueCreated: eventOf(
    ['issue.created'],
    z.object({ issue: urt.issueSchema, contributing_spans: z.array(urt.spanSummarySchema) }),
  ),
  spanClassified: eventOf(
    ['span.classified'],
    z.object({ span: urt.spanSchema, review: urt.reviewSchema, routing: urt.routingSchema }),
  ),
  slaBreach: eventOf(['sla.warning', 'sla.breach', 'sla.critical'], urt.slaNoticeSchema),
};
