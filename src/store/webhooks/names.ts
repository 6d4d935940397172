/** A family of events is named by what comes before the dot. */
export const WEBHOOK_EVENTS = [
  'job.started',
  'job.page',
  'job.completed',
  'job.failed',
  'job.cancelled',
  'schedule.changed',
  'schedule.failed',
  'scraper.mended',
  'scraper.promoted',
  'issue.created',
  'issue.state_changed',
  'span.classified',
  'sla.warning',
  'sla.breach',
  'sla.critical',
] as const;
export type WebhookEvent = (typeof WEBHOOK_EVENTS)[number];

export const JOB_END_EVENTS: readonly WebhookEvent[] = ['job.completed', 'job.failed', 'job.cancelled'];

export const DELIVERY_STATUSES = ['pending', 'delivered', 'dead'] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];
