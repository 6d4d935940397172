import { isRecord } from '../../core/index.js';

export type JsonSchema = Record<string, unknown>;

/** A part of a schema that has been normalised: an object, never a boolean, and in the 2020-12 dialect. */
export type SchemaNode = JsonSchema & {
  type?: string | string[];
  properties?: Record<string, SchemaNode>;
  required?: string[];
  items?: SchemaNode;
  prefixItems?: SchemaNode[];
  anyOf?: SchemaNode[];
  oneOf?: SchemaNode[];
  allOf?: SchemaNode[];
  enum?: unknown[];
  $ref?: string;
  $defs?: Record<string, SchemaNode>;
};

export const DEFINITIONS = '#/$defs/';

const SINGLE = new Set([
  ...['items', 'contains', 'unevaluatedItems', 'additionalProperties', 'unevaluatedProperties'],
  ...['propertyNames', 'not', 'if', 'then', 'else'],
]);
const LISTED = new Set(['anyOf', 'oneOf', 'allOf', 'prefixItems']);
const NAMED = new Set(['properties', 'patternProperties', 'dependentSchemas', '$defs']);

/** A copy of `node` with each schema directly inside it changed. `path` starts with the keyword. */
export function mapChildren(
  node: JsonSchema,
  change: (child: SchemaNode, path: [string, (string | number)?]) => SchemaNode,
): SchemaNode {
  const changed = (keyword: string, value: unknown): unknown => {
    if (SINGLE.has(keyword) && isRecord(value)) return change(value, [keyword]);
    if (LISTED.has(keyword) && Array.isArray(value))
      return value.map((one, at) => change(one, [keyword, at]));
    if (!NAMED.has(keyword) || !isRecord(value)) return value;
    return mapValues(value, (one, name) => change(one as SchemaNode, [keyword, name]));
  };
  return mapValues(node, (value, keyword) => changed(keyword, value));
}

export function mapValues<In, Out>(
  record: Record<string, In>,
  change: (value: In, key: string) => Out,
): Record<string, Out> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

export const typesOf = (node: SchemaNode): string[] => [node.type ?? []].flat();

/** The plain shapes that a value of `node` may have, through references and alternatives. */
export function shapesOf(node: SchemaNode, root: SchemaNode): SchemaNode[] {
  const target = node.$ref && root.$defs?.[node.$ref.slice(DEFINITIONS.length)];
  if (target) return shapesOf(target, root);
  const { anyOf, oneOf, ...shared } = node;
  return (anyOf ?? oneOf)?.flatMap((one) => shapesOf(one, root).map((it) => combine(shared, it))) ?? [node];
}

/** Two schemas for the same value as one. Where both set a limit, the second's stands. */
export function combine(first: SchemaNode, second: SchemaNode): SchemaNode {
  const both = { ...first, ...second };
  if (first.required && second.required)
    both.required = [...new Set([...first.required, ...second.required])];
  if (first.properties && second.properties) {
    const refined = mapValues(second.properties, (one, name) => combine(first.properties?.[name] ?? {}, one));
    both.properties = { ...first.properties, ...refined };
  }
  return both;
}

export function allowsNull(node: SchemaNode, root: SchemaNode): boolean {
  return shapesOf(node, root).some(
    (shape) =>
      (shape.type === undefined || typesOf(shape).includes('null')) &&
      (shape.enum?.includes(null) ?? true) &&
      !(shape.allOf || shape.not),
  );
}

/** The same schema, allowing null too. */
export function orNull(node: SchemaNode, root: SchemaNode): SchemaNode {
  if (allowsNull(node, root)) return node;
  if (node.type === undefined || node.anyOf || node.oneOf || node.allOf || node.not || node.if) {
    const { description, ...rest } = node;
    return { ...(description !== undefined && { description }), anyOf: [rest, { type: 'null' }] };
  }
  const type = [...new Set([...typesOf(node), 'null'])];
  return { ...node, type, ...(node.enum && { enum: [...new Set([...node.enum, null])] }) };
}
