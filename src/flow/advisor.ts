import type { Meter, Model } from '../model/index.js';

/** Whom a run asks when role and text cannot tell what a description means. */
export type Advisor = {
  /** Rejects with `model_unavailable` if no model is set. */
  open(): Promise<{ model: Model; meter: Meter }>;
  /** What has counted the calls, if there were any. */
  readonly meter?: Meter;
};

/** Keeps a model's answers, as JSON, from one page or run to the next. */
export type AnswerCache = {
  get(key: string): Promise<string | undefined>;
  set(key: string, answer: string): Promise<void>;
};
