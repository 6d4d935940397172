export type PaceRow = {
  host: string;
  version: number;
  last_turn_at: number;
  /** When the row can no longer hold a request back. */
  matters_until: number;
  /** The rest of the host's pace, as JSON. */
  condition: string;
};

export type NoteRow = {
  job_id: string;
  topic: string;
  key: string;
  version: number;
  written_at: number;
  sealed: Uint8Array;
};

export type SharingTables = {
  paces: PaceRow;
  notes: NoteRow;
  /** Where the work with a sticky key last got through. */
  proxy_pins: { key: string; proxy_id: string; pinned_at: number };
};
