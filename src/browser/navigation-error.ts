import { GannetError } from '../core/index.js';
import { MAX_REDIRECTS } from '../net/index.js';

/** Turns Chromium's name for a failed navigation into the error that the HTTP client would give. */
export function navigationError(text: string, url: URL): GannetError {
  const code = /ERR_[A-Z\d_]+/.exec(text)?.[0] ?? text;
  const host = url.hostname;
  if (code === 'ERR_TOO_MANY_REDIRECTS') return redirectLoopError(url);
  if (/^ERR_(?:CERT|SSL|BAD_SSL)/.test(code)) {
    const remedy = code.startsWith('ERR_CERT')
      ? "If you trust its certificate authority, add it to the browser's certificate store."
      : 'If the site has no TLS, use http://.';
    return new GannetError(
      'tls_failed',
      `No secure connection to ${host} could be made (${code}). ${remedy}`,
    );
  }
  if (/^ERR_NAME_/.test(code)) {
    return new GannetError('dns_failed', `The name ${host} could not be resolved. Check its spelling.`);
  }
  if (code === 'ERR_UNSAFE_PORT') {
    return new GannetError('address_refused', `Browsers refuse port ${url.port}. Use the http engine.`);
  }
  if (/ABORTED|REDIRECT|UNKNOWN_URL_SCHEME|INVALID_RESPONSE|RESPONSE_HEADERS/.test(code)) {
    return new GannetError('http_error', `${host} gave an answer that a browser cannot follow (${code}).`);
  }
  return new GannetError('connection_failed', `The connection to ${host} failed (${code}). Try again later.`);
}

export function redirectLoopError(url: URL): GannetError {
  const message = `Gave up after ${MAX_REDIRECTS} redirects, the last to ${url}. The site is looping; it may need a login or cookies.`;
  return new GannetError('too_many_redirects', message);
}
