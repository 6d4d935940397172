// Secrets that can be told apart, and a search for them in whatever form they may have taken.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync, constants, inflateRawSync, unzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';

const ZIP_ENTRY = 'PK\x03\x04';
const ZIP_HEADER_BYTES = 30;

/** What Base64 makes of the text, wherever in a group of three bytes it begins. */
const inBase64 = (text: string) =>
  [0, 1, 2].map((shift) =>
    Buffer.from(' '.repeat(shift) + text)
      .toString('base64')
      .slice(4, -4),
  );

function unpacked(bytes: Buffer): Buffer[] {
  const entries = [...bytes.toString('latin1').matchAll(new RegExp(ZIP_ENTRY, 'g'))].map(
    ({ index }) =>
      () => {
        const start =
          index + ZIP_HEADER_BYTES + bytes.readUInt16LE(index + 26) + bytes.readUInt16LE(index + 28);
        return inflateRawSync(bytes.subarray(start), { finishFlush: constants.Z_SYNC_FLUSH });
      },
  );
  return [() => brotliDecompressSync(bytes), () => unzipSync(bytes), ...entries].flatMap((unpack) => {
    try {
      return [unpack()];
    } catch {
      // The bytes were not packed in that way.
      return [];
    }
  });
}

function textsOf(value: unknown): string[] {
  if (Buffer.isBuffer(value)) return [value, ...unpacked(value)].map((bytes) => bytes.toString('latin1'));
  if (typeof value !== 'object' || value === null) return [String(value)];
  return Object.entries(value).flatMap(([key, member]) => [key, ...textsOf(member)]);
}

export class Canaries {
  readonly #planted = new Map<string, string>();

  get names() {
    return [...this.#planted.keys()];
  }

  /** It has only letters and digits, so it reads the same when escaped for a URL, a form, JSON or HTML. */
  plant(name: string, secret = `canary0${name.replace(/\W/g, '')}0chirps`) {
    this.#planted.set(name, secret);
    return secret;
  }

  /** The names of those that are anywhere in `value`, each with the text around it. */
  foundIn(value: unknown): Record<string, string> {
    const text = textsOf(value).join('\n');
    const found = [...this.#planted].flatMap(([name, secret]) => {
      const forms = [secret, secret.toLowerCase(), encodeURIComponent(secret), ...inBase64(secret)];
      const at = Math.max(...forms.map((form) => text.indexOf(form)));
      return at < 0 ? [] : [[name, text.slice(Math.max(0, at - 200), at + 100)]];
    });
    return Object.fromEntries(found);
  }
}

/** The database's files as they lie on disk, and its rows, whose blobs can be unpacked. */
export function contentsOf(dataDir: string) {
  const path = join(dataDir, 'gannet.db');
  const files = [readFileSync(path), readFileSync(`${path}-wal`)];
  const database = new Sqlite(path, { readonly: true });
  const tables = database.prepare("select name from sqlite_schema where type = 'table'").pluck().all();
  const rows = tables.map((table) => database.prepare(`select * from ${table}`).all());
  database.close();
  return { files, rows };
}
