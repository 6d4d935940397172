import type { FetchFile } from '../../net/index.js';
import type { Notes } from '../../store/index.js';

const FRESH_MS = 3_600_000;
const TROUBLE_FRESH_MS = 5000;
/** More than is ever parsed. */
const MAX_BYTES_SHARED = 1_000_000;

type Copy = { statusCode: number; body: string; freshUntil: number };

/** Lets one of a job's workers fetch each robots.txt, and the others read its copy. */
export function fetchedOnce(fetch: FetchFile, notes: Notes, guardKey: string, now: () => number): FetchFile {
  return async (url, operation) => {
    const place = { topic: 'robots', key: `${guardKey} ${url}` };
    const read = async (): Promise<Awaited<ReturnType<FetchFile>> | undefined> => {
      const copy = (await notes.get<Copy>(place))?.value;
      if (!copy || copy.freshUntil <= now()) return undefined;
      return { statusCode: copy.statusCode, body: Buffer.from(copy.body, 'base64') };
    };
    const fetchForAll: () => ReturnType<FetchFile> = async () => {
      const { statusCode, body } = await fetch(url, operation);
      const freshUntil = now() + (statusCode === 429 || statusCode >= 500 ? TROUBLE_FRESH_MS : FRESH_MS);
      const text = Buffer.from(body.subarray(0, MAX_BYTES_SHARED)).toString('base64');
      await notes.put([{ ...place, value: { statusCode, body: text, freshUntil } satisfies Copy }]);
      return { statusCode, body };
    };
    return (
      (await read()) ??
      notes.exclusively(place.key, `another worker to fetch ${url}`, operation, async () => {
        return (await read()) ?? fetchForAll();
      })
    );
  };
}
