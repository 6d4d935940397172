import type { FastifyBaseLogger } from 'fastify';
import { messageOf } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import type { Shift } from '../jobs/index.js';
import { WEBHOOK_FORMAT, webhookFormatOf } from './firecrawl/webhook.js';

/** Starts work on the jobs that any server has accepted, with webhooks in every format that a server offers. */
export async function startShift(gannet: Gannet, slots: number, log: FastifyBaseLogger): Promise<Shift> {
  await gannet.jobs.addWebhookFormat(WEBHOOK_FORMAT, webhookFormatOf(gannet));
  const shift = await gannet.work(slots);
  shift.ended.catch((error) => log.error({ err: error }, `The worker has stopped: ${messageOf(error)}`));
  return shift;
}
