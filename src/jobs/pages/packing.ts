// A response as one compressed blob, for the cache and for the sources that jobs keep.
import { promisify } from 'node:util';
import {
  type BrotliOptions,
  brotliCompress,
  brotliCompressSync,
  brotliDecompress,
  constants,
} from 'node:zlib';

const NEWLINE = 0x0a;

/** Quality 1 packs HTML about as well as gzip's fastest, in half the time. */
const FAST: BrotliOptions = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };

type WithBody = { body: Uint8Array | string };

function joined({ body, ...rest }: WithBody): Buffer {
  return Buffer.concat([
    Buffer.from(`${JSON.stringify(rest)}\n`),
    typeof body === 'string' ? Buffer.from(body) : body,
  ]);
}

export function pack(response: WithBody): Promise<Uint8Array> {
  return promisify(brotliCompress)(joined(response), FAST);
}

/** For worker threads. The result has a buffer of its own, so that sending it copies nothing more. */
export function packSync(response: WithBody): Uint8Array {
  return new Uint8Array(brotliCompressSync(joined(response), FAST));
}

export async function unpack<Response extends WithBody>(packed: Uint8Array): Promise<Response> {
  const bytes = await promisify(brotliDecompress)(packed);
  const end = bytes.indexOf(NEWLINE);
  return { ...JSON.parse(bytes.toString('utf8', 0, end)), body: bytes.subarray(end + 1) };
}
