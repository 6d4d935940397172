import type { Tab } from '../../browser/index.js';
import { GannetError, type Operation } from '../../core/index.js';
import { Debugger } from '../diagnostics/debug.js';
import { type Diagnostics, describeDiagnostics, diagnose } from '../diagnostics/diagnostics.js';
import { Recorder } from '../diagnostics/recorder.js';
import type { Flow } from '../flow.js';
import type { LocalRunOptions } from '../schema.js';
import type { Setting } from './context.js';
import { StepFailure } from './failure.js';
import { Interpreter } from './interpreter.js';
import { Run, type RunSettings, type StepEvent } from './run.js';

const DIAGNOSIS_MS = 8000;

type Options = Pick<LocalRunOptions, 'debug' | 'debugFolders' | 'trace'>;

/** One way through a flow in one tab. A restart begins another. */
export class Passage {
  readonly state: Run;
  diagnostics: Diagnostics | undefined;
  readonly #flow: Flow;
  readonly #options: Options;
  readonly #recorder: Recorder;
  #debugger: Debugger | undefined;

  constructor(tab: Tab, flow: Flow, settings: RunSettings, options: Options) {
    const onStep = async (event: StepEvent): Promise<void> => {
      this.#recorder.note(`${event.path} (${event.type}) ${event.status}`);
      await settings.onStep?.(event);
      if (event.path !== flow.urlKey) await this.#debugger?.after(event);
    };
    this.state = new Run(tab, { ...settings, onStep });
    this.#recorder = new Recorder(tab.context);
    this.#flow = flow;
    this.#options = options;
  }

  /** Undefined where no page has loaded. */
  get finalUrl(): string | undefined {
    const url = this.state.tab.page.url();
    return /^https?:/.test(url) ? url : undefined;
  }

  /** The steps run under `operation`. What follows them runs under `aftermath`, which outlasts it. */
  async run(operation: Operation, aftermath: Operation): Promise<void> {
    const { debug: mode = 'none', debugFolders = [], trace } = this.#options;
    const { tab } = this.state;
    const debug = new Debugger(this.state, mode, aftermath);
    this.#debugger = debug;
    if (trace !== undefined) {
      aftermath.warn(
        'trace_holds_secrets',
        `The trace ${trace} records all that is typed, passwords too. Do not share it.`,
      );
      await operation.race(tab.context.tracing.start({ screenshots: true, snapshots: true }));
    }
    try {
      await this.#runSteps(operation, debug);
    } catch (error) {
      if (!(error instanceof StepFailure) || aftermath.signal.aborted) throw error;
      throw await this.#explained(error, debug, aftermath);
    } finally {
      if (!aftermath.signal.aborted) {
        await debug.keepText('log', 'browser.log', [...this.#recorder.log, tab.browserLog()].join('\n'));
        for (const named of debugFolders) await debug.keepFolder(named);
        if (trace !== undefined) await aftermath.race(tab.context.tracing.stop({ path: trace }));
      }
    }
  }

  async #runSteps(operation: Operation, debug: Debugger): Promise<void> {
    const { url, urlKey, ready, steps, extraSteps } = this.#flow;
    const interpreter = new Interpreter(extraSteps);
    const setting = { run: this.state, operation, scope: {}, path: 'steps' };
    const opening = { type: 'goto', url: url.replaceAll('{{', '%7B%7B') };
    await interpreter.runStep(opening, { ...setting, path: urlKey });
    this.state.signIn = undefined;
    const awaiting = { type: 'wait', selector: ready };
    if (ready !== undefined)
      await interpreter.runStep(awaiting, { ...setting, path: 'options.waitForSelector' });
    this.state.stepsExecuted = 0;
    await debug.at('start');
    await interpreter.run(steps, setting);
    await this.#keepDownloads(interpreter, setting);
    await debug.at('end');
  }

  /** A click on a link to a file is meant to fetch it, with or without a `download` step after it. */
  async #keepDownloads(interpreter: Interpreter, setting: Setting): Promise<void> {
    const { stepsExecuted, downloads } = this.state;
    for (const _ of [...downloads]) await interpreter.runStep({ type: 'download', optional: true }, setting);
    this.state.stepsExecuted = stepsExecuted;
  }

  async #explained(failure: StepFailure, debug: Debugger, aftermath: Operation): Promise<GannetError> {
    const scene = { run: this.state, recorder: this.#recorder, withScreenshot: true };
    this.diagnostics = await aftermath.within(DIAGNOSIS_MS, (part) => diagnose(failure.place, scene, part));
    const { screenshot, ...found } = this.diagnostics;
    await debug.keepText(
      'diagnostics',
      'diagnostics.json',
      JSON.stringify({ error: failure.message, ...found }, null, 2),
    );
    return new GannetError(failure.code, failure.message + describeDiagnostics(this.diagnostics), {
      retryable: failure.retryable,
      kind: failure.kind,
      cause: failure.cause,
    });
  }
}
