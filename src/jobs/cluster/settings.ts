// The settings that choose where jobs are kept and who hands them out.
import { invalidInput, setting } from '../../core/index.js';
import type { StoreOptions } from '../../store/index.js';
import type { BrokerAddress } from './broker.js';

/** In each pair, the least and the most that may be given. */
const RANGES = {
  GANNET_LEASE_MS: [2000, 600_000],
  GANNET_DATABASE_POOL: [2, 1000],
  GANNET_CONNECT_WAIT_MS: [0, 86_400_000],
} as const;

export function rangedSetting(name: keyof typeof RANGES): number | undefined {
  const given = setting(name);
  if (given === undefined) return undefined;
  const [least, most] = RANGES[name];
  if (/^\d+$/.test(given) && Number(given) >= least && Number(given) <= most) return Number(given);
  throw refusal(name, `give a whole number from ${least} to ${most}.`);
}

/** Undefined for a data folder. No message repeats a URL, which may hold a password. */
export function brokerAddressOf(
  store: StoreOptions,
  redisUrl: string | undefined,
): BrokerAddress | undefined {
  if (!('databaseUrl' in store)) {
    if (redisUrl === undefined) return undefined;
    throw refusal(
      'GANNET_REDIS_URL',
      'Redis holds only the queue, so set GANNET_DATABASE_URL too, or unset this.',
    );
  }
  const { databaseUrl } = store;
  if (!/^postgres(?:ql)?:\/\//i.test(databaseUrl))
    throw refusal('GANNET_DATABASE_URL', 'give a URL such as postgres://USER:PASSWORD@HOST:5432/DATABASE.');
  if (redisUrl !== undefined && !isRedisUrl(redisUrl))
    throw refusal(
      'GANNET_REDIS_URL',
      'give a URL such as redis://:PASSWORD@HOST:6379/0, or rediss:// for TLS. Percent-encode any / # ? @ or % in the password.',
    );
  return { databaseUrl, redisUrl };
}

function isRedisUrl(text: string): boolean {
  const isWellEncoded = !/%(?![\da-f]{2})/i.test(text);
  return /^rediss?:\/\/[^/?#]+(?:\/\d*)?(?:\?.*)?$/.test(text) && URL.canParse(text) && isWellEncoded;
}

const refusal = (name: string, message: string): Error => invalidInput(name, [{ path: '', message }]);
