import { GannetError, parseInput } from '../core/index.js';
import type { JobHost } from '../jobs/index.js';
import { CookieJar, giveCookies, newSession, parseUrl, readCookies, signedIn } from '../net/index.js';
import type { SessionSummary, Store } from '../store/index.js';
import type { SessionRequest } from './schema.js';

/** One client's saved sessions. What goes in never comes out again, except to its own site. */
export class Sessions {
  constructor(
    private readonly host: JobHost,
    private readonly client: string,
  ) {}

  /** In the order of their names. */
  async list({ after }: { after?: string } = {}): Promise<SessionSummary[]> {
    return (await this.#store()).list(this.client, { after });
  }

  async get(name: string): Promise<SessionSummary> {
    const [session] = await (await this.#store()).list(this.client, { name });
    if (session) return session;
    throw new GannetError(
      'not_found',
      `There is no session "${name}". List the sessions to see their names.`,
    );
  }

  /** Makes a session, or changes what is given of it. `cookies` replace all that it held. */
  async put(name: string, request: SessionRequest = {}): Promise<SessionSummary> {
    const { sessionRequestSchema } = await import('./schema.js');
    const { sessionNameSchema } = await import('../net/schema.js');
    const key = { client: this.client, name: parseInput(sessionNameSchema, name, 'session name') };
    const { cookies, url, ...settings } = parseInput(sessionRequestSchema, request, 'session');
    if (settings.renew)
      (await import('../flow/index.js')).parseFlow(settings.renew.flow, settings.renew.variables ?? {});
    const state = cookies === undefined ? undefined : jarOf(cookies, url).state();
    const changes = Object.fromEntries(
      Object.entries(settings).flatMap(([field, value]) =>
        value === undefined ? [] : [[field, value ?? undefined]],
      ),
    );
    await (await this.#store()).update(key, (stored = newSession()) => {
      const record = { ...stored, ...changes, lastRenewal: undefined };
      return state ? signedIn({ ...record, ...state }) : record;
    });
    return this.get(name);
  }

  /** Gives the session as it was. */
  async delete(name: string): Promise<SessionSummary> {
    const session = await this.get(name);
    await (await this.#store()).delete({ client: this.client, name });
    return session;
  }

  async #store(): Promise<Store['sessions']> {
    return (await this.host.store()).sessions;
  }
}

function jarOf(input: unknown, url: string | undefined): CookieJar {
  if (url === undefined && readCookies(input).cookies.some(({ domain }) => domain === undefined))
    throw new GannetError(
      'invalid_request',
      'These cookies name no domain. Give the `url` of their site too.',
    );
  const jar = new CookieJar();
  giveCookies(jar, input, url === undefined ? undefined : parseUrl(url));
  if (jar.all().length > 0 || jar.origins.length > 0) return jar;
  throw new GannetError(
    'invalid_request',
    'There is no cookie that has not expired. Sign in, and export them again.',
  );
}
