import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { GannetError } from '../core/index.js';
import type { Headers } from './headers.js';

type Chunks = AsyncIterable<Buffer>;

const MAX_CODINGS = 3;

export const ACCEPT_ENCODING = 'gzip, deflate, br';

/** Reads and decompresses a body, stopping as soon as it passes `maxBytes`. */
export async function readBody(stream: Readable, headers: Headers, maxBytes: number): Promise<Buffer> {
  if (Number(headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of codingsOf(headers).reduceRight(decompress, stream as Chunks)) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

/** Browsers pass over what is no compression at all, such as the `utf-8` or `none` that some servers send. */
function codingsOf(headers: Headers): string[] {
  const header = headers['content-encoding']?.toLowerCase() ?? '';
  const codings = header.match(/\b(?:gzip|deflate|br|zstd|compress)\b/g) ?? [];
  if (codings.length > MAX_CODINGS || /zstd|compress/.test(header)) {
    const message = `The server sent its answer as "${header}", though it was offered only ${ACCEPT_ENCODING}. Try the browser engine.`;
    throw new GannetError('unsupported_content', message);
  }
  return codings;
}

async function* decompress(source: Chunks, coding: string): Chunks {
  const rest = source[Symbol.asyncIterator]();
  const first = await rest.next();
  if (first.done) return;
  // "deflate" should have zlib's header, whose low four bits are 8, but some servers leave it out.
  const createDeflate = ((first.value[0] ?? 0) & 0x0f) === 8 ? createInflate : createInflateRaw;
  const decoder = ({ gzip: createGunzip, br: createBrotliDecompress }[coding] ?? createDeflate)();
  decoder.write(first.value);
  pipeline({ [Symbol.asyncIterator]: () => rest }, decoder).catch((error) => decoder.destroy(error));
  yield* decoder;
}

function tooLarge(maxBytes: number): GannetError {
  const message = `The response is larger than the limit of ${maxBytes / 1e6} MB. Download it with another tool, or ask for a smaller part.`;
  return new GannetError('too_large', message);
}
