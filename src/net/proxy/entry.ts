import { findColumn, GannetError } from '../../core/index.js';
import {
  checkProxy,
  fingerprintOf,
  type Protocol,
  type ProxyAddress,
  parseProxy,
  protocolOf,
} from './address.js';

/** What a list says about a proxy, beside where it is. */
export type ProxyFacts = {
  country?: string;
  city?: string;
  region?: string;
  asn?: string;
  isp?: string;
  anonymityLevel?: string;
  latency?: number;
  upTime?: number;
  speed?: number;
};

/** One proxy of a pool. It is spoken to by the first of its `protocols`, unless a filter asks for another. */
export type ProxyEntry = { id: string; address: ProxyAddress; protocols: Protocol[]; facts: ProxyFacts };

/** Lists say "https" of a plain proxy that can tunnel, so that is the last choice where there are several. */
const PREFERENCE: Protocol[] = ['http', 'socks5', 'socks4', 'https'];

/** What lists call each field. Letter case, spaces and underscores do not count. */
const NAMES = {
  host: ['ip', 'host', 'hostname', 'ip address', 'proxy address', 'address', 'server', 'proxy', 'url'],
  port: ['port'],
  protocols: ['protocols', 'protocol', 'scheme', 'type'],
  username: ['username', 'user', 'login'],
  password: ['password', 'pass'],
  country: ['country code', 'country'],
  city: ['city', 'city name'],
  region: ['region', 'state'],
  asn: ['asn'],
  isp: ['isp'],
  anonymityLevel: ['anonymity level', 'anonymity'],
  latency: ['latency', 'latency ms'],
  upTime: ['uptime'],
  speed: ['speed'],
};

export function namesHost(cell: string): boolean {
  return findColumn(NAMES.host, cell) !== undefined;
}

/** Throws for an item that is no proxy. `assumed` is the protocol of one that names none. */
export function entryOf(item: string | Record<string, unknown>, assumed: Protocol = 'http'): ProxyEntry {
  const record = typeof item === 'string' ? { host: item } : item;
  const keys = Object.keys(record);
  const text = (field: keyof typeof NAMES): string | undefined =>
    NAMES[field].map((name) => String(record[findColumn(keys, name) ?? ''] ?? '').trim()).find(Boolean);
  const number = (field: keyof typeof NAMES): number | undefined =>
    numberOf(text(field)?.normalize('NFKC'), field);

  const [host, port] = [text('host'), text('port')];
  if (!host) throw new GannetError('invalid_request', 'it has no "ip" or "host".');
  const listed = text('protocols')?.match(/\w+/g)?.map(protocolOf) ?? [];
  const protocols = PREFERENCE.filter((protocol) => listed.includes(protocol));
  const protocol = protocols[0] ?? assumed;
  const isBareHost = port !== undefined && !/[/@]|^(?:[^:]*|\[.*\]):\d+$/.test(host);
  const place = isBareHost ? { protocol, host, port: Number(port) } : parseProxy(host, protocol);
  const login = { username: text('username'), password: text('password') };
  const address = checkProxy({ ...place, ...((login.username || login.password) && login) });
  return {
    id: fingerprintOf(address).slice(0, 12),
    address,
    protocols: [...new Set([address.protocol, ...protocols])],
    facts: {
      country: text('country'),
      city: text('city'),
      region: text('region'),
      asn: text('asn'),
      isp: text('isp'),
      anonymityLevel: text('anonymityLevel'),
      latency: number('latency'),
      upTime: number('upTime'),
      speed: number('speed'),
    },
  };
}

/** Takes "7.4", "7,4 ms" and "99%". A word or dash, as in "n/a", says that the figure is unknown. */
function numberOf(text: string | undefined, field: string): number | undefined {
  if (text === undefined || !/\d/.test(text)) return undefined;
  const figure = text.replace(/\s*(?:ms|%)$/i, '').replace(/(?<=\d)[, ](?=\d{3}(?:\D|$))/g, '');
  const number = Number(figure.replace(',', '.'));
  if (Number.isNaN(number)) throw new GannetError('invalid_request', `its ${field} is not a number.`);
  return number;
}
