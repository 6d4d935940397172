import { isRecord, pointerTo } from '../../core/index.js';
import { conform, ReplySchema, type SchemaNode, shapesOf, typesOf } from '../../model/index.js';
import type { JsonSchema } from '../../model/schema.js';

/** A schema may refer to itself. */
const MAX_DEPTH = 8;

/** A place in the data that more pages may fill. A list is one even with items in it, since there may be more. */
export type Gap = {
  pointer: string;
  isEmpty: boolean /** For the model. It quotes no page. */;
  wanted: string;
};

export function gapsOf(data: unknown, schema: JsonSchema): Gap[] {
  const root = ReplySchema.of(schema).json;

  function within(value: unknown, node: SchemaNode, pointer: string, path: string[]): Gap[] {
    const shapes = shapesOf(node, root);
    const note = [node, ...shapes].find(({ description }) => description)?.description;
    const wanted = (path.join('.') || 'the list') + (note ? ` (${note})` : '');
    const { properties } = shapes.find((shape) => shape.properties) ?? {};
    if (Array.isArray(value) && value.length > 0) {
      const item = shapes.find(({ items }) => items)?.items ?? {};
      const inner = value.flatMap((each, at) => within(each, item, pointerTo(pointer, at), path));
      return [{ pointer, isEmpty: false, wanted: `any more items of ${wanted}` }, ...inner];
    }
    if (properties && (isRecord(value) || (path.length < MAX_DEPTH && !node.$ref))) {
      const fields = isRecord(value) ? value : {};
      return Object.entries(properties).flatMap(([key, field]) =>
        within(Object.hasOwn(fields, key) ? fields[key] : null, field, pointerTo(pointer, key), [
          ...path,
          key,
        ]),
      );
    }
    return value === null || Array.isArray(value) ? [{ pointer, isEmpty: true, wanted }] : [];
  }

  return within(data, root, '', []);
}

/** The data with each required field present, also where no page was read. */
export function completed(data: unknown, schema: JsonSchema): unknown {
  const root = ReplySchema.of(schema).json;
  return conform(data ?? (typesOf(root).includes('array') ? [] : {}), root);
}
