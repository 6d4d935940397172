import type { Tab } from '../../browser/index.js';
import { blockedError, challengeIn } from '../../challenge/index.js';
import { type ChallengeKind, GannetError, type Operation } from '../../core/index.js';
import type { Session } from '../../net/index.js';

const LOOK_MS = 2000;

type Ending = { tab: Tab; url: URL; session?: Session; hasActed: boolean; failure?: GannetError };

/**
 * Looks at the page on which a run ended. Throws the run's failure, or the real cause if a challenge or a lapsed
 * session stood in the way. Otherwise tells whether the run may have signed its session in.
 */
export async function judgeEnding(ending: Ending, operation: Operation): Promise<boolean> {
  const { url, session, hasActed, failure } = ending;
  if (failure && failure.code !== 'step_failed' && failure.code !== 'timeout') throw failure;
  const kind = await lastChallenge(ending, operation);
  if (kind === 'sign_in' && !hasActed && session?.knows(url)) throw await session.expire();
  if (failure && kind && kind !== 'sign_in')
    throw new GannetError('blocked', `${blockedError(kind).message}\n${failure.message}`, { kind });
  if (failure) throw failure;
  if (kind) operation.warn('blocked', `The run ended on this: ${blockedError(kind).message}`);
  return hasActed && kind === undefined;
}

async function lastChallenge(
  { tab, url, session, hasActed }: Ending,
  operation: Operation,
): Promise<ChallengeKind | undefined> {
  // Steps that signed in should have left the form behind, even if it is where they began.
  const signIn = session?.signInAt(hasActed ? new URL(url.origin) : url);
  // A page that is closed or hangs shows no challenge, and the run's own outcome stands.
  const [look] = await Promise.allSettled([
    operation.within(LOOK_MS, (part) => challengeIn(tab, part, signIn)),
  ]);
  return look.status === 'fulfilled' ? look.value : undefined;
}
