import { AGENT_TOKEN, type Headers, USER_AGENT } from './headers.js';
import type { Identity } from './identity-schema.js';

/** Both engines give this version, whichever browser is installed, so that a site sees one visitor. */
const CHROME = 'AppleWebKit/537.36 (KHTML, like Gecko) Chrome/147.0.0.0';
const ANDROID = `Mozilla/5.0 (Linux; Android 10; K) ${CHROME} Mobile Safari/537.36`;

const USER_AGENTS = {
  desktop: { gannet: USER_AGENT, browser: `Mozilla/5.0 (X11; Linux x86_64) ${CHROME} Safari/537.36` },
  mobile: { gannet: `${ANDROID} (compatible; ${AGENT_TOKEN})`, browser: ANDROID },
};

/** Each layer's fields replace those of the layers before it. */
export function mergeIdentities(...layers: (Identity | undefined)[]): Identity {
  const entries = layers.flatMap((layer) => Object.entries(layer ?? {}));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function userAgentOf({ device = 'desktop', userAgent = 'gannet' }: Identity = {}): string {
  return userAgent === 'gannet' || userAgent === 'browser' ? USER_AGENTS[device][userAgent] : userAgent;
}

/** What both engines send with every request. */
export function identityHeaders(identity: Identity = {}): Headers {
  const { locale } = identity;
  return { 'user-agent': userAgentOf(identity), ...(locale && { 'accept-language': locale }) };
}
