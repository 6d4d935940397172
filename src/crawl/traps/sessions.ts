import { isToken, maybeSessionName, paramsOf } from '../url-key.js';
import { isIdentifier, type Visit } from './trap.js';

const MIN_SHARE_OF_LINKS = 0.8;
const MAX_SESSION_PARAMS = 4;

/**
 * The parameters that hold a session id under a name that does not say so: a page hands the same
 * new token to nearly all its links, whatever their path.
 */
export function sessionParamsOf({ url, links, trail }: Visit): string[] {
  const known = trail.sessionParams ?? [];
  const carriers = new Map<string, URL[]>();
  for (const link of links) {
    for (const { name, value } of paramsOf(link)) {
      if (!maybeSessionName(name) && (isIdentifier(name) || !isToken(value))) continue;
      const pair = `${name}=${value}`;
      const others = carriers.get(pair);
      if (others) others.push(link);
      else carriers.set(pair, [link]);
    }
  }
  const found = [...carriers]
    .filter(([pair, urls]) => urls.length >= links.length * MIN_SHARE_OF_LINKS && !url.search.includes(pair))
    .filter(([, urls]) => urls.some(({ pathname }) => pathname !== urls[0]?.pathname))
    .map(([pair]) => pair.replace(/=.*/, ''));
  return [...new Set([...known, ...found])].slice(0, MAX_SESSION_PARAMS);
}
