import type { Items } from './item.js';

type Encode = (items: Items) => AsyncIterable<string | Buffer>;

/** A format's name is the ending of its files, and `alias` another. `type` is its media type. */
type FileFormat = { type: string; alias?: string; load(): Promise<Encode> };

/** What results can be written as, in one file or stream. Every way in takes its list from here. */
const TABLE = {
  jsonl: {
    type: 'application/x-ndjson',
    alias: 'ndjson',
    load: async () => (await import('./json.js')).jsonLines,
  },
  json: { type: 'application/json', load: async () => (await import('./json.js')).jsonList },
  csv: { type: 'text/csv; charset=utf-8', load: async () => (await import('./csv.js')).csv },
  zip: { type: 'application/zip', load: async () => (await import('./zip.js')).zip },
} satisfies Record<string, FileFormat>;

export type StreamFormat = keyof typeof TABLE;

/** `markdown` is a folder; `zip` holds the same files. */
export type ExportFormat = StreamFormat | 'markdown';

export const FILE_FORMATS: Record<StreamFormat, FileFormat> = TABLE;
export const STREAM_FORMATS = Object.keys(TABLE) as StreamFormat[];
