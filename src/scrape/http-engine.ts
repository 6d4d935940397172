import type { Operation } from '../core/index.js';
import type { HttpClient, HttpRequest } from '../net/index.js';
import type { Fetched } from './fetched.js';

export async function fetchOverHttp(
  http: HttpClient,
  url: URL,
  request: HttpRequest,
  operation: Operation,
): Promise<Fetched> {
  const { url: finalUrl, ...response } = await http.fetch(url, request, operation);
  const contentType = response.headers['content-type'];
  return {
    ...response,
    engine: 'http',
    finalUrl: finalUrl.href,
    contentType,
    fetchedAt: new Date().toISOString(),
  };
}
