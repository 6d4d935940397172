import { isNothing } from '../../extract/index.js';
import type { FlowResult } from '../../flow/index.js';

/** Warnings that mean a selector is wrong, although the run went on. */
const TELLING_WARNINGS = new Set(['no_match']);

/** Why a test run does not show that its flow works. Undefined if it does. */
export function faultOfRun(run: FlowResult, extractedNames: string[]): string | undefined {
  if (run.status === 'failed') return run.error.message;
  const empty = extractedNames.filter((name) => name in run.data && isNothing(run.data[name]));
  const readNothing = extractedNames.length > 0 && isNothing(run.data);
  const missed = run.warnings.some(({ code }) => TELLING_WARNINGS.has(code));
  if (empty.length === 0 && !readNothing && !missed) return undefined;
  return [
    empty.length > 0
      ? `The flow ran, but "${empty.join('" and "')}" came out empty.`
      : 'The flow ran, but missed something.',
    ...run.warnings.map(({ message }) => message),
  ].join('\n');
}
