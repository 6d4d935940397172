import { type ApiKey, type Client, GannetClient, GannetClientError } from 'gannet-scraper/client';
import { createContext, use } from 'react';
import { stored } from './stored.js';

export type Session = {
  gannet: GannetClient;
  key: ApiKey;
  client: Client;
  /** Whether the key has this scope. An admin key has all. */
  can: (scope: ApiKey['scopes'][number]) => boolean;
};

export const savedKey = stored('gannet.key');

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('useSession works only inside a view.');
  return session;
}

export function useGannet(): GannetClient {
  return useSession().gannet;
}

/** Rejects unless the server knows the key. */
export async function openSession(apiKey: string): Promise<Session> {
  if (!/^[!-~]+$/.test(apiKey)) throw new GannetClientError('unauthorized', 'That is not a key.');
  const gannet = new GannetClient({ url: location.origin, apiKey, retries: 1 });
  const { key, client } = await gannet.me();
  return { gannet, key, client, can: (scope) => key.scopes.includes(scope) || key.scopes.includes('admin') };
}

/** The key of a sign-in link, which is wiped from the address and so from the tab's history. */
export function takeLinkedKey(): string | null {
  const key = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('key');
  if (key !== null) history.replaceState(null, '', location.pathname + location.search);
  return key;
}

export function isUnauthorized(error: unknown): boolean {
  return error instanceof GannetClientError && error.code === 'unauthorized';
}
