import { type Command, InvalidArgumentError } from 'commander';
import { GannetError } from '../../core/index.js';
import type { AccessSettings, Identity, Rotation } from '../../net/schema.js';
import { type FilterValues, filterOption, proxiesOption, rotation } from './proxy.js';
import { addSessionFlags, type SessionFlags, sessionOptionsOf } from './session.js';
import { given, repeated } from './values.js';

export type AccessFlags = Identity &
  SessionFlags & {
    header?: string[];
    proxy?: string;
    proxies?: string;
    proxyFilter?: FilterValues;
    proxyRotation?: Rotation;
    anyProxy?: boolean;
  };

/** The flags of every command that visits a site. */
export function addAccessFlags(command: Command): Command {
  return addSessionFlags(command.optionsGroup('Access:'))
    .option('--header <name: value>', 'a request header; may be repeated', repeated)
    .option('--proxy <url>', 'an http, https, socks4 or socks5 proxy; or "pool" for one of GANNET_PROXIES')
    .addOption(proxiesOption())
    .addOption(filterOption('--proxy-filter'))
    .option('--any-proxy', 'if no proxy passes the filter, take any')
    .option('--proxy-rotation <when>', 'request (default), health, a count, or a time such as 90s', rotation)
    .optionsGroup('Identity:')
    .option('--device <kind>', 'desktop (default) or mobile')
    .option('--user-agent <text>', 'or "browser" for an ordinary browser\'s (default: one that names Gannet)')
    .option('--viewport <WxH>', 'the size of the window, such as 1920x1080', viewport)
    .option('--locale <tag>', 'such as de-DE')
    .option('--timezone <name>', 'such as Europe/Berlin')
    .option('--location <lat,lon>', 'such as 52.52,13.40', location)
    .optionsGroup('Options:');
}

export async function accessOptionsOf(flags: AccessFlags): Promise<AccessSettings> {
  const { device, userAgent, viewport, locale, timezone, location } = flags;
  const identity = given({ device, userAgent, viewport, locale, timezone, location });
  return given({
    headers: flags.header && Object.fromEntries(flags.header.map(parseHeader)),
    ...(await sessionOptionsOf(flags)),
    proxy: proxyOf(flags),
    identity: Object.keys(identity).length > 0 ? identity : undefined,
  });
}

function proxyOf({
  proxy,
  proxies,
  proxyFilter,
  proxyRotation,
  anyProxy,
}: AccessFlags): AccessSettings['proxy'] {
  const wantsPool = (proxies ?? proxyFilter ?? proxyRotation ?? anyProxy) !== undefined;
  if (proxy === 'pool' || (wantsPool && proxy === undefined))
    return given({ ...proxyFilter, rotation: proxyRotation, allowAny: anyProxy });
  if (!wantsPool) return proxy;
  throw new GannetError(
    'invalid_request',
    '--proxy names one proxy, so the flags of a pool cannot apply. Use one or the other.',
  );
}

function parseHeader(line: string): [name: string, value: string] {
  const colon = line.indexOf(':');
  if (colon < 1)
    throw new GannetError(
      'invalid_request',
      'A header needs a name and a colon, as in --header "Accept-Language: de".',
    );
  return [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
}

function viewport(text: string): Identity['viewport'] {
  const [, width, height] = /^(\d+)\s*[x×,]\s*(\d+)$/i.exec(text.trim()) ?? [];
  if (!height) throw new InvalidArgumentError('Give a width and a height, as in 1920x1080.');
  return { width: Number(width), height: Number(height) };
}

function location(text: string): Identity['location'] {
  const [, latitude, longitude] = /^(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)$/.exec(text.trim()) ?? [];
  if (!longitude) throw new InvalidArgumentError('Give a latitude and a longitude, as in 52.52,13.40.');
  return { latitude: Number(latitude), longitude: Number(longitude) };
}
