import { z } from 'zod';
import type { Tab } from '../browser/index.js';
import { GannetError, invalidInput, type Operation, parseInput } from '../core/index.js';
import { describeDiagnostics, diagnose } from './diagnostics/diagnostics.js';
import { Recorder } from './diagnostics/recorder.js';
import { checkModel, checkSteps } from './language/check.js';
import { fileProblems } from './language/check-files.js';
import type { Step } from './language/step.js';
import { stepsSchema } from './language/step-schema.js';
import { StepFailure } from './runtime/failure.js';
import { type Artifact, type FilePolicy, Files } from './runtime/files.js';
import { Interpreter } from './runtime/interpreter.js';
import type { Values } from './runtime/memory.js';
import { type Capture, Run, type RunSettings } from './runtime/run.js';

/** The most of a scrape's time that is kept back, so that a step which waits in vain can be explained. */
const DIAGNOSIS_MS = 3000;

export type ActionsOutcome = {
  /** What `forEach` captured, as one document that stands in for the page. All of it is content. */
  html?: string;
  /** What steps such as `extract` and `evaluate` gathered, by name. */
  data: Values;
  artifacts: Artifact[];
};

export type ActionsOptions = Pick<RunSettings, 'onStep' | 'advisor' | 'answers' | 'challenges'> & {
  files?: FilePolicy;
};

/** Gives the steps, or rejects for actions that cannot run. It needs no browser. */
export async function checkActions(
  given: readonly object[],
  { files, advisor }: ActionsOptions = {},
): Promise<Step[]> {
  const { actions } = parseInput(z.object({ actions: stepsSchema }), { actions: given }, 'options');
  const problems = [
    ...checkSteps(actions, 'actions', {}),
    ...(await fileProblems(actions, 'actions', {}, new Files(files))),
  ];
  if (problems.length > 0) throw invalidInput('options', problems);
  await checkModel(actions, advisor);
  return actions;
}

/** Runs a scrape's actions on a page that has loaded. An error's message holds the diagnostics. */
export async function runActions(
  tab: Tab,
  actions: readonly Step[],
  operation: Operation,
  { files, ...settings }: ActionsOptions = {},
): Promise<ActionsOutcome> {
  const run = new Run(tab, { files: new Files(files), ...settings });
  run.isSettled = true;
  const recorder = new Recorder(tab.context);
  const reserveMs = Math.min(DIAGNOSIS_MS, operation.remainingMs / 4);
  try {
    await operation.within(operation.remainingMs - reserveMs, (part) =>
      new Interpreter().run(actions, { run, operation: part, scope: {}, path: 'actions' }),
    );
    const html = run.captures && documentOf(run.captures, await operation.race(tab.page.evaluate(headOf)));
    return { html, data: run.memory.data, artifacts: run.files.artifacts };
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    const scene = { run, recorder, withScreenshot: false };
    const diagnostics = await operation.within(reserveMs * 0.9, (part) => diagnose(error.place, scene, part));
    // Running out of time on a selector is the step's failure, and trying again may submit twice.
    const code = error.code === 'timeout' && error.place.selector !== undefined ? 'step_failed' : error.code;
    throw new GannetError(code, run.secrets.hide(error.message) + describeDiagnostics(diagnostics), {
      retryable: error.retryable && !run.hasActed,
      kind: error.kind,
      details: { diagnostics },
    });
  } finally {
    recorder.stop();
    run.release();
  }
}

function documentOf(captures: Capture[], head: string): string {
  const sections = captures.map(({ html }) => `<section>${html}</section>`).join('<hr>');
  return `<!doctype html>${head}<body>${sections}</body></html>`;
}

/** Runs in the page. The captures keep the page's language and metadata. */
function headOf(): string {
  const root = document.documentElement.cloneNode() as Element;
  const parts = [...document.querySelectorAll('head > :is(title, meta, link)')].map((part) => part.outerHTML);
  return `${root.outerHTML.replace(/<\/html>$/, '')}<head>${parts.join('')}</head>`;
}
