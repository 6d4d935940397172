import type { Download, Frame, Page } from 'playwright-core';
import type { Tab } from '../../browser/index.js';
import type { Handover, SignInContext } from '../../challenge/index.js';
import { GannetError } from '../../core/index.js';
import type { Advisor, AnswerCache } from '../advisor.js';
import { DEFAULT_MAX_STEPS } from '../limits.js';
import { Dialogs } from '../page/dialogs.js';
import type { Place } from './failure.js';
import { Files } from './files.js';
import { Memory, type Values } from './memory.js';
import { Secrets } from './secrets.js';

export type StepEvent = Pick<Place, 'path' | 'type' | 'name'> & {
  status: 'started' | 'completed' | 'skipped' | 'failed';
  /** The step may submit something, so that from its start the run is not safe to repeat. */
  acts: boolean;
  url: string;
  durationMs?: number;
  message?: string;
};

/** What a run does about a challenge that does not clear by itself. */
export type ChallengeSettings = {
  handover?: Handover;
  /** Whether the steps have a `solveCaptcha` among them. */
  hasStep: boolean;
  /** Hand over a challenge wherever a page is opened, and not only at such a step. */
  isAutomatic: boolean;
  /** Look for one after every step that acts, too. */
  checksAlways?: boolean;
};

export type RunSettings = {
  challenges?: ChallengeSettings;
  variables?: Values;
  files?: Files;
  secrets?: Secrets;
  advisor?: Advisor;
  answers?: AnswerCache;
  maxSteps?: number;
  /** Type and move the pointer at a person's pace, unless a step says otherwise. */
  humanPaced?: boolean;
  /** False where the page runs no script, and so no timer or animation frame. */
  javascript?: boolean;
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
  readonly tab: Tab;
  /** The frame that steps stay in, after a `switchToFrame` that does not come back. */
  frame: Frame | undefined;
  readonly namedTabs = new Map<string, Page>();
  /** Those that no `download` step has taken yet. */
  readonly downloads: Download[] = [];
  /** Whether any frame or tab has gone to another address since the last action began. */
  hasNavigated = false;
  /** Set while the start page opens, if a sign-in wall there should renew the session. */
  signIn: SignInContext | undefined;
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
    tab.context.on('page', this.#watch);
    this.#watch(tab.page);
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

  async switchTo(page: Page): Promise<void> {
    await this.tab.switchTo(page);
    this.frame = undefined;
    this.isSettled = false;
  }

  /** Leaves the tab as it was found, for whoever uses it next. */
  release(): void {
    this.dialogs.release();
    this.tab.context.off('page', this.#watch);
    for (const page of this.tab.context.pages())
      page.off('download', this.#noteDownload).off('framenavigated', this.#noteNavigation);
  }

  readonly #watch = (page: Page): void => {
    page.on('download', this.#noteDownload).on('framenavigated', this.#noteNavigation);
    this.#noteNavigation();
  };

  readonly #noteDownload = (download: Download): void => void this.downloads.push(download);

  readonly #noteNavigation = (): void => {
    this.hasNavigated = true;
  };

  get #maxSteps(): number {
    return this.settings.maxSteps ?? DEFAULT_MAX_STEPS;
  }
}
