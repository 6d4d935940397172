import type { BrowserPool, Tab } from '../browser/index.js';
import { GannetError, type Operation } from '../core/index.js';
import { type Channel, isEmptyState } from '../net/index.js';
import { POLL_MS } from './limits.js';
import type { LoginSettings } from './schema.js';
import { challengeIn } from './watch.js';

type Login = Pick<LoginSettings, 'headers' | 'waitFor'> & {
  url: URL;
  channel: Channel;
  /** Aborts when the person says that they are done. */
  done?: AbortSignal;
  onOpen?(): void;
};

/** Opens a window for a person to sign in, and saves what that leaves as the session. */
export function signInByHand(pool: BrowserPool, login: Login, operation: Operation): Promise<void> {
  const { url, headers, channel } = login;
  const { session } = channel;
  if (!session)
    throw new GannetError('invalid_request', 'A sign-in needs a session to be saved in. Name one.');
  const attend = async (tab: Tab): Promise<boolean> => {
    await tab.goto(url, operation);
    login.onOpen?.();
    operation.doing('waiting for a person to sign in');
    return watch(tab, login, operation);
  };
  return session.exclusively(operation, async () => {
    const isPastWall = await channel.use(operation, (way) =>
      pool.withTab({ ...way, url, headers, visible: true, loadMedia: true }, operation, attend),
    );
    if (isPastWall && !isEmptyState(channel.jar.state())) return void (await session.markSignedIn());
    const sign = isPastWall ? 'the site set no cookie' : 'the window still showed the sign-in page';
    throw new GannetError('blocked', `Nobody was signed in: ${sign}. Sign in first, and close it then.`, {
      kind: 'sign_in',
    });
  });
}

/** Waits for the end of the sign-in. Tells whether the last that the window showed was past the wall. */
async function watch(tab: Tab, { url, waitFor, done }: Login, operation: Operation): Promise<boolean> {
  const { isNavigatedAway } = await import('../browser/index.js');
  const { page } = tab;
  let isPastWall = false;
  page.on('framenavigated', (frame) => {
    // The window may be closed before the next look.
    if (frame === page.mainFrame()) isPastWall = true;
  });
  for (let isLast = false; !isLast && !page.isClosed(); await operation.sleep(POLL_MS)) {
    isLast = done?.aborted === true;
    try {
      if (waitFor !== undefined && (await operation.race(page.locator(waitFor).count())) > 0) return true;
      isPastWall = (await challengeIn(tab, operation, { askedUrl: url.origin })) === undefined;
    } catch (error) {
      if (!page.isClosed() && !isNavigatedAway(error)) throw error;
    }
  }
  return isPastWall;
}
