import { GannetError, isRecord, keyOfPointerStep, suggest } from '../../core/index.js';
import { MAX_SCHEMA_DEPTH, MAX_SCHEMA_NODES } from '../limits.js';
import { modernised } from './dialect.js';
import { combine, DEFINITIONS, type JsonSchema, mapChildren, type SchemaNode, typesOf } from './nodes.js';

type Path = (string | number)[];
/** `open` holds the schemas being read; `inPlace` those of them that describe this very value. */
type Place = { path: Path; open: object[]; inPlace: object[] };

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'];
const IN_PLACE = new Set(['anyOf', 'oneOf', 'allOf', 'not', 'if', 'then', 'else', 'dependentSchemas']);

/** One dialect for every schema. References are written out, except that recursion goes through `$defs`. */
export function normalizeSchema(root: JsonSchema): SchemaNode {
  const recursive = new Map<JsonSchema, string>();
  let nodes = 0;

  function read(input: unknown, { path, open, inPlace }: Place): SchemaNode {
    if (typeof input === 'boolean') return input ? {} : { not: {} };
    if (!isRecord(input)) throw fault(path, 'expected a schema, such as {"type": "string"}.');
    if (++nodes > MAX_SCHEMA_NODES)
      throw fault(
        [],
        `it has over ${MAX_SCHEMA_NODES} parts once its references are followed. Ask for less.`,
      );
    if (open.length > MAX_SCHEMA_DEPTH)
      throw fault([], `it is nested over ${MAX_SCHEMA_DEPTH} levels deep. Flatten it.`);

    const here = { path, open: [...open, input], inPlace: [...inPlace, input] };
    const { $ref, ...own } = modernised(input);
    const unknown = typesOf(own).find((type) => !TYPES.includes(type));
    if (unknown !== undefined)
      throw fault([...path, 'type'], `unknown type "${unknown}". ${suggest(String(unknown), TYPES)}`);
    const node = mapChildren(own, (child, step) =>
      read(child, {
        path: [...path, ...step.filter((key) => key !== undefined)],
        open: here.open,
        inPlace: IN_PLACE.has(step[0]) ? here.inPlace : [],
      }),
    );
    return flattened($ref === undefined ? node : combine(follow($ref, here), node));
  }

  function follow(reference: unknown, place: Place): SchemaNode {
    const path = [...place.path, '$ref'];
    const target = targetOf(String(reference), root, path);
    if (place.inPlace.includes(target))
      throw fault(path, 'it leads back to itself without describing anything. Remove the loop.');
    if (!place.open.includes(target)) return read(target, place);
    if (!recursive.has(target)) recursive.set(target, `part${recursive.size + 1}`);
    return { $ref: DEFINITIONS + recursive.get(target) };
  }

  const start: Place = { path: [], open: [], inPlace: [] };
  const schema = read(root, start);
  const $defs: Record<string, SchemaNode> = {};
  for (const [target, name] of recursive) $defs[name] = read(target, start);
  return recursive.size > 0 ? { ...schema, $defs } : schema;
}

/** Few providers take `allOf`, and generators use it mostly to extend an object or to describe a reference. */
function flattened(node: SchemaNode): SchemaNode {
  const { allOf, ...rest } = node;
  if (!Array.isArray(allOf)) return node;
  const isPlainObject = (part: SchemaNode): boolean =>
    part.type === 'object' && !(part.anyOf || part.oneOf || part.allOf || part.if || part.not);
  return allOf.length === 1 || allOf.every(isPlainObject) ? [...allOf, rest].reduce(combine) : node;
}

function targetOf(reference: string, root: JsonSchema, path: Path): JsonSchema {
  const [address, fragment = ''] = reference.split('#');
  if (address && address !== root.$id)
    throw fault(path, 'only references within the schema are followed. Copy that part into "$defs".');
  const target = /^[^/]/.test(fragment) ? anchored(fragment, root) : pointedAt(fragment, root);
  if (isRecord(target)) return target;
  throw fault(path, `nothing in the schema is at "${reference.slice(0, 200)}". Check its spelling.`);
}

function pointedAt(pointer: string, root: JsonSchema): unknown {
  const keyOf = (step: string): string =>
    keyOfPointerStep(
      new URLSearchParams(`key=${step.replace(/[+&]/g, encodeURIComponent)}`).get('key') ?? '',
    );
  const member = (parent: unknown, key: string): unknown =>
    Object.hasOwn(Object(parent), key) ? Object(parent)[key] : undefined;
  return pointer.split('/').slice(1).map(keyOf).reduce(member, root);
}

function anchored(anchor: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return undefined;
  if (isRecord(value) && (value.$anchor === anchor || value.$id === `#${anchor}`)) return value;
  return Object.values(value)
    .map((child) => anchored(anchor, child))
    .find(Boolean);
}

export function fault(path: Path, message: string): GannetError {
  return new GannetError('invalid_request', message, { details: { path } });
}
