import type { z } from 'zod';
import { GannetError } from './errors.js';
import { suggest } from './nearest.js';

const MAX_PROBLEMS_SHOWN = 10;
const MAX_INPUT_DEPTH = 100;

/** One fault in a user's input. `path` reads like `steps[2].selector`, and is empty for the whole. */
export type Problem = { path: string; message: string };

type Issue = z.core.$ZodIssue;

/**
 * Checks a user's input against its schema. `subject` names it in the error, as in "scrape options".
 * The error's `details.problems` lists every fault.
 */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  subject: string,
): z.output<Schema> {
  if (isDeeperThan(MAX_INPUT_DEPTH, input)) {
    throw invalidInput(subject, [
      { path: '', message: `nested more than ${MAX_INPUT_DEPTH} levels deep. Flatten it.` },
    ]);
  }
  const result = schema.safeParse(input, { error: describe });
  if (result.success) return result.data;
  throw invalidInput(
    subject,
    result.error.issues.flatMap((issue) => problemsOf(issue, [])),
  );
}

export function invalidInput(subject: string, problems: Problem[]): GannetError {
  const lines = problems
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(({ path, message }) => (path ? `${path}: ${message}` : message));
  if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more.`);
  const body = lines.length === 1 ? ` ${lines[0]}` : lines.map((line) => `\n  ${line}`).join('');
  return new GannetError('invalid_request', `Invalid ${subject}:${body}`, { details: { problems } });
}

export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .replace(/^\./, '');
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Only plain data counts: a caller's logger or signal may refer to itself. */
function isDeeperThan(levels: number, value: unknown): boolean {
  const isPlain =
    Array.isArray(value) || (isRecord(value) && Object.getPrototypeOf(value) === Object.prototype);
  if (!isPlain) return false;
  return levels === 0 || Object.values(value as object).some((child) => isDeeperThan(levels - 1, child));
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return describeKeys(issue.keys, Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {}));
    case 'invalid_value':
      return describeChoice(issue.input, issue.values);
    case 'invalid_union':
      if (!issue.discriminator || !isRecord(issue.input) || !Array.isArray(issue.options)) return undefined;
      return describeChoice(issue.input[issue.discriminator], issue.options);
    case 'invalid_type':
      if (issue.input === undefined) return `missing. Give ${withArticle(issue.expected)}.`;
      return `expected ${withArticle(issue.expected)}, not ${kindOf(issue.input)}.`;
    default:
      return undefined;
  }
}

/** Keys with no near match share one list of the known ones. */
function describeKeys(keys: readonly string[], known: readonly string[]): string {
  const shown = keys.slice(0, MAX_PROBLEMS_SHOWN).map((key) => key.slice(0, 100));
  const advice = shown.map((key) => suggest(key, known));
  return shown
    .map(
      (key, index) =>
        `unknown key "${key}".${advice.includes(advice[index] ?? '', index + 1) ? '' : ` ${advice[index]}`}`,
    )
    .join(' ');
}

function describeChoice(value: unknown, choices: readonly unknown[]): string {
  const known = choices.filter((choice) => choice !== undefined).map(String);
  if (typeof value !== 'string')
    return `${value === undefined ? 'missing. ' : ''}Use one of: ${known.join(', ')}.`;
  return `unknown value "${value.slice(0, 100)}". ${suggest(value, known)}`;
}

/** Names a value's kind and never the value, which may be a secret. */
function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'number')
    return Number.isFinite(value) ? 'this number' : 'something that is no number';
  return withArticle(Array.isArray(value) ? 'array' : typeof value);
}

function withArticle(kind: string): string {
  const noun = { int: 'whole number', record: 'object' }[kind] ?? kind;
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

/** Of a union's alternatives, reports the one that the input comes closest to. */
function problemsOf(issue: Issue, base: PropertyKey[]): Problem[] {
  const path = [...base, ...issue.path];
  if (issue.code === 'invalid_key') return issue.issues.flatMap((inner) => problemsOf(inner, path));
  if (issue.code !== 'invalid_union' || issue.errors.length === 0)
    return [{ path: formatPath(path), message: issue.message }];

  const [closest] = issue.errors
    .filter((issues) => !issues.some(isWrongKind))
    .sort((a, b) => weightOf(a) - weightOf(b));
  if (closest) return closest.flatMap((inner) => problemsOf(inner, path));
  const kinds = new Set(
    issue.errors
      .flat()
      .filter(isWrongKind)
      .map((inner) => withArticle(inner.expected)),
  );
  return [{ path: formatPath(path), message: `expected ${[...kinds].join(' or ')}.` }];
}

function isWrongKind(issue: Issue): issue is z.core.$ZodIssueInvalidType {
  return issue.code === 'invalid_type' && issue.path.length === 0;
}

/** An alternative that knows the input's own keys is the one that was meant, whatever is wrong inside them. */
function weightOf(issues: Issue[]): number {
  const faults = (issue: Issue): number => {
    const isOwn = issue.path.length === 0;
    if (issue.code === 'unrecognized_keys') return (isOwn ? 1000 : 2) * issue.keys.length;
    return isOwn && issue.code === 'invalid_value' ? 1_000_000 : 1;
  };
  return issues.reduce((sum, issue) => sum + faults(issue), 0);
}
