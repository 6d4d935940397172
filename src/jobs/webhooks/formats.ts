import { Webhook } from 'standardwebhooks';
import { GannetError } from '../../core/index.js';
import type { Headers } from '../../net/index.js';

/** Signs a delivery's prepared body, and may first recast it. It is called anew for each attempt. */
export type WebhookFormat = (
  delivery: { id: string; client_id: string; body: string },
  receiver: { secret: string },
) => Promise<{ body: string; headers: Headers }>;

const standard: WebhookFormat = async ({ id, body }, { secret }) => {
  const now = new Date();
  const headers = {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Webhook(secret).sign(id, now, body),
  };
  return { body, headers };
};

export function formatNamed(name: string, added: ReadonlyMap<string, WebhookFormat>): WebhookFormat {
  const format = name === 'standard' ? standard : added.get(name);
  if (format) return format;
  throw new GannetError('internal_error', `This Gannet knows no webhook format "${name}". Upgrade it.`);
}
