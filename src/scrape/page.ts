import type { CapturedResponse } from '../browser/schema.js';
import type { Content } from '../content/index.js';
import { type ErrorInfo, GannetError } from '../core/index.js';
import type { Extraction } from '../extract/schema.js';
import type { ActionsOutcome } from '../flow/index.js';
import type { Usage } from '../model/schema.js';

export type Engine = 'http' | 'browser';

/** What `convert` gives: the part of a Page that is read from the document. */
export type PageContent<Data = unknown> = Content &
  Partial<Extraction> & {
    data?: Data;
    /** Present if a model had a part in it. */
    usage?: Usage;
  };

/** The formats that only a browser can make. `screenshot` and `pdf` are in base64. */
export type Captures = {
  screenshot?: string;
  pdf?: string;
  responses?: CapturedResponse[];
  /** What the `actions` gathered by name, and the files that they made. Absent if there is neither. */
  actions?: Pick<ActionsOutcome, 'data' | 'artifacts'>;
};

type PageFacts = {
  url: string;
  /** Where redirects, also those by script, ended. */
  finalUrl: string;
  /** The URLs that redirected, in order. Absent if none did. */
  redirects?: string[];
  /** Of the final response; null if there was none. */
  statusCode: number | null;
  engine: Engine;
  /** Present if the response came from the cache. */
  cache?: { ageMs: number; revalidated: boolean };
  fetchedAt: string;
  durationMs: number;
};

/** What every way in returns for a URL. Only the formats asked for are present. */
export type Page<Data = unknown> = PageFacts &
  Captures &
  PageContent<Data> &
  ({ status: 'ok'; error?: undefined } | { status: 'failed'; error: ErrorInfo });

/** The Page of a URL that gave no response. */
export function failedPage(url: string, error: unknown): Page {
  return {
    url,
    finalUrl: url,
    statusCode: null,
    status: 'failed',
    engine: 'http',
    metadata: {},
    warnings: [],
    error: GannetError.from(error).toJSON(),
    fetchedAt: new Date().toISOString(),
    durationMs: 0,
  };
}
