import { isRecord } from '../../core/index.js';
import { allowsNull, type SchemaNode, shapesOf, typesOf } from './nodes.js';
import { takesOtherKeys } from './strict.js';

/**
 * Mends what needs no second call: it drops fields that the schema lacks and nulls that stand for an
 * absent optional field, gives a missing required field its null, and reads "12" as 12 and the reverse.
 */
export function conform(value: unknown, node: SchemaNode, root: SchemaNode = node): unknown {
  const shapes = shapesOf(node, root);
  if (Array.isArray(value)) {
    const shape = onlyOne(shapes.filter(({ items, prefixItems }) => items || prefixItems));
    return value.map((item, at) => conform(item, shape?.prefixItems?.[at] ?? shape?.items ?? {}, root));
  }
  if (!isRecord(value)) return retyped(value, shapes.flatMap(typesOf));
  const shape = objectShapeOf(value, shapes);
  return shape ? conformObject(value, shape, root) : value;
}

/** Of several kinds of object, the one whose fields and fixed values the object has most of. */
export function objectShapeOf(value: Record<string, unknown>, shapes: SchemaNode[]): SchemaNode | undefined {
  const likeness = ({ properties = {} }: SchemaNode): number =>
    Object.entries(properties).reduce((sum, [name, field]) => {
      if (!Object.hasOwn(value, name)) return sum - 0.1;
      return field.enum && !field.enum.includes(value[name]) ? sum - 100 : sum + 1;
    }, 0);
  return shapes.filter(({ properties }) => properties).sort((a, b) => likeness(b) - likeness(a))[0];
}

function conformObject(value: Record<string, unknown>, shape: SchemaNode, root: SchemaNode): unknown {
  const { properties = {}, required = [] } = shape;
  const named = Object.entries(properties).flatMap(([name, field]): [string, unknown][] => {
    const given = Object.hasOwn(value, name) ? value[name] : undefined;
    if (given !== undefined && given !== null) return [[name, conform(given, field, root)]];
    return required.includes(name) || (given === null && allowsNull(field, root)) ? [[name, null]] : [];
  });
  const others = Object.entries(value).filter(
    ([name]) => !Object.hasOwn(properties, name) && (takesOtherKeys(shape) || required.includes(name)),
  );
  return Object.fromEntries([...named, ...others]);
}

function retyped(value: unknown, types: string[]): unknown {
  const takesNumber = types.includes('number') || types.includes('integer');
  if (typeof value === 'number' && !takesNumber && types.includes('string')) return String(value);
  if (typeof value !== 'string' || types.includes('string')) return value;
  if (takesNumber && /^-?\d{1,15}(?:\.\d+)?$/.test(value)) return Number(value);
  return types.includes('boolean') && /^(?:true|false)$/.test(value) ? value === 'true' : value;
}

function onlyOne<T>(list: T[]): T | undefined {
  return list.length === 1 ? list[0] : undefined;
}
