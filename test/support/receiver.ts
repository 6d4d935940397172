// A receiver of webhooks on loopback.
import { Webhook } from 'standardwebhooks';
import { expect, vi } from 'vitest';
import { serve } from './scoped.js';
import type { Routes } from './site.js';

export const SECRET = `whsec_${Buffer.from('a secret that only tests use').toString('base64')}`;

/** Waits for a condition, however busy the machine is. */
export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 20_000, interval: 25 });

export async function serveReceiver(routes: Routes = {}) {
  const site = await serve({ '*': { status: 204 }, ...routes });
  /** Throws unless each is signed with `secret`. */
  const events = (secret = SECRET) =>
    site.requests.map(({ body, headers }) => {
      new Webhook(secret).verify(body.toString(), headers as Record<string, string>);
      return JSON.parse(body.toString());
    });
  return {
    ...site,
    webhook: { url: site.url('/hook'), secret: SECRET },
    events,
    async received(count: number, secret = SECRET) {
      await eventually(() => expect(site.requests.length).toBeGreaterThanOrEqual(count));
      return events(secret);
    },
  };
}
