import { type Fields, fieldSchema, type LongField } from '../../extract/schema.js';
import type { FlowField, FlowFields } from './field-schema.js';

const SLASHED = /^\/(.+)\/([gimsu]*)$/s;
const PLAYWRIGHT_ONLY =
  /^(text|role|id|data-test(-?id)?)=|^["']|>>|:(has-text|text|text-is|text-matches|visible|nth-match|near|above|below|left-of|right-of)(?![\w-])/;
const ATTRIBUTE = /@[\w:.-]+$/;

/** Gives CSS that stands for a selector which only Playwright can run. */
export type Substitute = (selector: string) => string;

/** A flow file's fields as the shared reader takes them. */
export function toFields(fields: FlowFields, substitute: Substitute): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, toField(field, substitute)]),
  );
}

function toField(written: FlowField, substitute: Substitute): LongField {
  const long = typeof written === 'string' || Array.isArray(written) ? { selector: written } : written;
  const {
    selector,
    pattern,
    flags,
    dataType,
    fields,
    continueOnError,
    optional,
    required,
    description,
    ...same
  } = long;
  const field: LongField = { ...same, optional: continueOnError || optional || required === false };
  if (selector !== undefined || pattern === undefined)
    field.selector = [selector ?? 'self'].flat().map((one) => readable(one, substitute));
  if (fields) field.fields = toFields(fields, substitute);
  if (dataType) field.dataType = dataType === 'string' ? 'text' : dataType;
  if (pattern === undefined) return flags === undefined ? field : { ...field, flags };
  const [, source = pattern, ownFlags] = SLASHED.exec(pattern) ?? [];
  return { group: 0, ...field, pattern: source, flags: flags ?? ownFlags };
}

function readable(selector: string, substitute: Substitute): string {
  if (!PLAYWRIGHT_ONLY.test(selector.replace(/(?<=.)("[^"]*"|'[^']*')/g, ''))) return selector;
  const attribute = selector.startsWith('text=') ? '' : (ATTRIBUTE.exec(selector)?.[0] ?? '');
  return substitute(selector.slice(0, selector.length - attribute.length)) + attribute;
}

/** What the shared reader would refuse in these fields, with the path of each. */
export function faultsOf(fields: FlowFields): { path: PropertyKey[]; message: string }[] {
  return Object.entries(fields).flatMap(([name, written]) => {
    const { fields: members, ...own } = toField(written, () => '*');
    const inner = typeof written === 'object' && 'fields' in written ? written.fields : undefined;
    const checked = JSON.parse(JSON.stringify(members ? { ...own, fields: { member: '*' } } : own));
    const issues = JSON.stringify(own).includes('{{')
      ? []
      : (fieldSchema.safeParse(checked).error?.issues ?? []);
    return [
      ...issues.flatMap(innermost).map(({ path, message }) => ({ path: [name, ...path], message })),
      ...faultsOf(inner ?? {}).map(({ path, message }) => ({ path: [name, 'fields', ...path], message })),
    ];
  });
}

type Issue = { path: PropertyKey[]; message: string; errors?: Issue[][] };

/** The long form is the union's last alternative. */
function innermost(issue: Issue): Issue[] {
  return issue.errors?.at(-1) ?? [issue];
}
