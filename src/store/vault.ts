import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { GannetError, systemCodeOf } from '../core/index.js';
import { diskError } from './sql/disk-error.js';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Encrypts what must be stored but not be read from the database alone. */
export class Vault {
  readonly #sealingKey: Uint8Array;
  readonly #signingKey: Uint8Array;

  constructor(secret: string) {
    const derive = (use: string): Uint8Array => new Uint8Array(hkdfSync('sha256', secret, 'gannet', use, 32));
    this.#sealingKey = derive('seal');
    this.#signingKey = derive('sign');
  }

  seal(value: unknown): Uint8Array {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#sealingKey, nonce);
    return Buffer.concat([nonce, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()]);
  }

  unseal<T>(sealed: Uint8Array): T {
    try {
      const decipher = createDecipheriv(CIPHER, this.#sealingKey, sealed.subarray(0, NONCE_BYTES));
      decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
      const text = Buffer.concat([
        decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)),
        decipher.final(),
      ]);
      return JSON.parse(text.toString());
    } catch (error) {
      const message =
        'The job was stored under another secret. Set GANNET_SECRET as it was then, or start a new job.';
      throw new GannetError('storage_failed', message, { retryable: false, cause: error });
    }
  }

  opens(sealed: Uint8Array): boolean {
    try {
      this.unseal(sealed);
      return true;
    } catch {
      return false;
    }
  }

  /** A digest that cannot be used to guess a password that went into it. */
  fingerprint(text: string): string {
    return createHmac('sha256', this.#signingKey).update(text).digest('base64url');
  }
}

/** Reads the secret kept at `path`, and makes it the first time. */
export function keptSecret(path: string): string {
  try {
    if (!existsSync(path)) createSecret(path);
    const secret = readFileSync(path, 'utf8').trim();
    if (secret) return secret;
  } catch (error) {
    throw diskError(error, path);
  }
  throw new GannetError(
    'storage_failed',
    `${path} is empty. Restore it, or delete it to have a new one made.`,
  );
}

/** The file appears whole or not at all, and of two processes that start together only one makes it. */
function createSecret(path: string): void {
  const draft = `${path}.${randomBytes(6).toString('hex')}`;
  const secret = `${randomBytes(32).toString('base64url')}\n`;
  try {
    writeFileSync(draft, secret, { mode: 0o600, flush: true });
    linkSync(draft, path);
  } catch (error) {
    const code = systemCodeOf(error);
    const lacksHardLinks = code === 'EPERM' || code === 'ENOTSUP';
    if (lacksHardLinks) writeFileSync(path, secret, { mode: 0o600, flag: 'wx', flush: true });
    else if (code !== 'EEXIST') throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}
