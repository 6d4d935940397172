import { randomBytes } from 'node:crypto';
import { GannetError, invalidInput, parseInput } from '../core/index.js';
import type { Caller, JobHost } from '../jobs/index.js';
import type { ApiKey, Client, Consumption, DailyUsage, Quota, Store } from '../store/index.js';
import type { Scope } from '../store/schema.js';
import {
  DEFAULT_CLIENT_LIMITS,
  DEFAULT_RATE_LIMIT,
  MAX_LISTED,
  MIN_KEY_LENGTH,
  TICKET_LIFE_MS,
} from './limits.js';
import type { ClientLimitsRequest, KeyRequest, UsageFilter } from './schema.js';

const ADMIN_CLIENT = 'admin';
const OPERATOR_KEY_NAME = 'GANNET_API_KEY';

/** A key as it is shown once, when it is made. */
export type IssuedKey = ApiKey & { key: string };

export type RateLimit = { limit: number; remaining: number; resetInMs: number; isExceeded: boolean };

/** Who has shown a key, and how the key stands against its rate limit. */
export type Credential = { caller: Caller; key: ApiKey; rate: RateLimit };

export type UsageReport = { client: string; from: string; to: string } & Consumption & {
    quota: Quota;
    days: DailyUsage[];
  };

type Ticket<Errand> = { keyId: string; expiresAt: string; errand: Errand };

const callerOf = ({ client, scopes }: ApiKey): Caller => ({ client, isAdmin: scopes.includes('admin') });

const newSecret = (): string => `gnt_${randomBytes(24).toString('base64url')}`;

type Listing = { after?: string; limit?: number };

const schemas = (): Promise<typeof import('./schema.js')> => import('./schema.js');

/** A server's clients, their keys and what they have used. */
export class Access {
  constructor(private readonly host: JobHost) {}

  async createKey(request: KeyRequest): Promise<IssuedKey> {
    const checked = parseInput((await schemas()).keyRequestSchema, request, 'key');
    const key = newSecret();
    const { clients, keys } = await this.#store();
    await clients.put(checked.client, DEFAULT_CLIENT_LIMITS);
    return { ...(await keys.add(key, { ...checked, scopes: [...new Set(checked.scopes)] })), key };
  }

  /**
   * Sees to it that somebody can administer the server. A `chosen` key becomes an admin's, in place of the one
   * chosen before. Without one, a key is made if no admin has any, and returned.
   */
  async ensureAdminKey(chosen?: string): Promise<IssuedKey | undefined> {
    const scopes: Scope[] = ['read', 'submit', 'admin'];
    const admin = { client: ADMIN_CLIENT, scopes, rateLimit: DEFAULT_RATE_LIMIT };
    const { clients, keys } = await this.#store();
    if (chosen === undefined) {
      if (await keys.hasAdmin()) return undefined;
      await clients.put(ADMIN_CLIENT, DEFAULT_CLIENT_LIMITS);
      const key = newSecret();
      const added = await keys.addFirstAdmin(key, admin);
      return added && { ...added, key };
    }
    if (chosen.length < MIN_KEY_LENGTH || /[^!-~]/.test(chosen)) {
      const message = `give at least ${MIN_KEY_LENGTH} random ASCII characters with no space, or unset it to have a key made.`;
      throw invalidInput(OPERATOR_KEY_NAME, [{ path: '', message }]);
    }
    await clients.put(ADMIN_CLIENT, DEFAULT_CLIENT_LIMITS);
    const { id, revokedAt } = await keys.add(chosen, { ...admin, name: OPERATOR_KEY_NAME });
    if (revokedAt) {
      const message = `this key was revoked at ${revokedAt}. Choose a new one, or unset it.`;
      throw invalidInput(OPERATOR_KEY_NAME, [{ path: '', message }]);
    }
    for (const key of await this.keys({ client: ADMIN_CLIENT }))
      if (key.name === OPERATOR_KEY_NAME && key.id !== id) await keys.revoke(key.id);
    return undefined;
  }

  /** Counts a request against the key's rate limit. Follow it with `authorize`. */
  async identify(secret: string): Promise<Credential> {
    const use = await (await this.#store()).keys.use(secret);
    if (!use)
      throw new GannetError('unauthorized', 'The key is unknown or revoked. Ask the operator for a new one.');
    const { key, requests, resetInMs } = use;
    const limit = key.rateLimit;
    return {
      caller: callerOf(key),
      key,
      rate: { limit, remaining: Math.max(0, limit - requests), resetInMs, isExceeded: requests > limit },
    };
  }

  /** Stands in for the key, for one `errand` and a short while, where a request can carry no header. */
  async issueTicket(key: ApiKey, errand: object): Promise<{ ticket: string; expiresAt: string }> {
    const expiresAt = new Date(Date.now() + TICKET_LIFE_MS).toISOString();
    const sealed = (await this.#store()).vault.seal({
      keyId: key.id,
      expiresAt,
      errand,
    } satisfies Ticket<object>);
    return { ticket: Buffer.from(sealed).toString('base64url'), expiresAt };
  }

  async redeemTicket<Errand>(ticket: string): Promise<{ caller: Caller; errand: Errand }> {
    const { vault, keys } = await this.#store();
    const refusal = (cause?: unknown): GannetError =>
      new GannetError('unauthorized', 'The link has expired, or its key was revoked. Ask for a new one.', {
        cause,
      });
    let opened: Ticket<Errand>;
    try {
      opened = vault.unseal(Buffer.from(ticket, 'base64url'));
    } catch (error) {
      throw refusal(error);
    }
    const key = Date.parse(opened.expiresAt) > Date.now() ? await keys.get(opened.keyId) : undefined;
    if (!key || key.revokedAt) throw refusal();
    return { caller: callerOf(key), errand: opened.errand };
  }

  async key(id: string): Promise<ApiKey> {
    return (await this.#store()).keys.get(id);
  }

  /** Oldest first, revoked ones included. */
  async keys(filter: Listing & { client?: string } = {}): Promise<ApiKey[]> {
    return (await this.#store()).keys.list({ limit: MAX_LISTED, ...filter });
  }

  async revokeKey(id: string): Promise<ApiKey> {
    return (await this.#store()).keys.revoke(id);
  }

  async client(id: string): Promise<Client> {
    return (await this.#store()).clients.get(id);
  }

  async clients(filter: Listing = {}): Promise<Client[]> {
    return (await this.#store()).clients.list({ limit: MAX_LISTED, ...filter });
  }

  /** Changes the limits that are given, and keeps the others. */
  async limitClient(id: string, limits: ClientLimitsRequest): Promise<Client> {
    const changes = parseInput((await schemas()).clientLimitsSchema, limits, 'limits');
    const { clients } = await this.#store();
    return clients.put((await clients.get(id)).id, {}, changes);
  }

  async usage(caller: Caller, filter: UsageFilter = {}): Promise<UsageReport> {
    const { client = caller.client, ...days } = parseInput(
      (await schemas()).usageFilterSchema,
      filter,
      'usage filter',
    );
    if (client !== caller.client && !caller.isAdmin)
      throw new GannetError(
        'forbidden',
        "Only an admin key sees another client's usage. Leave out `client`.",
      );
    const { clients } = await this.#store();
    const { quota } = await clients.get(client);
    return { client, ...(await clients.usage({ client, ...days })), quota };
  }

  /** All that each client has ever used. */
  async totals(): Promise<({ client: string } & Consumption)[]> {
    return (await this.#store()).clients.totals();
  }

  async #store(): Promise<Store> {
    return (await this.host.open()).engine.context.store;
  }
}

/** Throws unless the key is within its rate limit and has the scope. Without a scope, any key will do. */
export function authorize({ key, caller, rate }: Credential, scope?: Scope): void {
  if (rate.isExceeded) {
    const message = `The key has made its ${rate.limit} requests for this minute. Try again in ${Math.ceil(rate.resetInMs / 1000)} s.`;
    throw new GannetError('rate_limited', message, { details: { retryAfterMs: rate.resetInMs } });
  }
  if (scope === undefined || caller.isAdmin || key.scopes.includes(scope)) return;
  throw new GannetError(
    'forbidden',
    `This needs the scope "${scope}", and the key has only ${key.scopes.join(' and ')}. Use another key.`,
  );
}
