// What a Google Maps address says. Its shape counts for more than its host, which differs by country.
import { blockedError } from '../../../challenge/index.js';
import { GannetError } from '../../../core/index.js';

const MAPS_PATH = /^\/maps\/(?:place|search)(?:\/|$)/;
const MAPS_HOST = /^(?:maps\.app\.goo\.gl|g\.page|maps\.google\.[a-z.]+)$/;
const FEATURE_ID = /0x[\da-f]+:(0x[\da-f]+)/i;
const PLACE_ID = /(?:place_id[:=]|!19s)([\w-]{10,})/;

const SIGN_IN_REMEDY =
  'Sign in with "gannet login https://www.google.com/maps --session google", and give that session, or your cookies.';

export function isMapsAddress(address: string): boolean {
  const url = URL.parse(address);
  if (!url) return false;
  if (MAPS_PATH.test(url.pathname) || MAPS_HOST.test(url.hostname)) return true;
  if (url.hostname === 'goo.gl') return url.pathname.startsWith('/maps/');
  const namesPlace =
    /^\d{10,}$/.test(url.searchParams.get('cid') ?? '') || PLACE_ID.test(decoded(url.search));
  return /^\/(?:maps\/?)?$/.test(url.pathname) && namesPlace;
}

export type PlaceIds = { featureId?: string; placeId?: string; cid?: string };

export function idsIn(address: string): PlaceIds {
  const text = decoded(address);
  // A place that was reached from another has both in its address, itself last.
  const featureId = [...text.matchAll(new RegExp(FEATURE_ID, 'gi'))].at(-1)?.[0];
  return { featureId, placeId: PLACE_ID.exec(text)?.[1], cid: /[?&]cid=(\d+)/.exec(text)?.[1] };
}

/** The same for every address of one place, where the page gives its feature id. */
export function placeKeyOf({ featureId, placeId, cid }: PlaceIds): string | undefined {
  const hex = FEATURE_ID.exec(featureId ?? '')?.[1];
  const id = hex ? BigInt(hex).toString() : (cid ?? placeId);
  return id && `google_maps ${id}`;
}

/** The words of a search, which may have jumped to a place that is not the one meant. */
export function queryOf({ pathname, searchParams }: URL): string | undefined {
  if (!pathname.startsWith('/maps/search') || searchParams.has('query_place_id')) return undefined;
  return searchParams.get('query') ?? decoded((pathname.split('/')[3] ?? '').replaceAll('+', ' '));
}

export function refuseSignIn(url: URL): void {
  if (says(url, /(?:^|\/)accounts\.google\.|\/ServiceLogin|\/signin\b/i)) throw signInWall();
}

export function refuseObstacle(url: URL): void {
  refuseSignIn(url);
  if (!says(url, /\/sorry\/|captcha/i)) return;
  throw new GannetError(
    'rate_limited',
    'Google has limited this address, and asks for a CAPTCHA. Wait, use a proxy, or hand it to a person with solveCaptcha.',
  );
}

export function signInWall(): GannetError {
  return blockedError('sign_in', SIGN_IN_REMEDY);
}

export function limitedView(): GannetError {
  return new GannetError(
    'blocked',
    `Google shows only its limited view of the listing, as it does to a visitor who is signed out. ${SIGN_IN_REMEDY}`,
    { kind: 'sign_in', details: { isLimitedView: true } },
  );
}

/** A place may be called anything, "Captcha" included. */
function says({ hostname, pathname }: URL, sign: RegExp): boolean {
  return !MAPS_PATH.test(pathname) && sign.test(hostname + pathname);
}

function decoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  );
}
