import type { JarState } from '../cookies/state.js';
import type { LockStore } from '../lock.js';
import type { AccessSettings } from '../schema.js';

export type SessionKey = { client: string; name: string };

/** The flow that signs in again. */
export type Renewal = { flow: Record<string, unknown>; variables?: Record<string, unknown> };

/** All that is kept of a session. Times are in milliseconds since 1970. */
export type SessionRecord = JarState & {
  createdAt: number;
  /** The options `identity` and `proxy`, as they were last given with it. */
  identity?: AccessSettings['identity'];
  proxy?: AccessSettings['proxy'];
  /** The domains where it was signed in. A sign-in wall elsewhere says nothing about it. */
  sites: string[];
  signedInAt?: number;
  /** When a site first asked it to sign in again. */
  expiredAt?: number;
  /** Matches only on the pages that a stranger sees. */
  signedOutSelector?: string;
  renew?: Renewal;
  lastRenewal?: { at: number; failure?: string };
};

/** Gives the record to write, or undefined to write nothing. It may be called again if another writer came first. */
export type SessionChange = (record: SessionRecord | undefined) => SessionRecord | undefined;

export type SessionStore = LockStore & {
  /** The time that all who share it agree on. */
  now(): number;
  get(key: SessionKey): Promise<SessionRecord | undefined>;
  /** Resolves to the record as it then stands. */
  update(key: SessionKey, change: SessionChange): Promise<SessionRecord | undefined>;
};

export function newSession(): SessionRecord {
  return { cookies: [], origins: [], sites: [], createdAt: Date.now() };
}

/** The record after a sign-in has filled it. */
export function signedIn(record: SessionRecord): SessionRecord {
  const hosts = record.origins.map(({ origin }) => new URL(origin).hostname);
  const sites = [...new Set([...record.cookies.map(({ domain }) => domain), ...hosts])].sort();
  return { ...record, sites, signedInAt: Date.now(), expiredAt: undefined };
}
