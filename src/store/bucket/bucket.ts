import { randomUUID } from 'node:crypto';
import { escapeUTF8 } from 'entities';
import { GannetError, type Logger, messageOf } from '../../core/index.js';
import type { Blob, Blobs } from '../jobs/blobs.js';
import { type BucketAddress, parseBucketUrl } from './address.js';
import { type Call, Connection, textsOf } from './connection.js';
import { CHECK_STANDS_MS, CHECK_TIMEOUT_MS, MAX_CONNECTIONS, MAX_PARTS, PART_BYTES } from './limits.js';

type Chunks = AsyncIterable<string | Uint8Array>;

/** Blobs in an S3-compatible bucket, each at `prefix/folder/name`. */
export class Bucket implements Blobs {
  /** Where it is, with no secret. */
  readonly location: string;
  readonly #address: BucketAddress;
  readonly #connection: Connection;
  readonly #logger: Logger;
  #check: { outcome: Promise<void>; standsUntil: number } | undefined;
  #writeFault: unknown;

  constructor(url: string, logger: Logger) {
    this.#address = parseBucketUrl(url);
    this.#connection = new Connection(this.#address);
    this.#logger = logger;
    this.location = `${this.#address.base}/${this.#address.prefix}`;
  }

  async put(folder: string, blobs: readonly Blob[]): Promise<void> {
    try {
      await this.#sendAll(
        blobs.map(({ name, bytes }) => ({ method: 'PUT', key: this.#keyOf(folder, name), body: bytes })),
      );
      this.#writeFault = undefined;
    } catch (error) {
      this.#writeFault = error;
      throw error;
    }
  }

  async get(folder: string, name: string): Promise<Uint8Array | undefined> {
    try {
      return (await this.#connection.send({ method: 'GET', key: this.#keyOf(folder, name) })).bytes;
    } catch (error) {
      if (GannetError.from(error).details?.s3Code === 'NoSuchKey') return undefined;
      throw error;
    }
  }

  /** One by one, and with the first version of the listing, since every S3-compatible store has those. */
  async remove(folder: string): Promise<void> {
    const query: Record<string, string> = { prefix: this.#keyOf(folder, '') };
    for (;;) {
      const { bytes } = await this.#connection.send({ method: 'GET', query });
      const keys = textsOf(bytes, 'Key');
      await this.#sendAll(keys.map((key) => ({ method: 'DELETE', key })));
      const last = keys.at(-1);
      if (last === undefined || textsOf(bytes, 'IsTruncated')[0] !== 'true') return;
      query.marker = last;
    }
  }

  /** Writes an object of any size, holding one part at a time. It appears whole or not at all. Returns its size. */
  async upload(folder: string, name: string, chunks: Chunks): Promise<number> {
    const key = this.#keyOf(folder, name);
    const { bytes } = await this.#connection.send({ method: 'POST', key, query: { uploads: '' } });
    const [uploadId = ''] = textsOf(bytes, 'UploadId');
    try {
      return await this.#uploadParts(key, uploadId, chunks);
    } catch (error) {
      await this.#connection
        .send({ method: 'DELETE', key, query: { uploadId } })
        .catch((later) => this.#logger.warn(`The parts of ${key} are left behind. ${messageOf(later)}`));
      throw error;
    }
  }

  /** An address that downloads the object as `fileName`, with no key, until it expires. */
  link(folder: string, name: string, fileName: string, expiresInMs: number): string {
    return this.#connection.link(this.#keyOf(folder, name), expiresInMs, {
      'response-content-disposition': `attachment;filename="${fileName}"`,
    });
  }

  /** Rejects if the bucket cannot be used now. It is cheap enough for a probe to call. */
  check(): Promise<void> {
    if (!this.#check || performance.now() > this.#check.standsUntil) {
      const check = { outcome: this.#checkNow(), standsUntil: Infinity };
      const settle = (): void => {
        check.standsUntil = performance.now() + CHECK_STANDS_MS;
      };
      check.outcome.then(settle, settle);
      this.#check = check;
    }
    return this.#check.outcome;
  }

  /** Writes, reads, lists and deletes an object, which is all that the key must be allowed. */
  async prove(): Promise<void> {
    const folder = `check-${randomUUID()}`;
    await this.put(folder, [{ name: 'check', bytes: Buffer.from(folder) }]);
    const read = await this.get(folder, 'check').finally(() => this.remove(folder));
    if (read?.toString() === folder) return;
    const message = `${this.location} did not give back what was written. Check that GANNET_S3_URL names an S3 service.`;
    throw new GannetError('storage_failed', message, { retryable: false });
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  /** A bucket that can be listed may still refuse to be written to, so a failed write is followed up. */
  async #checkNow(): Promise<void> {
    const once = AbortSignal.timeout(CHECK_TIMEOUT_MS);
    const { prefix } = this.#address;
    await this.#connection.send({ method: 'GET', query: { prefix, 'max-keys': '1' }, once });
    if (this.#writeFault === undefined) return;
    const key = `${prefix}check-${randomUUID()}`;
    await this.#connection.send({ method: 'PUT', key, body: Buffer.from(key), once });
    await this.#connection.send({ method: 'DELETE', key, once });
    this.#writeFault = undefined;
  }

  async #uploadParts(key: string, uploadId: string, chunks: Chunks): Promise<number> {
    const parts: string[] = [];
    let size = 0;
    for await (const body of partsOf(chunks)) {
      if (parts.length === MAX_PARTS)
        throw new GannetError('too_large', `${key} is too large for the bucket. Download it directly.`);
      const partNumber = String(parts.length + 1);
      const { etag } = await this.#connection.send({
        method: 'PUT',
        key,
        query: { partNumber, uploadId },
        body,
      });
      parts.push(`<Part><PartNumber>${partNumber}</PartNumber><ETag>${escapeUTF8(etag)}</ETag></Part>`);
      size += body.length;
    }
    const body = Buffer.from(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
    await this.#connection.send({ method: 'POST', key, query: { uploadId }, body });
    return size;
  }

  /** Several at a time. After one has failed no more are started, so that an outage is known quickly. */
  async #sendAll(calls: Call[]): Promise<void> {
    const faults: unknown[] = [];
    const sendInTurn = async (): Promise<void> => {
      for (let call = calls.pop(); call && faults.length === 0; call = calls.pop())
        await this.#connection.send(call).catch((error) => faults.push(error));
    };
    await Promise.all(Array.from({ length: MAX_CONNECTIONS / 2 }, sendInTurn));
    if (faults.length > 0) throw faults[0];
  }

  #keyOf(folder: string, name: string): string {
    return `${this.#address.prefix}${folder}/${name}`;
  }
}

/** All but the last are of one size, as some stores demand. There is always at least one. */
async function* partsOf(chunks: Chunks): AsyncIterable<Buffer> {
  let part = Buffer.allocUnsafe(PART_BYTES);
  let filled = 0;
  for await (const chunk of chunks) {
    const bytes = Buffer.from(chunk);
    for (let taken = 0; taken < bytes.length; ) {
      if (filled === PART_BYTES) {
        yield part;
        part = Buffer.allocUnsafe(PART_BYTES);
        filled = 0;
      }
      const count = bytes.copy(part, filled, taken);
      filled += count;
      taken += count;
    }
  }
  yield part.subarray(0, filled);
}
