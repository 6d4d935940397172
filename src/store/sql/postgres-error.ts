import pg from 'pg';
import { GannetError, messageOf, systemCodeOf } from '../../core/index.js';

type Remedy = [sqlState: RegExp, remedy: string, retryable: boolean];

const UNREACHABLE = 'Check that it runs, and the address in GANNET_DATABASE_URL.';

/** What the driver says of a missing password, or of TLS that the two sides do not agree on. */
const LASTING_FAULT = /SASL|SSL|certificate/;

const REMEDIES: Remedy[] = [
  [/^28/, 'Check the user and password in GANNET_DATABASE_URL.', false],
  [/^3D/, 'Create the database, or correct its name in GANNET_DATABASE_URL.', false],
  [/^42501/, 'Make the user in GANNET_DATABASE_URL the owner of the database.', false],
  [/^53300/, 'Raise its max_connections, or lower GANNET_DATABASE_POOL.', true],
  [/^53/, 'Give it more disk or memory. All that was saved is kept.', true],
  [/^25006/, 'Point GANNET_DATABASE_URL at the primary, not at a replica.', true],
  [/^(40|25P03)/, 'Try again.', true],
  [/^(08|57)/, UNREACHABLE, true],
];

/** Explains a fault of the server or of the way to it. An error in a statement comes back as it is. */
export function postgresError(error: unknown): unknown {
  const code = systemCodeOf(error) ?? '';
  // Such an error may hold the URL, and so the password.
  if (code === 'ERR_INVALID_URL' || error instanceof URIError) {
    const message =
      'GANNET_DATABASE_URL is not a valid URL. Percent-encode any / # ? @ or % in its password.';
    return new GannetError('invalid_request', message);
  }
  if (error instanceof TypeError) return error;
  const [, remedy, retryable] =
    error instanceof pg.DatabaseError
      ? (REMEDIES.find(([sqlState]) => sqlState.test(code)) ?? [])
      : [code, UNREACHABLE, !LASTING_FAULT.test(messageOf(error))];
  if (!remedy) return error;
  const message = `Cannot use PostgreSQL: ${messageOf(error) || code}. ${remedy}`;
  return new GannetError('storage_failed', message, { retryable });
}
