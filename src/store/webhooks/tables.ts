// Times, JSON and flags are held as in `../tables.ts`.
import type { DeliveryStatus, WebhookEvent } from './names.js';

export type WebhookRow = {
  id: string;
  client_id: string;
  /** The id of the one job or schedule that it hears of. Empty for a subscription. */
  subject: string;
  /** Without credentials or query. `sealed` has the address whole, with the secret and the headers. */
  url: string;
  events: string;
  format: string;
  sealed: Uint8Array;
  created_at: number;
};

export type DeliveryRow = Pick<WebhookRow, 'id' | 'client_id' | 'url' | 'format' | 'created_at'> & {
  webhook_id: string;
  job_id: string | null;
  type: WebhookEvent;
  origin: string;
  /** A job's end waits until its other events have each been tried once. */
  is_last: number;
  status: DeliveryStatus;
  /** Attempts since it was made or last sent again. */
  tries: number;
  /** Rises with every claim, and so fences off whoever held it before. */
  lease: number;
  /** When it may next be claimed. A claim moves this to the end of its lease. */
  due_at: number;
  updated_at: number;
  attempts: string;
  /** Erased once it is delivered. */
  sealed: Uint8Array | null;
  body: string;
};

export type WebhookTables = { webhooks: WebhookRow; deliveries: DeliveryRow };
