import { compilePattern, type Pattern } from '../../core/index.js';
import { type Field, type LongField, VALUE_TYPES, type ValueType } from './schema.js';
import { compileSelector, type Finder } from './selector.js';

/** A field with its selectors and pattern compiled, once for all of a page's items. */
export type Plan = {
  field: LongField;
  /** The field's names from the top, such as `offers.price`. */
  name: string;
  finders: Finder[];
  pattern: Pattern | undefined;
  type: ValueType;
  source: LongField['source'];
  members: [string, Plan][] | undefined;
};

export function planField(written: Field, name = ''): Plan {
  const field = typeof written === 'string' || Array.isArray(written) ? { selector: written } : written;
  const { selector, pattern, fields } = field;
  const searchesMarkup = pattern !== undefined && selector === undefined && !field.attribute;
  return {
    field,
    name,
    finders: [selector ?? 'self'].flat().map((one) => compileSelector(one, field.type === 'xpath')),
    pattern: pattern === undefined ? undefined : compilePattern(pattern, field.flags),
    type: field.dataType ?? VALUE_TYPES.find((type) => type === field.type) ?? 'text',
    source: field.source ?? (searchesMarkup ? 'outerHtml' : undefined),
    members:
      fields &&
      Object.entries(fields).map(([key, member]) => [key, planField(member, name ? `${name}.${key}` : key)]),
  };
}
