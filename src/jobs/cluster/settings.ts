// The settings that choose where jobs are kept and who hands them out.
import { invalidSetting } from '../../core/index.js';
import type { StoreOptions } from '../../store/index.js';
import type { BrokerAddress } from './broker.js';

/** Undefined for a data folder. No message repeats a URL, which may hold a password. */
export function brokerAddressOf(
  store: StoreOptions,
  redisUrl: string | undefined,
): BrokerAddress | undefined {
  if (!('databaseUrl' in store)) {
    if (redisUrl === undefined) return undefined;
    throw invalidSetting(
      'GANNET_REDIS_URL',
      'Redis holds only the queue, so set GANNET_DATABASE_URL too, or unset this.',
    );
  }
  const { databaseUrl } = store;
  if (!/^postgres(?:ql)?:\/\//i.test(databaseUrl))
    throw invalidSetting(
      'GANNET_DATABASE_URL',
      'give a URL such as postgres://USER:PASSWORD@HOST:5432/DATABASE.',
    );
  if (redisUrl !== undefined && !isRedisUrl(redisUrl))
    throw invalidSetting(
      'GANNET_REDIS_URL',
      'give a URL such as redis://:PASSWORD@HOST:6379/0, or rediss:// for TLS. Percent-encode any / # ? @ or % in the password.',
    );
  return { databaseUrl, redisUrl };
}

function isRedisUrl(text: string): boolean {
  const isWellEncoded = !/%(?![\da-f]{2})/i.test(text);
  return /^rediss?:\/\/[^/?#]+(?:\/\d*)?(?:\?.*)?$/.test(text) && URL.canParse(text) && isWellEncoded;
}
