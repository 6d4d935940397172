import type { FetchCache, Fetched } from '../../scrape/index.js';
import type { Store } from '../../store/index.js';
import { pack, unpack } from './packing.js';

export function fetchCacheOf(store: Store, client: string): FetchCache {
  return {
    get: async (key) => {
      const entry = await store.cache.get(client, key);
      return entry && unpack<Fetched>(entry);
    },
    set: async (key, fetched) => store.cache.set(client, key, await pack(fetched)),
    answers: {
      get: async (key) => {
        const entry = await store.cache.get(client, `answer ${key}`);
        return entry && Buffer.from(entry).toString();
      },
      set: (key, answer) => store.cache.set(client, `answer ${key}`, Buffer.from(answer)),
    },
  };
}
