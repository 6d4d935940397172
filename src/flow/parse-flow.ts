import type { z } from 'zod';
import { GannetError, invalidInput, isRecord, messageOf, type Problem, parseInput } from '../core/index.js';
import { mergeIdentities, parseUrl } from '../net/index.js';
import type { Flow } from './flow.js';
import { compileForm, dataKeysOf, isFormInstructions } from './form/index.js';
import { checkSteps, missingNames, walkSteps } from './language/check.js';
import { flowFileSchema } from './language/file-schema.js';
import { type Values, valueNamed } from './runtime/memory.js';
import { fillUrl, PLACEHOLDER } from './templates/text.js';

type File = z.output<typeof flowFileSchema>;

/**
 * Checks a flow or form instructions against its variables, without a browser. With no variables at
 * all, form instructions are checked for their shape alone.
 */
export function parseFlow(input: unknown, given?: unknown, options: { strict?: boolean } = {}): Flow {
  if (given !== undefined && !isRecord(given))
    throw new GannetError('invalid_request', 'The variables must be one object, such as { "user": "ada" }.');
  if (Array.isArray(input))
    throw invalidInput('flow', [
      { path: '', message: 'this is only a list. Write { "startUrl": …, "steps": [ … ] }.' },
    ]);

  if (isFormInstructions(input)) return compileForm(input, given, options);
  return checkFlow(input, given);
}

/** The names that a file looks up in its variables. */
export function variableNamesOf(input: unknown): string[] {
  if (isFormInstructions(input)) return dataKeysOf(input);
  return [...(JSON.stringify(input) ?? '').matchAll(PLACEHOLDER)].map(([, name = '']) => name.trim());
}

function checkFlow(input: unknown, given: Values | undefined): Flow {
  const file = parseInput(flowFileSchema, input, 'flow');
  const variables = { ...file.variables, ...given };
  const problems = [...urlProblems(file.startUrl, variables), ...checkSteps(file.steps, 'steps', variables)];
  if (problems.length > 0) throw invalidInput('flow', problems);

  const { options = {}, browserOptions = {} } = file;
  const debug = options.screenshots ? 'all' : options.debug === true ? 'end' : options.debug || undefined;
  const takesScreenshots =
    options.screenshots || [...walkSteps(file.steps, '')].some(({ step }) => step.type === 'screenshot');
  const url = fillUrl(file.startUrl, (name) => valueNamed(variables, name));
  return {
    url,
    urlKey: 'startUrl',
    ready: options.waitForSelector,
    steps: file.steps,
    variables,
    access: {
      session: sessionOf(options, url),
      solveCaptcha: options.solveCaptcha,
      proxy: options.proxy ?? browserOptions.proxy,
      identity: mergeIdentities(
        ...[browserOptions, options].map(({ viewport, userAgent }) => ({ viewport, userAgent })),
        options.identity,
      ),
    },
    browser: { javascript: options.javascript },
    options: {
      timeoutMs: options.timeout || undefined,
      maxSteps: options.maxSteps,
      humanPaced: options.humanEmulation,
      debug,
      checksAlways: options.alwaysCheckCaptcha,
      wantsWindow: browserOptions.headless === false,
      screenshotDir: takesScreenshots ? options.screenshotsPath : undefined,
    },
  };
}

function urlProblems(startUrl: string, variables: Values): Problem[] {
  const missing = missingNames({ startUrl }, '', variables);
  if (missing.length > 0) return missing;
  try {
    parseUrl(fillUrl(startUrl, (name) => valueNamed(variables, name)));
    return [];
  } catch (error) {
    return [{ path: 'startUrl', message: messageOf(error) }];
  }
}

/** With no name, `useSession` keeps one session for each host. */
function sessionOf({ session, useSession }: NonNullable<File['options']>, url: string): string | undefined {
  if (useSession === false) return undefined;
  return (
    session ??
    (useSession
      ? parseUrl(url)
          .host.replace(/[^\w.]+/g, '-')
          .replace(/^\W+/, '')
      : undefined)
  );
}
