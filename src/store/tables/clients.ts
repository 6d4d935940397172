// The tables of a server's clients. Times, JSON and flags are held as in `tables.ts`.
import type { Generated } from 'kysely';

export type ClientRow = {
  id: string;
  /** Null, here and in the other limits, means that there is none. */
  concurrency: number | null;
  max_open_jobs: number | null;
  monthly_pages: number | null;
  monthly_cost_usd: number | null;
  last_event: Generated<number>;
  created_at: number;
};

export type KeyRow = {
  id: string;
  digest: string;
  client_id: string;
  name: string | null;
  scopes: string;
  rate_limit: number;
  /** The minute in which requests are being counted, and how many it has had. */
  window_start: Generated<number>;
  window_count: Generated<number>;
  created_at: number;
  used_at: number | null;
  revoked_at: number | null;
};

export type UsageRow = {
  client_id: string;
  /** As 2026-01-31, in UTC. */
  day: string;
  pages: number;
  failed_pages: number;
  browser_ms: number;
  input_tokens: number;
  output_tokens: number;
  cost_usd: number;
};

export type ClientTables = {
  clients: ClientRow;
  api_keys: KeyRow;
  daily_usage: UsageRow;
  client_events: { client_id: string; seq: number; job_id: string; type: string; at: number; data: string };
  artifacts: {
    job_id: string;
    seq: number;
    url: string;
    kind: string;
    name: string;
    size: number;
    blob_name: string;
  };
};
