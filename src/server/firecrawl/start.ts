import type { FastifyReply } from 'fastify';
import type { Gannet } from '../../gannet.js';
import { submit } from '../submission.js';
import { type AccessOptions, type Means, wantsProxy } from './page-options.js';
import { type Kind, requesterOf, type Translation, type ViewedJob, viewed } from './view.js';
import { WEBHOOK_FORMAT } from './webhook.js';

/** The pool is looked at only for a request that would use it. */
export async function meansOf(gannet: Gannet, given: AccessOptions): Promise<Means> {
  return { hasProxies: wantsProxy(given) && (await gannet.proxies.list({ removed: true })).length > 0 };
}

/** Submits a translated request as a job of Gannet's `type`. */
export async function start(
  reply: FastifyReply,
  type: string,
  kind: Kind,
  { options, view }: Translation,
): Promise<ViewedJob> {
  const { request } = reply;
  const { 'x-idempotency-key': key = request.headers['idempotency-key'] } = request.headers;
  const origin = { idempotencyKey: key?.toString(), webhookFormat: WEBHOOK_FORMAT };
  return viewed(
    await submit(request, reply, type, { ...options, requester: requesterOf(kind, view) }, origin),
    kind,
  );
}
