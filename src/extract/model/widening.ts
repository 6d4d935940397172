import { mapChildren, mapValues, orNull, ReplySchema, type SchemaNode, typesOf } from '../../model/index.js';
import type { JsonSchema } from '../../model/schema.js';

/** Under these a null would change what the schema means. */
const CONDITIONS = new Set(['not', 'if', 'contains', 'propertyNames']);

/** The schema of `data`: the user's own, with null allowed for whatever a page may lack. */
export function dataSchemaOf(schema: JsonSchema): ReplySchema {
  const root = ReplySchema.of(schema).json;
  const widened = everywhere(root, (node) => {
    if (!node.required || node.type === undefined) return node;
    const unnamed = Object.fromEntries(node.required.map((name) => [name, {}]));
    const properties = mapValues({ ...node.properties, ...unnamed, ...node.properties }, (field, name) =>
      node.required?.includes(name) ? orNull(field, root) : field,
    );
    return { ...node, properties };
  });
  const isContainer = typesOf(root).some((type) => type === 'object' || type === 'array');
  return ReplySchema.of(isContainer ? widened : { ...orNull(widened, root), $defs: widened.$defs });
}

/** For one part of a page, which may hold fewer items than the whole must. */
export function withoutMinimums(schema: SchemaNode): SchemaNode {
  return everywhere(schema, ({ minItems: _, minProperties: __, ...node }) => node);
}

/** Conforming to this turns an absent field into a null. */
export function withAllRequired(schema: SchemaNode): SchemaNode {
  return everywhere(schema, (node) =>
    node.properties ? { ...node, required: Object.keys(node.properties) } : node,
  );
}

/** The schema of only some fields of an object. */
export function withOnly(schema: JsonSchema, names: string[]): JsonSchema {
  const { properties = {}, required = [], description, $defs } = ReplySchema.of(schema).json;
  return {
    type: 'object',
    description,
    properties: Object.fromEntries(Object.entries(properties).filter(([name]) => names.includes(name))),
    required: required.filter((name) => names.includes(name)),
    $defs,
  };
}

function everywhere(node: SchemaNode, change: (node: SchemaNode) => SchemaNode): SchemaNode {
  return change(
    mapChildren(node, (child, [keyword]) => (CONDITIONS.has(keyword) ? child : everywhere(child, change))),
  );
}
