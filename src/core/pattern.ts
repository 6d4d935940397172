import { createContext, Script } from 'node:vm';
import { z } from 'zod';
import { GannetError, messageOf, systemCodeOf } from './errors.js';
import { lazy } from './lazy.js';
import { library } from './library.js';

const MAX_PATTERN_LENGTH = 2000;
const MATCH_TIME_LIMIT_MS = 250;

/** The whole match, then each group. */
export type Match = (string | undefined)[];

/** A user's regular expression, safe to run on any text. */
export type Pattern = {
  test(text: string): boolean;
  match(text: string): Match | undefined;
  matchAll(text: string): Match[];
};

const re2 = library<typeof import('re2js')>('re2js');
const sandbox = lazy(() => ({ context: createContext({}), script: new Script('work()') }));

/**
 * Compiles a JavaScript regular expression (flags `i`, `m`, `s` and `u`). It runs in linear time
 * where RE2 gives it the same meaning, and otherwise under a time limit.
 */
export function compilePattern(source: string, flags = ''): Pattern {
  const expression = toRegExp(source, flags);
  // RE2 reads these classes as ASCII, so that `\s` would miss a no-break space.
  return (/\\[sS]/.test(source) ? undefined : linearPattern(source, flags)) ?? limitedPattern(expression);
}

/** A string that must compile with `compilePattern`. */
export const patternSchema = z.string().superRefine((source, context) => {
  try {
    toRegExp(source, '');
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
  }
});

function toRegExp(source: string, flags: string): RegExp {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw new GannetError(
      'invalid_request',
      `A regular expression may have ${MAX_PATTERN_LENGTH} characters. Shorten it.`,
    );
  }
  try {
    const unicode = /\\p\{/i.test(source) ? 'u' : '';
    return new RegExp(source, [...new Set(`${flags}${unicode}g`)].join(''));
  } catch (error) {
    const remedy = 'Put a backslash before any of . * + ? ( ) [ ] that is meant literally.';
    throw new GannetError('invalid_request', `${messageOf(error)}. ${remedy}`, { cause: error });
  }
}

function linearPattern(source: string, flags: string): Pattern | undefined {
  const { RE2JS, RE2JSException } = re2();
  const bits = { i: RE2JS.CASE_INSENSITIVE, m: RE2JS.MULTILINE, s: RE2JS.DOTALL };
  const mode = Object.entries(bits).reduce((all, [flag, bit]) => (flags.includes(flag) ? all | bit : all), 0);
  let compiled: InstanceType<typeof RE2JS>;
  try {
    compiled = RE2JS.compile(RE2JS.translateRegExp(source), mode);
  } catch (error) {
    // RE2 has no look-arounds or back-references.
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
  function* matches(text: string): Generator<Match, undefined> {
    const matcher = compiled.matcher(text);
    while (matcher.find()) {
      yield Array.from({ length: matcher.groupCount() + 1 }, (_, group) => matcher.group(group) ?? undefined);
    }
  }
  return {
    test: (text) => compiled.test(text),
    match: (text) => matches(text).next().value,
    matchAll: (text) => [...matches(text)],
  };
}

function limitedPattern(expression: RegExp): Pattern {
  function limited<T>(work: () => T): T {
    const { context, script } = sandbox();
    context.work = work;
    try {
      return script.runInContext(context, { timeout: MATCH_TIME_LIMIT_MS });
    } catch (error) {
      if (systemCodeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      const message = `/${expression.source}/ ran for more than ${MATCH_TIME_LIMIT_MS} ms on one text. Remove its nested repetition.`;
      throw new GannetError('invalid_request', message);
    } finally {
      context.work = undefined;
    }
  }
  const match = (text: string): Match | undefined =>
    limited(() => text.matchAll(expression).next().value?.slice());
  return {
    test: (text) => match(text) !== undefined,
    match,
    matchAll: (text) => limited(() => Array.from(text.matchAll(expression), (found) => found.slice())),
  };
}

/** The source of a regular expression that matches just this text. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
