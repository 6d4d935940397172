import { type ChallengeKind, GannetError } from '../core/index.js';

const DESCRIPTIONS: Record<ChallengeKind, string> = {
  interstitial: 'a bot check',
  captcha: 'a CAPTCHA',
  access_denied: "its firewall's refusal",
  sign_in: 'a sign-in wall',
};

const HAND_OVER =
  'Slow down, hand it to a person with solveCaptcha, send the cookies of a browser that has passed it, or ask the site for access.';

const REMEDIES: Record<ChallengeKind, string> = {
  interstitial: HAND_OVER,
  captcha: HAND_OVER,
  access_denied: 'Slow down, or ask the site for access.',
  sign_in: 'Sign in with "gannet login URL --session NAME" and use that session, or give your cookies.',
};

export function blockedError(kind: ChallengeKind, remedy = REMEDIES[kind]): GannetError {
  const message = `The site answered with ${DESCRIPTIONS[kind]} (${kind}) in place of the page. ${remedy}`;
  return new GannetError('blocked', message, { kind });
}

/** Whether a person who sat in front of it could get past it. */
export function isPassable(kind: ChallengeKind | undefined): kind is 'interstitial' | 'captcha' {
  return kind === 'interstitial' || kind === 'captcha';
}
