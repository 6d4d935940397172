import type { AccessSettings } from '../net/schema.js';
import type { StepRunner } from './language/definition.js';
import type { Step } from './language/step.js';
import type { Values } from './runtime/memory.js';

/** Sites to visit before the start page, for the cookies that they set. */
export type WarmUp = { visits: Flow[]; ignoresErrors: boolean };

/** A checked flow, from either file format. */
export type Flow = {
  /** Opened before the first step. */
  url: string;
  /** The key of the file that holds `url`, for reports. */
  urlKey: string;
  /** A selector to wait for before the first step. */
  ready?: string;
  steps: Step[];
  /** Kinds of step that only this flow's compiler emits. */
  extraSteps?: readonly StepRunner[];
  variables: Values;
  /** The steps were compiled: each has its `path`, and holds its values, so that `{{this}}` is plain text. */
  literal?: boolean;
  /** Values to hide, beside those of variables with names like "password". */
  secrets?: string[];
  /** The files that compiled steps will upload, to be looked for before a browser starts. */
  uploads?: string[];
  /** The file's own, which the caller's options override. */
  access?: AccessSettings;
  warmUp?: WarmUp;
  browser?: {
    browserType?: 'chromium' | 'camoufox';
    /** URL globs. */
    block?: string[];
    javascript?: boolean;
  };
  /** The file's own choices, which the caller's options override. */
  options?: {
    timeoutMs?: number;
    maxSteps?: number;
    humanPaced?: boolean;
    debug?: 'none' | 'start' | 'end' | 'all';
    screenshotDir?: string;
    /** Look for a challenge after every step that acts. */
    checksAlways?: boolean;
    wantsWindow?: boolean;
  };
};
