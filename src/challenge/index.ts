export { blockedError, isPassable } from './blocked.js';
export { Challenges } from './challenges.js';
export type { Handover } from './handover.js';
export { signInByHand } from './login.js';
export { challengeOf } from './recognition.js';
export type { SignInContext } from './sign-in.js';
export { arrive, challengeIn } from './watch.js';
export { isShown, isSolved, USUAL_WIDGETS } from './widget.js';
