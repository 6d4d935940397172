import { type ErrorCode, GannetError } from '../../core/index.js';
import { fingerprintOf, nameOf, type ProxyAddress } from './address.js';

/** `dead` is the proxy's fault for certain. `suspect` may be the site's, until another proxy does better. */
export type Blame = 'dead' | 'suspect';

export class ProxyFault extends GannetError {
  readonly fingerprint: string;

  constructor(
    proxy: ProxyAddress,
    readonly blame: Blame,
    whatItDid: string,
    { code = 'proxy_unavailable', retryable }: { code?: ErrorCode; retryable?: boolean } = {},
  ) {
    super(code, `The proxy ${nameOf(proxy)} ${whatItDid}`, { retryable });
    this.fingerprint = fingerprintOf(proxy);
  }
}

export function loginRefused(proxy: ProxyAddress): ProxyFault {
  const what =
    proxy.username === undefined
      ? 'asks for a user name and password. Add them, as in user:password@host:port.'
      : 'refused the user name and password. Check them.';
  return new ProxyFault(proxy, 'dead', what, { retryable: false });
}

export function silent(proxy: ProxyAddress, waitedMs: number): ProxyFault {
  return new ProxyFault(
    proxy,
    'suspect',
    `brought no answer within ${Math.round(waitedMs)} ms. Try another.`,
  );
}

/** A failure that a proxy makes up looks like the site's own. */
export function mayBeProxysDoing(code: string | undefined, statusCode = 0): boolean {
  const isGatewayError = statusCode === 502 || statusCode === 504 || statusCode >= 590;
  return code === 'connection_failed' || code === 'tls_failed' || isGatewayError;
}
