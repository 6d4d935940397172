import type { Element } from 'domhandler';
import {
  findElement,
  type HtmlDocument,
  MAX_NOTICE_TEXT,
  namesOf,
  rawTextOf,
  type SparsePage,
} from '../content/index.js';
import type { ChallengeKind } from '../core/index.js';
import type { Headers } from '../net/index.js';
import { isSignInWall, type SignInContext } from './sign-in.js';

type Kind = Exclude<ChallengeKind, 'sign_in'>;

type Signs = { markup: RegExp; title: RegExp; wording: RegExp };

// The markup is that of the block pages themselves, not the sensors that the same vendors put on every page.
const SIGNS: Record<Kind, Signs> = {
  interstitial: {
    markup:
      /_cf_chl_opt|cf-browser-verification|id=["']challenge-(?:form|running|stage)|awsWafCookieDomainList|id=["']anubis_challenge|sucuri_cloudproxy_js|id=["']sec-if-cpt-container|\/\.well-known\/ddos-guard\/js-challenge/,
    title:
      /^(?:just a moment|one moment, please|checking your browser.*|ddos-guard|client challenge|vercel security checkpoint|making sure you.re not a bot)\W*$/i,
    wording:
      /checking (?:your browser before|if the site connection is secure)|enable javascript and cookies to continue|needs to review the security of your connection|while (?:we verify|your request is being verified)/i,
  },
  captcha: {
    markup: /captcha-delivery\.com|id=["']px-captcha|\/errors\/validateCaptcha|id=["']captcha-form/,
    title:
      /^(?:attention required!?(?: \| .*)?|are you (?:a )?(?:robot|human)|robot (?:check|or human)|(?:human|bot) verification|verify you are (?:a )?human|captcha(?: challenge| required)?|pardon our interruption)\W*$/i,
    wording:
      /(?:verify|verifying|confirm|prove|make sure)(?: that)? you(?: are|.re) (?:a human|human|not a (?:ro)?bot)|complete the (?:security check|captcha)|unusual traffic from your|press (?:&|and) hold/i,
  },
  access_denied: {
    markup:
      /Incapsula incident ID|id=["']cf-error-details["'][\s\S]{0,2000}(?:been blocked|Access denied)|errors(?:\.|&#46;)edgesuite/,
    title: /^(?:access to this page has been denied|request rejected|sucuri website firewall.*)\W*$/i,
    wording:
      /you(?: have|.ve) been blocked|the requested url was rejected|access denied.{0,300}reference (?:#|id)/i,
  },
};

/** What is known of a response beside its document. */
export type Circumstances = { headers?: Headers; statusCode?: number | null; signIn?: SignInContext };

/** What stands in place of the page, if anything does, whatever the status. `page` is undefined for a full page. */
export function challengeOf(
  document: HtmlDocument,
  page: SparsePage | undefined,
  { headers = {}, statusCode = null, signIn }: Circumstances = {},
): ChallengeKind | undefined {
  const kind = page && (kindFromHeaders(headers) ?? kindFromPage(document, page));
  return kind ?? (signIn && isSignInWall(document, page, statusCode, signIn) ? 'sign_in' : undefined);
}

function kindFromHeaders(headers: Headers): Kind | undefined {
  if (headers['x-amzn-waf-action'] === 'captcha') return 'captcha';
  return headers['cf-mitigated'] === 'challenge' || headers['x-amzn-waf-action'] === 'challenge'
    ? 'interstitial'
    : undefined;
}

function kindFromPage(document: HtmlDocument, { text, textLength, elements }: SparsePage): Kind | undefined {
  // A page that shows code, or has a form to fill in, has a purpose of its own.
  if (elements.some((element) => element.name === 'pre' || isOwnField(element))) return undefined;
  const titleElement = findElement(document.root, ({ name }) => name === 'title');
  const title = titleElement ? rawTextOf(titleElement).trim() : '';
  const isNotice = textLength < MAX_NOTICE_TEXT && !elements.some(({ name }) => name === 'article');
  const kinds = Object.keys(SIGNS) as Kind[];
  return (
    kinds.find((kind) => SIGNS[kind].markup.test(document.html)) ??
    kinds.find((kind) => isNotice && (SIGNS[kind].title.test(title) || SIGNS[kind].wording.test(text))) ??
    (textLength < 200 && isOnlyCaptcha(elements) ? 'captcha' : undefined)
  );
}

function isOwnField({ name, attribs }: Element): boolean {
  if (name === 'textarea') return !/captcha/i.test(attribs.name ?? '');
  return name === 'input' && /^(?:email|password|tel)$/i.test(attribs.type ?? '');
}

function isOnlyCaptcha(elements: Element[]): boolean {
  const isTyped = ({ name, attribs }: Element): boolean =>
    name === 'input' && !/^(?:hidden|submit)$/i.test(attribs.type ?? '');
  return (
    !elements.some(isTyped) &&
    elements.some(({ attribs }) => /\b(?:g-recaptcha|h-captcha|cf-turnstile)\b/.test(namesOf(attribs)))
  );
}
