import type { Element } from 'domhandler';
import { type HtmlDocument, MAX_NOTICE_TEXT, type SparsePage, selectOne } from '../content/index.js';

/** A sign-in form is a wall only in place of another page, so it takes more than the document to tell. */
export type SignInContext = {
  askedUrl: string;
  /** Whether the request came from a session that was signed in at this site. */
  wasSignedIn?: boolean;
  signedOutSelector?: string;
};

const SIGN_IN_ADDRESS =
  /(?:^|[/._=#-])(?:log[-_]?[io]n|sign[-_]?[io]n|sso|o?auth(?:2|wall|orize|enticate)?|sessions?\/new|anmeld(?:en|ung)|connexion|iniciar-sesion|inloggen|accedi)(?:$|[/._?&#-])/i;
const ACCOUNT_ADDRESS = /(?:log|sign)[-_]?(?:out|off|up)|regist|password|join/i;
const DEMAND =
  /(?:log|sign)[ -]?in (?:is )?required|(?:log|sign) ?in (?:to (?:continue|view|see|read|access)|first|again)|(?:must|need to|have to) (?:be )?(?:log(?:ged)?|sign(?:ed)?)[ -]?in|please (?:log|sign)[ -]?in|session (?:has )?(?:expired|timed out)|authentication required|bitte melden sie sich an|veuillez vous connecter|inicia sesión para/i;

/** A notice with no form has room for little more than its demand. */
const MAX_BARE_NOTICE_TEXT = 200;
const HEADLINE_LENGTH = 60;

export function isSignInWall(
  document: HtmlDocument,
  page: SparsePage | undefined,
  statusCode: number | null,
  { askedUrl, wasSignedIn = false, signedOutSelector }: SignInContext,
): boolean {
  const asked = new URL(askedUrl);
  if (isSignInAddress(asked) || ACCOUNT_ADDRESS.test(asked.pathname)) return false;
  if (wasSignedIn && statusCode === 401) return true;
  if (signedOutSelector && selectOne(signedOutSelector, document.browserRoot)) return true;
  if (!page || statusCode === 404 || (statusCode ?? 0) >= 500) return false;

  const final = new URL(document.url ?? askedUrl);
  const wasLedAway = final.pathname.replace(/\/$/, '') !== asked.pathname.replace(/\/$/, '');
  const isRefused = statusCode === 401 || statusCode === 403;
  return showsWall(page, {
    isAtSignIn: isSignInAddress(final),
    isRefused,
    isSuspect: wasLedAway || wasSignedIn,
  });
}

/** The plainer the hints around a page, the less the page itself must say. */
function showsWall(
  page: SparsePage,
  { isAtSignIn, isRefused, isSuspect }: Record<'isAtSignIn' | 'isRefused' | 'isSuspect', boolean>,
): boolean {
  const hasForm = page.elements.filter(isPasswordField).length === 1;
  const isNotice = page.textLength < MAX_NOTICE_TEXT && !page.elements.some(({ name }) => name === 'article');
  if (hasForm && (isAtSignIn || isRefused)) return true;
  if (!isNotice) return false;
  if (isAtSignIn) return asksForAccount(page);
  const isBare = isSuspect && page.textLength < MAX_BARE_NOTICE_TEXT;
  if (hasForm) return isBare || DEMAND.test(page.text);
  return isRefused ? DEMAND.test(page.text) : isBare && DEMAND.test(page.text.slice(0, HEADLINE_LENGTH));
}

function isSignInAddress({ hostname, pathname, hash, searchParams }: URL): boolean {
  const action = searchParams.get('action') ?? searchParams.get('mode') ?? '';
  return (
    /^(?:login|signin|sso|auth)\./.test(hostname) ||
    [pathname, hash, action].some((part) => SIGN_IN_ADDRESS.test(part))
  );
}

function isPasswordField({ name, attribs }: Element): boolean {
  return name === 'input' && attribs.type?.toLowerCase() === 'password';
}

/** Many sites ask for the address first, or offer only another site's sign-in. */
function asksForAccount({ elements, text }: SparsePage): boolean {
  return (
    elements.some(({ name }) => name === 'form' || name === 'input') || /(?:log|sign)[ -]?[io]n/i.test(text)
  );
}
