import { runInNewContext } from 'node:vm';
import type { Ajv2020, ErrorObject, Options } from 'ajv/dist/2020.js';
import { z } from 'zod';
import { compilePattern, GannetError, lazy, library, messageOf, systemCodeOf } from '../../core/index.js';
import { MAX_VALIDATION_MS } from '../limits.js';
import type { SchemaNode } from './nodes.js';
import { fault } from './normalize.js';

/** Gives a sentence for each fault in a value. */
export type Validator = (value: unknown) => string[];

const regExp = Object.assign(
  // ajv tells patterns apart by their text.
  (source: string) => ({ test: compilePattern(source).test, toString: () => source }),
  { code: 'compilePattern' },
);

const accepts = (schema: z.ZodType) => (text: string) => schema.safeParse(text).success;

function newAjv(options: Options): Ajv2020 {
  const { Ajv2020: Ajv } = library<{ Ajv2020: typeof Ajv2020 }>('ajv/dist/2020.js')();
  return new Ajv({ strict: false, logger: false, ownProperties: true, ...options });
}

const metaValidator = lazy(() => newAjv({ code: { optimize: false } }));

/** Throws `invalid_request` if the schema breaks the rules of JSON Schema. */
export function compileValidator(schema: SchemaNode): Validator {
  const validate = compile(schema);
  return (value) => {
    try {
      // Only a recursive schema can cost more than its size times that of the value.
      const isValid = schema.$defs
        ? runInNewContext('validate(value)', { validate, value }, { timeout: MAX_VALIDATION_MS })
        : validate(value);
      return isValid ? [] : [...new Set(validate.errors?.map(describe))];
    } catch (error) {
      if (systemCodeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      throw fault([], `Checking a reply took over ${MAX_VALIDATION_MS} ms. Simplify the schema's recursion.`);
    }
  };
}

function compile(schema: SchemaNode): ReturnType<Ajv2020['compile']> {
  const meta = metaValidator();
  if (!meta.validateSchema(schema)) {
    const [first] = meta.errors ?? [];
    throw fault(
      first?.instancePath.split('/').slice(1) ?? [],
      `${first?.message}, as JSON Schema defines it.`,
    );
  }
  const formats = {
    date: accepts(z.iso.date()),
    'date-time': accepts(z.iso.datetime({ offset: true, local: true })),
    uri: accepts(z.url()),
  };
  try {
    // An instance keeps all that it compiles, so each schema has its own.
    const options = { meta: false, validateSchema: false, allErrors: true, multipleOfPrecision: 8 };
    return newAjv({ ...options, formats, code: { regExp, optimize: false } }).compile(schema);
  } catch (error) {
    throw error instanceof GannetError ? error : fault([], `${messageOf(error)}.`);
  }
}

function describe({ instancePath, message, params }: ErrorObject): string {
  const choices = params.allowedValues ? `: ${JSON.stringify(params.allowedValues).slice(0, 300)}` : '';
  return `${instancePath || 'the reply'} ${message}${choices}`;
}
