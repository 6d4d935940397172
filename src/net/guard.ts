import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { GannetError } from '../core/index.js';
import { isPublicAddress, rangeMatcher } from './address-ranges.js';
import { networkError } from './network-error.js';
import type { Endpoint } from './url.js';

type Allowance = (endpoint: Endpoint, address: string) => boolean;

const LOCALHOST = /(?:^|\.)localhost\.?$/;
const PRIVATE_NAME = /^[^.]*$|\.(?:localhost|localdomain|local|internal|lan|home\.arpa)$/;

const LOOPBACK: LookupAddress[] = [
  { address: '127.0.0.1', family: 4 },
  { address: '::1', family: 6 },
];

/** Decides which addresses may be dialled: public ones, and the private ones that it was told to allow. */
export class AddressGuard {
  /** Allows every address. */
  static readonly open = new AddressGuard(['0.0.0.0/0', '::/0']);

  /** Equal for guards that allow the same. */
  readonly key: string;
  readonly #allowances: Allowance[];

  /** Each entry of `allowHosts` is a `host`, a `host:port` or a CIDR range. */
  constructor(allowHosts: readonly string[] = []) {
    this.key = allowHosts.join();
    this.#allowances = allowHosts.map(parseAllowance);
  }

  allows(endpoint: Endpoint, address: string): boolean {
    return this.#allowances.some((allows) => allows(endpoint, address)) || isPublicAddress(address);
  }

  /** The addresses to dial. Dialling these, and not the name, leaves DNS no second chance to answer otherwise. */
  async resolve(endpoint: Endpoint): Promise<LookupAddress[]> {
    const addresses = await addressesOf(endpoint);
    const allowed = addresses.filter(({ address }) => this.allows(endpoint, address));
    if (allowed.length > 0) return allowed;
    throw refusal(endpoint);
  }

  /** For a host that a proxy will resolve: refuses one that is private on its face, and looks nothing up. */
  checkUnresolved(endpoint: Endpoint): void {
    if (this === AddressGuard.open || !looksPrivate(endpoint)) return;
    const address = isIP(endpoint.host)
      ? endpoint.host
      : LOCALHOST.test(endpoint.host)
        ? '127.0.0.1'
        : '0.0.0.0';
    if (!this.allows(endpoint, address)) throw refusal(endpoint);
  }
}

/** Whether a host is a private address, or a name that only a private network can have. */
export function looksPrivate({ host }: Endpoint): boolean {
  return isIP(host) ? !isPublicAddress(host) : PRIVATE_NAME.test(host.replace(/\.$/, ''));
}

function refusal({ host, port }: Endpoint): GannetError {
  const name = isIP(host) === 6 ? `[${host}]` : host;
  return new GannetError(
    'address_refused',
    `${name} is a private or reserved address. To allow it, add ${name}:${port} to GANNET_ALLOW_HOSTS.`,
  );
}

/** Whether a host is on this machine or a private network, and nowhere else. */
export async function isPrivateHost(endpoint: Endpoint): Promise<boolean> {
  return (await addressesOf(endpoint)).every(({ address }) => !isPublicAddress(address));
}

async function addressesOf(endpoint: Endpoint): Promise<LookupAddress[]> {
  // Browsers answer for these names themselves, while some systems' resolvers do not know them.
  if (LOCALHOST.test(endpoint.host)) return LOOPBACK;
  try {
    return await lookup(endpoint.host, { all: true });
  } catch (error) {
    throw networkError(error, endpoint);
  }
}

function parseAllowance(entry: string): Allowance {
  const text = entry.trim().toLowerCase();
  const [, bracketed, named, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(text) ?? [];
  const host = bracketed ?? named ?? text;
  const inRange = rangeMatcher(host);
  if (!inRange && !/^[\w.-]+$/.test(host)) {
    const forms = 'a host, a host:port or a CIDR range such as 10.0.0.0/8';
    throw new GannetError('invalid_request', `"${entry}" in GANNET_ALLOW_HOSTS should be ${forms}.`);
  }
  return (endpoint, address) =>
    (port === undefined || Number(port) === endpoint.port) &&
    (inRange ? inRange(address) : endpoint.host === host);
}
