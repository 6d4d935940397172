import { parseJson, systemCodeOf } from '../core/index.js';
import type { ChallengeAnswer, ChallengeHandler } from './schema.js';

/** The operator's own service, so it is reached directly. No error names it, since callers see them. */
export function endpointHandler(url: string, key: string | undefined): ChallengeHandler {
  return async ({ page: _, signal, ...challenge }): Promise<ChallengeAnswer | undefined> => {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
      body: JSON.stringify(challenge),
      redirect: 'manual',
      signal,
    }).catch((cause) => {
      throw new Error(`it cannot be reached (${systemCodeOf(cause.cause) ?? 'check GANNET_CHALLENGE_URL'})`, {
        cause,
      });
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`it answered ${response.status}`);
    return text.trim() === '' ? undefined : (parseJson(text, 'its answer') as ChallengeAnswer);
  };
}
