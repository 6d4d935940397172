import { GannetError, parseInput } from '../core/index.js';
import { MAX_BODY_BYTES } from '../net/index.js';
import type { PageContent } from './page.js';
import { readSaved } from './reading.js';
import { type ConvertOptions, convertOptionsSchema } from './schema.js';

/** Converts HTML, or the bytes of a page, PDF, JSON, XML or text file. It uses no network and no browser. */
export async function convert(
  input: string | Uint8Array | ArrayBuffer,
  { signal, ...options }: ConvertOptions & { signal?: AbortSignal } = {},
): Promise<PageContent> {
  const { url, contentType, ...readOptions } = parseInput(convertOptionsSchema, options, 'options');
  const body = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    throw new GannetError('invalid_request', 'convert takes the page itself. Give a string or a Uint8Array.');
  }
  if (body.length > MAX_BODY_BYTES) {
    throw new GannetError('too_large', `The page is over the limit of ${MAX_BODY_BYTES / 1e6} MB. Split it.`);
  }
  if (signal?.aborted)
    throw new GannetError('cancelled', 'Cancelled by the caller.', { cause: signal.reason });
  return readSaved({ url, contentType, body }, readOptions);
}
