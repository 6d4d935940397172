// Faults in a request, with the codes that the URT contract gives them.
import { GannetError, invalidInput, type Problem } from '../../core/index.js';
import type { Taxonomy } from '../taxonomy/index.js';
import { CODE_FORMAT_PROBLEM } from './fields.js';

export type FieldError = { field: string; message: string; code: string };

export function invalidFields(subject: string, errors: FieldError[]): GannetError {
  return invalidInput(
    subject,
    errors.map(({ field, ...fault }) => ({ path: field, ...fault })),
  );
}

/** Those of any `invalid_request` error. */
export function fieldErrorsOf({ details }: GannetError): FieldError[] {
  const problems: (Problem & { code?: string })[] = Array.isArray(details?.problems) ? details.problems : [];
  return problems.map(({ path, message, code = codeOf(message) }) => ({
    field: fieldOf(path, message),
    message,
    code,
  }));
}

/** An unknown key is a fault of the object that holds it, but the contract wants the field. */
function fieldOf(path: string, message: string): string {
  const key = /^unknown key "([^"]*)"/.exec(message)?.[1];
  return [path, key].filter(Boolean).join('.');
}

function codeOf(message: string): string {
  if (message.startsWith(CODE_FORMAT_PROBLEM)) return 'INVALID_CODE_FORMAT';
  if (message.startsWith('unknown key')) return 'UNKNOWN_FIELD';
  return message.startsWith('missing') ? 'REQUIRED' : 'INVALID_VALUE';
}

/** Another client's record is as unknown as one that never was. */
export function noSuch(kind: string, id: string): GannetError {
  return new GannetError('not_found', `There is no ${kind} "${String(id).slice(0, 100)}". Check its id.`);
}

/** Looks a record up by an id that a caller gave, which may be any text. */
export async function found<Row>(
  kind: string,
  id: string,
  find: (id: string) => Promise<Row | undefined>,
): Promise<Row> {
  const row = String(id).includes('\0') ? undefined : await find(String(id));
  if (row === undefined) throw noSuch(kind, id);
  return row;
}

/** `codes` are by field. Those of `causal_codes` must be causes, and all others must not. */
export function refuseUnknownCodes(
  taxonomy: Taxonomy,
  subject: string,
  codes: Record<string, string[]>,
): void {
  const errors = Object.entries(codes).flatMap(([field, given]) =>
    given
      .filter((code) => !(field === 'causal_codes' ? taxonomy.causal(code) : taxonomy.has(code)))
      .map((code) => ({ field, message: `Code ${code} does not exist`, code: 'INVALID_CODE' })),
  );
  if (errors.length > 0) throw invalidFields(subject, errors);
}
