export { type Channel, setbackOfStatus, type Way } from './channel.js';
export { CookieJar } from './cookie-jar.js';
export { giveCookies, wouldSpread } from './cookies/give.js';
export { readCookies } from './cookies/read.js';
export {
  type Cookie,
  cookieChanges,
  coversHost,
  isEmptyState,
  type JarState,
  placeOf,
  storageChanges,
} from './cookies/state.js';
export { AddressGuard, isPrivateHost, looksPrivate } from './guard.js';
export { AGENT_NAME, credentialsOf, type Headers, headersFor, retryAfterMs } from './headers.js';
export {
  HttpClient,
  type HttpRequest,
  type HttpResponse,
  type Outcome,
  type RequestHooks,
  reportOutcome,
} from './http-client.js';
export { mergeIdentities, userAgentOf } from './identity.js';
export { MAX_BODY_BYTES, MAX_REDIRECTS } from './limits.js';
export { type LockKey, type LockStore, withLock } from './lock.js';
export { type LoopbackProxy, startLoopbackProxy } from './loopback-proxy.js';
export { MemoryPaceStore, type PaceChange, Pacer, type PaceStore } from './pace.js';
export { DEFAULT_DELAY_MS, type HostPace, NEW_HOST, type PacePolicy } from './pace-state.js';
export { silent } from './proxy/fault.js';
export { type HealthChange, type ProxyHealth, type ProxyHealthStore, UNTRIED } from './proxy/health.js';
export { Proxies } from './proxy/proxies.js';
export { type FetchFile, RobotsCache } from './robots.js';
export { parseRobots } from './robots-rules.js';
export { Route } from './route.js';
export { allowedHostsSetting, type ChannelContext, Routing } from './routing.js';
export { MAX_SESSION_LENGTH, MAX_SESSIONS } from './sessions/limits.js';
export {
  newSession,
  type Renewal,
  type SessionChange,
  type SessionKey,
  type SessionRecord,
  type SessionStore,
  signedIn,
} from './sessions/record.js';
export type { Session } from './sessions/session.js';
export { statusError } from './status.js';
export { endpointOf, isWebUrl, parseUrl, withoutCredentials } from './url.js';
