import { GannetClient } from '../../src/client/index.js';

export const ADMIN_KEY = 'test-admin-key';

/** Calls a server with one key, or with none. */
export function tenant(url: string, key?: string) {
  /** `body` is the answer's JSON, or else its text. */
  async function call(method: string, path: string, body?: unknown, more: Record<string, string> = {}) {
    const response = await fetch(url + path, {
      method,
      headers: { ...(key && { 'x-api-key': key }), 'content-type': 'application/json', ...more },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const { status, headers } = response;
    const text = await response.text();
    return {
      status,
      headers,
      body: headers.get('content-type')?.includes('/json') ? JSON.parse(text) : text,
    };
  }
  return {
    key: key ?? '',
    call,
    get: (path: string, headers?: Record<string, string>) => call('GET', path, undefined, headers),
    post: (path: string, body?: unknown, headers?: Record<string, string>) =>
      call('POST', path, body, headers),
    delete: (path: string) => call('DELETE', path),
    get client() {
      return new GannetClient({ url, apiKey: key ?? '', retries: 0 });
    },
  };
}
