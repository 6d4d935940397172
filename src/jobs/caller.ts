import { GannetError } from '../core/index.js';
import { LOCAL_CLIENT } from '../store/schema.js';

/** On whose behalf jobs are made and read. */
export type Caller = {
  client: string;
  /** An admin sees every client's jobs, may go under the operator's pace, and may switch robots.txt off. */
  isAdmin?: boolean;
};

/** The user of the library or the CLI. */
export const LOCAL_CALLER: Caller = { client: LOCAL_CLIENT };

/** Whether the operator's rules for strangers are lifted. */
export const isTrusted = ({ client, isAdmin }: Caller): boolean =>
  isAdmin === true || client === LOCAL_CLIENT;

/** The one client whose things the caller sees, having `asked` for one or not. Undefined means all. */
export function visibleClient({ client, isAdmin }: Caller, asked?: string): string | undefined {
  if (isAdmin) return asked;
  if ((asked ?? client) === client) return client;
  throw new GannetError('forbidden', 'Only an admin key may name another client. Leave out `client`.');
}

/** What ties a job to the request that submitted it. */
export type Origin = {
  /** Submitting the same request with the same key again gives the same job. */
  idempotencyKey?: string;
  requestId?: string;
  /** The W3C trace context under which the job's spans belong. */
  traceparent?: string;
  /** Sends the job's webhook in a format from `addWebhookFormat`. */
  webhookFormat?: string;
};
