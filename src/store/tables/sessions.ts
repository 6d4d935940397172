export type SessionTables = {
  sessions: { client_id: string; name: string; version: number; summary: string; sealed: Uint8Array };
  session_locks: { client_id: string; name: string; holder: string; expires_at: number };
};
