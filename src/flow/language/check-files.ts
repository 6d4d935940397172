import { GannetError, invalidInput, messageOf, type Problem, type Warning } from '../../core/index.js';
import type { Flow } from '../flow.js';
import { Files } from '../runtime/files.js';
import { type Values, valueNamed } from '../runtime/memory.js';
import { fillText, PLACEHOLDER } from '../templates/text.js';
import { walkSteps } from './check.js';
import type { Step } from './step.js';

/** Refuses paths where the run may name none, and uploads that are not there. */
export async function checkFiles(flow: Flow, paths: (string | undefined)[], files: Files): Promise<void> {
  for (const path of paths) if (path !== undefined) files.checkPath(path);
  await files.uploads(flow.uploads ?? []);
  const problems = flow.literal ? [] : await fileProblems(flow.steps, 'steps', flow.variables, files);
  if (problems.length > 0) throw invalidInput('flow', problems);
}

/** What would stop a valid flow from running here and now. */
export async function obstaclesOf(flow: Flow, { flowDir }: { flowDir?: string }): Promise<Warning[]> {
  try {
    await checkFiles(flow, [], new Files({ local: { flowDir } }));
    return [];
  } catch (error) {
    return [{ code: 'cannot_run', message: messageOf(error).replace(/^Invalid flow:\s*/, '') }];
  }
}

export async function fileProblems(
  steps: readonly Step[],
  base: string,
  variables: Values,
  files: Files,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const { step, path } of walkSteps(steps, base)) {
    const key = step.type === 'uploadFile' ? 'filePath' : 'path';
    try {
      if (step.path !== undefined && /^(screenshot|download)$/.test(step.type)) files.checkPath(step.path);
      if (step.type === 'uploadFile' && !step.optional && !step.continueOnError)
        await files.uploads(knownNames([step.filePath].flat().map(String), variables));
    } catch (error) {
      if (!(error instanceof GannetError)) throw error;
      problems.push({ path: `${path}.${key}`, message: error.message });
    }
  }
  return problems;
}

/** Leaves out the names that depend on what the run will find. */
function knownNames(templates: string[], variables: Values): string[] {
  const lookup = (name: string): unknown => valueNamed(variables, name.trim());
  return templates
    .filter((template) =>
      [...template.matchAll(PLACEHOLDER)].every(([, name = '']) => lookup(name) !== undefined),
    )
    .map((template) => fillText(template, lookup));
}
