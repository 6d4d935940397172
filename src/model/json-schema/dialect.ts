import { isRecord } from '../../core/index.js';
import type { JsonSchema, SchemaNode } from './nodes.js';

/** They name or hold schemas, which means nothing once references are written out. */
const BOOKKEEPING = /^(?:\$(?!ref$).*|id|definitions)$/;

/** One level of a schema from any draft, or from OpenAPI 3.0, in the words of 2020-12. */
export function modernised(input: JsonSchema): SchemaNode {
  const { nullable, additionalItems, const: constant, ...rest } = input;
  const node: SchemaNode = Object.fromEntries(Object.entries(rest).filter(([key]) => !BOOKKEEPING.test(key)));
  if (constant !== undefined) node.enum = [constant];
  if (Array.isArray(input.items)) {
    node.prefixItems = input.items;
    node.items = additionalItems as SchemaNode | undefined;
  }
  for (const [flag, limit] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (typeof node[flag] === 'boolean') node[flag] = node[flag] ? node[limit] : undefined;
  }
  node.type ??= impliedType(node);
  if (nullable === true && node.type) {
    node.type = [...new Set([node.type, 'null'].flat())];
    if (Array.isArray(node.enum)) node.enum = [...new Set([...node.enum, null])];
  }
  return Object.fromEntries(Object.entries(node).filter(([, value]) => value !== undefined));
}

function impliedType(node: SchemaNode): string | string[] | undefined {
  if (isRecord(node.properties)) return 'object';
  if (node.items || node.prefixItems) return 'array';
  if (!Array.isArray(node.enum) || node.enum.length === 0) return undefined;
  const typeOf = (value: unknown): string =>
    value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  const types = [...new Set(node.enum.map(typeOf))];
  return types.length === 1 ? types[0] : types;
}
