import type { StepRunner } from './definition.js';
import type { Values } from './memory.js';
import type { Step } from './step.js';

/** A checked flow, from either file format. */
export type Flow = {
  /** Opened before the first step. */
  url: string;
  /** The key of the file that holds `url`, for reports. */
  urlKey: string;
  steps: Step[];
  /** Kinds of step that only this flow's compiler emits. */
  extraSteps?: readonly StepRunner[];
  variables: Values;
  /** The steps hold their values already, so that `{{this}}` is plain text. */
  literal?: boolean;
  /** Values to hide, beside those of variables with names like "password". */
  secrets?: string[];
  browser?: {
    viewport?: { width: number; height: number };
    userAgent?: string;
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
    debugDir?: string;
  };
  /** What the file asks for that this version cannot do, as in `options.proxy`. Running it is an error. */
  unavailable?: string[];
};
