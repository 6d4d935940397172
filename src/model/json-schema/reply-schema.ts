import { isRecord, suggest } from '../../core/index.js';
import { MAX_SCHEMA_CHARACTERS } from '../limits.js';
import { conform } from './conform.js';
import { type JsonSchema, type SchemaNode, shapesOf, typesOf } from './nodes.js';
import { fault, normalizeSchema } from './normalize.js';
import { strictSchemaOf, takesOtherKeys } from './strict.js';
import { compileValidator, type Validator } from './validator.js';

const MAX_KEPT = 100;
const DESCRIBING = ['type', 'anyOf', 'oneOf', 'allOf'];

const kept = new Map<string, ReplySchema>();

/** A JSON Schema, made ready to ask with and to check replies against. */
export class ReplySchema {
  readonly json: SchemaNode;
  readonly strict: SchemaNode | undefined;
  readonly validate: Validator;

  private constructor(schema: JsonSchema) {
    this.json = normalizeSchema(schema);
    if (!DESCRIBING.some((keyword) => keyword in this.json)) throw describesNothing(schema);
    this.validate = compileValidator(this.json);
    this.strict = strictSchemaOf(this.json);
  }

  /** Throws `invalid_request` for a bad schema. Recent ones are compiled only once. */
  static of(schema: JsonSchema): ReplySchema {
    const text = JSON.stringify(schema);
    if (text.length > MAX_SCHEMA_CHARACTERS)
      throw fault([], `it has over ${MAX_SCHEMA_CHARACTERS} characters. Ask for less.`);
    const made = kept.get(text) ?? new ReplySchema(JSON.parse(text));
    if (kept.size >= MAX_KEPT) kept.clear();
    kept.set(text, made);
    return made;
  }

  /** The reply, mended where that is safe, and the faults that remain. */
  read(reply: unknown): { value: unknown; problems: string[] } {
    const unwrapped = this.#unwrap(reply);
    if (this.#isAboutSomethingElse(unwrapped))
      return { value: unwrapped, problems: ['the reply has none of the fields that the schema names'] };
    const value = conform(unwrapped, this.json);
    return { value, problems: this.validate(value) };
  }

  /** Models like to put their answer under a key of their own, such as "data" or "items". */
  #unwrap(reply: unknown): unknown {
    const [only, ...others] = isRecord(reply) ? Object.values(reply) : [];
    if (others.length > 0) return reply;
    if (Array.isArray(only) && !this.#shapes.flatMap(typesOf).includes('object')) return only;
    return isRecord(only) && this.#isAboutSomethingElse(reply) ? only : reply;
  }

  /** Dropping all of its fields would pass such a reply off as "nothing there". */
  #isAboutSomethingElse(reply: unknown): boolean {
    const keys = isRecord(reply) ? Object.keys(reply) : [];
    const objects = this.#shapes.filter((shape) => typesOf(shape).includes('object'));
    const knowsAKey = (shape: SchemaNode): boolean =>
      takesOtherKeys(shape) || keys.some((key) => !shape.properties || Object.hasOwn(shape.properties, key));
    return keys.length > 0 && objects.length > 0 && !objects.some(knowsAKey);
  }

  get #shapes(): SchemaNode[] {
    return shapesOf(this.json, this.json);
  }
}

function describesNothing(schema: JsonSchema): Error {
  const example = '{"type": "object", "properties": {"price": {"type": "number"}}}';
  const misspelt = Object.keys(schema)
    .map((key) => suggest(key, ['properties']))
    .find((advice) => advice.startsWith('Did'));
  return fault([], `it describes no value. ${misspelt ?? `Write a JSON Schema, such as ${example}.`}`);
}
