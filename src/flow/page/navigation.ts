import { parseUrl, statusError, withoutCredentials } from '../../net/index.js';
import { meetPage } from '../runtime/challenges.js';
import type { StepContext } from '../runtime/context.js';

const RELATIVE = /^(\.{0,2}\/|[?#])|^[\w%-]+(\.(html?|php|aspx?|jsp))?([/?#]|$)/;

/** Opens a web address in the current tab. An error status fails, unless it only asks for a login. */
export async function navigate(
  address: string,
  context: StepContext,
  base = context.page.url(),
): Promise<void> {
  const { run } = context;
  const url = resolveUrl(address, base);
  const { username, password } = url;
  if (username || password) {
    const credentials = { username: decoded(username), password: decoded(password), origin: url.origin };
    run.secrets.add(credentials.password);
    await context.call('setting the credentials', () => run.tab.context.setHTTPCredentials(credentials));
  }
  run.frame = undefined;
  run.isSettled = false;
  await context.timed(`opening ${withoutCredentials(url)}`, (operation) => run.tab.goto(url, operation));
  if (!(await meetPage(context, run.signIn))) return;
  const { statusCode = 200, headers = {} } = run.tab.navigation.response ?? {};
  const error = statusCode >= 400 ? statusError(statusCode, headers) : undefined;
  // A 403 may be meant for the proxy, so another is tried while the run can still start again.
  const mayMove = run.tab.navigation.hasSpareProxy && !run.hasActed;
  if (error && (statusCode === 401 || (statusCode === 403 && !mayMove)))
    context.warn(error.code, error.message);
  else if (error) throw error;
}

/** A web address, which may be relative to `current`. */
export function resolveUrl(written: string, current: string): URL {
  const address = written.trim();
  const isRelative =
    RELATIVE.test(address) && !/^localhost\b/.test(address) && URL.canParse(address, current);
  return parseUrl(isRelative ? new URL(address, current).href : address);
}

/** Unlike `decodeURIComponent`, this lets a stray % through. */
function decoded(text: string): string {
  return new URLSearchParams(`_=${text.replace(/[+&]/g, encodeURIComponent)}`).get('_') ?? text;
}
