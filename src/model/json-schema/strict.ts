import { isRecord } from '../../core/index.js';
import { mapChildren, mapValues, orNull, type SchemaNode, typesOf } from './nodes.js';

/** What every provider's strict mode takes. The prompt carries the rest, and the reply is checked against it. */
const KEPT = new Set(['type', 'description', 'enum', 'properties', 'items', 'anyOf', '$ref', '$defs']);

/** The schema for strict structured output, or undefined if that cannot express it. */
export function strictSchemaOf(root: SchemaNode): SchemaNode | undefined {
  let isExpressible = root.type === 'object' && !root.anyOf && !root.oneOf;

  function strict(node: SchemaNode): SchemaNode {
    if (node.$ref) return { $ref: node.$ref };
    isExpressible &&= isClosed(node);
    const entries = Object.entries({ ...node, anyOf: node.anyOf ?? node.oneOf });
    const kept = mapChildren(Object.fromEntries(entries.filter(([key, it]) => KEPT.has(key) && it)), strict);
    if (!kept.properties) return kept;
    const properties = mapValues(kept.properties, (field, name) =>
      node.required?.includes(name) ? field : orNull(field, root),
    );
    return { ...kept, properties, required: Object.keys(properties), additionalProperties: false };
  }

  const schema = strict(root);
  return isExpressible ? schema : undefined;
}

/** Whether the node names everything that its value may hold. */
function isClosed(node: SchemaNode): boolean {
  const types = typesOf(node);
  if (node.allOf || node.prefixItems || node.patternProperties) return false;
  if (node.anyOf || node.oneOf) return !node.properties;
  if (types.includes('object') && (!node.properties || takesOtherKeys(node))) return false;
  return types.length > 0 && (!types.includes('array') || isRecord(node.items));
}

/** Silence counts as no: a field that the schema does not name is an invented one. */
export function takesOtherKeys(node: SchemaNode): boolean {
  return Boolean(node.additionalProperties || node.patternProperties || node.allOf || node.if);
}
