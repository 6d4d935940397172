import {
  arrive,
  blockedError,
  isPassable,
  isShown,
  isSolved,
  type SignInContext,
  USUAL_WIDGETS,
} from '../../challenge/index.js';
import type { ChallengeKind } from '../../core/index.js';
import type { StepContext } from './context.js';
import { SignedOut } from './failure.js';
import { engineSelector } from './scope.js';

type WidgetChoice = { selector?: string; solvedSelector?: string };

/**
 * Lets the page settle, and deals with a challenge in its place as the run's options say. False if one is left
 * for a later `solveCaptcha` step. With `signIn`, a sign-in wall ends this way through the flow.
 */
export async function meetPage(context: StepContext, signIn?: SignInContext): Promise<boolean> {
  const { handover, isAutomatic } = context.run.settings.challenges ?? {};
  const kind = await lookAtPage(context, signIn);
  if (kind === undefined) return true;
  if (kind === 'sign_in') throw new SignedOut();
  if (!handover || !isPassable(kind)) throw blockedError(kind);
  if (!isAutomatic) return false;
  await handover.inTab(context.run.tab, kind, context.operation);
  context.renew();
  return true;
}

/** Hands over the challenge that the page is, or else the CAPTCHA that it holds. With neither, it does nothing. */
export async function passChallenge(
  { selector, solvedSelector }: WidgetChoice,
  context: StepContext,
): Promise<void> {
  const kind = await lookAtPage(context);
  const widget = {
    frame: context.frame,
    selector: engineSelector(selector ?? USUAL_WIDGETS),
    solvedSelector: solvedSelector && engineSelector(solvedSelector),
  };
  const isOpen = async (): Promise<boolean> => (await isShown(widget)) && !(await isSolved(widget));
  const hasWidget =
    (selector !== undefined || !kind) && (await context.call('looking for a CAPTCHA', isOpen));
  const found = hasWidget ? 'captcha' : kind;
  if (found === undefined) return context.operation.logger.info('There is no challenge to hand over.');

  const handover = context.run.settings.challenges?.handover;
  if (!handover || !isPassable(found)) throw blockedError(found);
  await context.within(context.remainingMs, ({ operation }) =>
    handover.inTab(context.run.tab, found, operation, hasWidget ? widget : undefined),
  );
  context.run.isSettled = false;
}

async function lookAtPage(context: StepContext, signIn?: SignInContext): Promise<ChallengeKind | undefined> {
  const { run } = context;
  context.renew();
  const kind = await context.timed('waiting for the page to settle', (operation) =>
    arrive(run.tab, operation, signIn),
  );
  context.renew();
  run.isSettled = true;
  return kind;
}
