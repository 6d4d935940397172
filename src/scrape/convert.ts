import { GannetError, Operation, parseInput } from '../core/index.js';
import type { Extracted } from '../extract/schema.js';
import { type ModelOptions, modelOptionsSchema } from '../model/schema.js';
import { MAX_BODY_BYTES } from '../net/index.js';
import { LazyModels, ModelUse } from './lazy-models.js';
import { readWithModel } from './model-data.js';
import type { PageContent } from './page.js';
import { readSaved } from './reading.js';
import {
  type ConvertOptions,
  convertOptionsSchema,
  modelSpecOf,
  readOptionsOf,
  type Typed,
} from './schema.js';

const MODEL_TIMEOUT_MS = 300_000;

/**
 * Converts HTML, or the bytes of a page, PDF, JSON, XML or text file. It uses no browser, and no
 * network except to reach the model for an `extract` that needs one: by default, the one that the environment names.
 */
export async function convert<Data = unknown>(
  input: string | Uint8Array | ArrayBuffer,
  {
    signal,
    model,
    ...options
  }: ConvertOptions & Typed<Data> & { signal?: AbortSignal; model?: ModelOptions } = {},
): Promise<PageContent<Extracted<Data>>> {
  const { url, contentType, ...settings } = parseInput(convertOptionsSchema, options, 'options');
  const body = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    throw new GannetError('invalid_request', 'convert takes the page itself. Give a string or a Uint8Array.');
  }
  if (body.length > MAX_BODY_BYTES) {
    throw new GannetError('too_large', `The page is over the limit of ${MAX_BODY_BYTES / 1e6} MB. Split it.`);
  }
  if (signal?.aborted)
    throw new GannetError('cancelled', 'Cancelled by the caller.', { cause: signal.reason });
  const source = { url, contentType, body };
  const content = await readSaved(source, readOptionsOf(settings));
  const spec = modelSpecOf(settings);
  if (!spec) return content as PageContent<Extracted<Data>>;

  const models = new ModelUse(new LazyModels(parseInput(modelOptionsSchema.optional(), model, 'model')));
  return Operation.run({ timeoutMs: MODEL_TIMEOUT_MS, signal }, async (operation) => {
    const { data, evidence, warnings } = await readWithModel(source, settings, spec, models, operation);
    return {
      ...content,
      data: data as Extracted<Data>,
      evidence,
      warnings: [...content.warnings, ...operation.warnings, ...warnings],
      usage: models.meter?.usage,
    };
  });
}
