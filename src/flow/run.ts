import type { BrowserContext, Page } from 'playwright-core';
import { GannetError, type Operation } from '../core/index.js';
import { Dialogs } from './dialogs.js';
import type { Place } from './failure.js';
import { Files } from './files.js';
import { DEFAULT_MAX_STEPS } from './limits.js';
import { Memory, type Values } from './memory.js';
import { Secrets } from './secrets.js';

type Tab = { page: Page; context: BrowserContext; settle(operation: Operation): Promise<unknown> };

export type StepEvent = Pick<Place, 'path' | 'type' | 'name'> & {
  status: 'started' | 'completed' | 'skipped' | 'failed';
  /** The step may submit something, so that from its start the run is not safe to repeat. */
  acts: boolean;
  url: string;
  durationMs?: number;
  message?: string;
};

export type RunSettings = {
  variables?: Values;
  files?: Files;
  secrets?: Secrets;
  maxSteps?: number;
  /** Type and move the pointer at a person's pace, unless a step says otherwise. */
  humanPaced?: boolean;
  /** Leave `{{placeholders}}` as they are. */
  literal?: boolean;
  /** How often each step has restarted the run so far. */
  restarts?: Map<string, number>;
  /** The run waits for it, so a job can record that a step is about to act. */
  onStep?(event: StepEvent): void | Promise<void>;
};

/** What one `forEach` item showed. */
export type Capture = { url: string; html: string };

/** The state that the steps of one run share. */
export class Run {
  readonly settings: RunSettings;
  readonly memory: Memory;
  readonly files: Files;
  readonly secrets: Secrets;
  readonly dialogs: Dialogs;
  readonly restarts: Map<string, number>;
  /** Set by the first `forEach`. */
  captures: Capture[] | undefined;
  /** The tab that steps work in. */
  tab: Tab;
  pointer = { x: 0, y: 0 };
  stepsExecuted = 0;
  hasActed = false;
  /** False from an action until the page's answer to it has been waited for. */
  isSettled = false;
  #stepsStarted = 0;

  constructor(tab: Tab, settings: RunSettings = {}) {
    this.tab = tab;
    this.settings = settings;
    this.memory = new Memory(settings.variables ?? {});
    this.files = settings.files ?? new Files();
    this.secrets = settings.secrets ?? new Secrets();
    this.secrets.addNamed(this.memory.variables);
    this.dialogs = new Dialogs(tab.context);
    this.restarts = settings.restarts ?? new Map();
  }

  get isOverStepLimit(): boolean {
    return this.#stepsStarted > this.#maxSteps;
  }

  countStep(): void {
    this.#stepsStarted++;
    if (!this.isOverStepLimit) return;
    throw new GannetError(
      'step_failed',
      `The run reached its limit of ${this.#maxSteps} steps. Give the loop a way out, or raise maxSteps.`,
    );
  }

  /** Leaves the tab as it was found, for whoever uses it next. */
  release(): void {
    this.dialogs.release();
  }

  get #maxSteps(): number {
    return this.settings.maxSteps ?? DEFAULT_MAX_STEPS;
  }
}
