// A webhook as its owner gives it, checked and made ready to store.
import { GannetError, invalidInput, Operation } from '../../core/index.js';
import { endpointOf, type Headers, parseUrl } from '../../net/index.js';
import type { NewWebhook } from '../../store/index.js';
import { JOB_END_EVENTS, WEBHOOK_EVENTS, type WebhookEvent } from '../../store/schema.js';
import type { EngineContext } from '../engine/context.js';
import { CHECK_TIMEOUT_MS } from './limits.js';
import type { WebhookRequest } from './schema.js';

/** All that a send needs and that is stored encrypted. */
export type Receiver = { url: string; secret: string; headers?: Headers };

export type Audience = {
  client: string;
  /** The events that can happen to its subject, by what comes before their dot. By default, all. */
  families?: string[];
  defaults?: readonly WebhookEvent[];
};

/** Signs the webhooks of a client's jobs and schedules that were given no secret of their own. */
export function defaultSecretOf({ store }: EngineContext, client: string): string {
  const bytes = Buffer.from(store.vault.fingerprint(`webhook secret of ${client}`), 'base64url');
  return `whsec_${bytes.toString('base64')}`;
}

/** Throws `address_refused` at once for a receiver that the guard would never let us reach. */
export async function prepareWebhook(
  context: EngineContext,
  { url: given, secret, events, headers }: WebhookRequest,
  audience: Audience,
): Promise<NewWebhook> {
  const url = urlOf(given);
  const wanted = eventsOf(events, audience);
  await refuseIfPrivate(context, url);
  const receiver: Receiver = {
    url: url.href,
    secret: secret ?? defaultSecretOf(context, audience.client),
    headers,
  };
  const sealed = context.store.vault.seal(receiver);
  // Credentials and a query may both hold a token, so only the sealed copy has them.
  return { url: url.origin + url.pathname, events: wanted, format: 'standard', sealed };
}

function urlOf(text: string): URL {
  try {
    return parseUrl(text);
  } catch (error) {
    throw invalidInput('webhook', [{ path: 'webhook.url', message: GannetError.from(error).message }]);
  }
}

function eventsOf(
  names: string[] | undefined,
  { families, defaults = JOB_END_EVENTS }: Audience,
): WebhookEvent[] {
  if (!names) return [...defaults];
  const events = WEBHOOK_EVENTS.filter((event) =>
    names.some((name) => event === name || event === `job.${name}`),
  );
  const stray =
    families && events.find((event) => !families.some((family) => event.startsWith(`${family}.`)));
  if (!stray) return events;
  const message = `"${stray}" never happens here. Subscribe to it with POST /v1/webhooks.`;
  throw invalidInput('webhook', [{ path: 'webhook.events', message }]);
}

/** A name that does not resolve now may do so later, so only the guard's own refusal counts. */
async function refuseIfPrivate({ routing }: EngineContext, url: URL): Promise<void> {
  try {
    await Operation.run({ timeoutMs: CHECK_TIMEOUT_MS }, async (operation) => {
      const guard = await routing.guardFor(url, false, operation);
      await operation.race(guard.resolve(endpointOf(url)));
    });
  } catch (error) {
    if (!(error instanceof GannetError)) throw error;
    if (error.code === 'address_refused')
      throw new GannetError(error.code, `The webhook's url cannot be used: ${error.message}`);
  }
}
