import type { Frame } from 'playwright-core';
import { GannetError, messageOf } from '../../core/index.js';

/** Where a step stands, and what it was doing. */
export type Place = {
  path: string;
  type: string;
  name?: string;
  /** Such as `waiting for ".price" to be visible`. */
  awaited?: string;
  selector?: string;
  /** Where `selector` was looked for. */
  frame?: Frame;
};

/** An error with the step that it came from. */
export class StepFailure extends GannetError {
  readonly place: Place;

  constructor(place: Place, cause: unknown) {
    const step = `${place.path} (${place.type}${place.name ? ` "${place.name}"` : ''})`;
    const known = cause instanceof GannetError ? cause : undefined;
    super(known?.code ?? 'step_failed', `${step}: ${messageOf(cause)}`, {
      retryable: known?.retryable,
      kind: known?.kind,
      cause,
    });
    this.place = place;
  }
}

export function stepFailed(message: string, cause?: unknown): GannetError {
  return new GannetError('step_failed', message, { cause });
}

/** A step's own time-out, as against that of a group of steps or of the run. */
export class StepTimeout extends GannetError {
  constructor(message: string, cause?: unknown) {
    super('step_failed', message, { cause });
  }
}

/** Leaves the steps under way. Neither `optional` nor `retry` stops it. */
export class Diversion extends Error {}

/** Goes on at another of the flow's own steps. */
export class Jump extends Diversion {
  constructor(readonly index: number) {
    super(`Jump to step ${index + 1}`);
  }
}

/** Starts the run again in a new browser context. */
export class Restart extends Diversion {}

/** The start page asked for a sign-in, so the session is renewed and the run begins again. */
export class SignedOut extends Diversion {}
