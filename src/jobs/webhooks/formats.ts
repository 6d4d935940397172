import { Webhook } from 'standardwebhooks';
import { GannetError } from '../../core/index.js';
import type { Headers } from '../../net/index.js';
import type { Receiver } from './receiver.js';

/** Signs a delivery's prepared body, and may first recast it. It is called anew for each attempt. */
type Format = (
  delivery: { id: string; body: string },
  receiver: Receiver,
) => { body: string; headers: Headers };

const standard: Format = ({ id, body }, { secret }) => {
  const now = new Date();
  const headers = {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': new Webhook(secret).sign(id, now, body),
  };
  return { body, headers };
};

const FORMATS: Record<string, Format> = { standard };

export function formatNamed(name: string): Format {
  const format = FORMATS[name];
  if (format) return format;
  throw new GannetError('internal_error', `This Gannet knows no webhook format "${name}". Upgrade it.`);
}
