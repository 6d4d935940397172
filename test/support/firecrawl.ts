import { Firecrawl } from '@mendable/firecrawl-js';

/** Firecrawl's own SDK, on a server of ours. Without `apiUrl` it would call the vendor's cloud. */
export function firecrawlOf({ url }: { url: string }, { key }: { key: string }) {
  if (!url.startsWith('http://127.0.0.1:')) throw new Error(`${url} is not a test server.`);
  return new Firecrawl({ apiUrl: url, apiKey: key });
}
