import { GannetError, messageOf, systemCodeOf } from '../core/index.js';
import { MAX_HEADER_BYTES } from './limits.js';
import type { Endpoint } from './url.js';

const TLS_FAULT = /CERT|^ERR_(?:TLS|SSL)_|^UNABLE_TO_|^EPROTO$/;

/** Turns what Node or undici threw while talking to `endpoint` into a typed error. */
export function networkError(error: unknown, { host, port }: Endpoint): GannetError {
  if (error instanceof GannetError) return error;
  const code = systemCodeOf(error) ?? '';
  const extras = { cause: error };
  const reason = messageOf(error).split('\n')[0] || code;

  if (code === 'ENOTFOUND' || code.startsWith('EAI_')) {
    const message = `The name ${host} could not be resolved. Check its spelling, and that this machine is online.`;
    return new GannetError('dns_failed', message, { ...extras, retryable: code === 'EAI_AGAIN' });
  }
  if (TLS_FAULT.test(code)) {
    const remedy = code.startsWith('ERR_SSL_')
      ? 'If the site has no TLS, use http://.'
      : 'If you trust its certificate authority, name it in NODE_EXTRA_CA_CERTS.';
    return new GannetError(
      'tls_failed',
      `No secure connection to ${host} could be made (${code}). ${remedy}`,
      extras,
    );
  }
  if (code === 'UND_ERR_HEADERS_OVERFLOW') {
    const message = `The headers that ${host} sent are over the limit of ${MAX_HEADER_BYTES / 1024} KiB. Ask its owner to send fewer.`;
    return new GannetError('too_large', message, extras);
  }
  if (code === 'ECONNREFUSED') {
    const message = `${host} refused the connection on port ${port}. Check the address, and that the server is running.`;
    return new GannetError('connection_failed', message, extras);
  }
  return new GannetError(
    'connection_failed',
    `The connection to ${host} failed (${reason}). Try again later.`,
    extras,
  );
}
