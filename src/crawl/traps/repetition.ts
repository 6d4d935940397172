import { MAX_LINK_LENGTH } from '../limits.js';
import { isToken, maybeSessionName, paramsOf } from '../url-key.js';
import { segmentsOf, type Trap } from './trap.js';

const MAX_SEGMENTS = 30;
const MAX_REPEATS = 3;
/** Dates, versions and numbered trees repeat small numbers honestly. */
const MAX_NUMBER_REPEATS = 8;
const MAX_COPIES_IN_A_ROW = 2;

/** Addresses that grow with every step, as wrong relative links and nested return addresses make them. */
export const growingAddresses: Trap = ({ url }) => {
  const ownRepeats = repeatsOf(url);
  return (link) => {
    if (link.href.length > MAX_LINK_LENGTH)
      return { cut: `It is longer than ${MAX_LINK_LENGTH} characters.` };
    const repeats = repeatsOf(link);
    if (repeats > MAX_REPEATS) return { cut: 'Its path keeps repeating itself.' };
    if (link.search !== '' && hasNestedQuery(link)) return { cut: 'Its query keeps repeating itself.' };
    return repeats > Math.max(1, ownRepeats) ? { defer: true } : undefined;
  };
};

/** A copy of a page may still lead somewhere new by its relative links, but not for long. */
export const copiedPages: Trap = ({ url, duplicate, trail }) => {
  if (!duplicate) return undefined;
  const copies = (trail.copies ?? 0) + 1;
  const ownRepeats = repeatsOf(url);
  return (link) => {
    const isLoop =
      copies > MAX_COPIES_IN_A_ROW ||
      repeatsOf(link) > Math.max(1, ownRepeats) ||
      paramsOf(link).some(({ name, value }) => isToken(value) || maybeSessionName(name));
    return isLoop ? { cut: 'It is linked from a copy of another page.' } : { defer: true, trail: { copies } };
  };
};

/** How often the commonest segment of the path occurs. */
function repeatsOf(url: URL): number {
  const segments = segmentsOf(url);
  if (segments.length > MAX_SEGMENTS) return Infinity;
  let most = 0;
  for (const segment of segments) {
    let count = 0;
    for (const other of segments) if (other === segment) count++;
    if (count > most && (count > MAX_NUMBER_REPEATS || !/^\d{1,2}$/.test(segment))) most = count;
  }
  return most;
}

function hasNestedQuery(url: URL): boolean {
  if ((url.search.match(/\?|%(?:25)*3F/gi)?.length ?? 0) > MAX_REPEATS) return true;
  const pairs = url.search.slice(1).split('&').filter(Boolean);
  return pairs.length - new Set(pairs).size >= MAX_REPEATS;
}
