// Firecrawl's options for a page, as Gannet's.

import { CONTENT_FORMATS } from '../../content/index.js';
import { sum } from '../../core/index.js';
import type { AccessSettings } from '../../net/schema.js';
import { stepsOf } from './actions.js';
import { DEFAULT_SCRAPE_TIMEOUT_MS } from './limits.js';
import type { Action, Format, PageOptions } from './schema.js';
import { questionsOf, specOf } from './topics.js';
import { type Translation, warningsIf } from './view.js';

/** What the translation needs to know of the server. */
export type Means = { hasProxies: boolean };

export type AccessOptions = Pick<PageOptions, 'proxy' | 'mobile' | 'location'>;

export function translatePage(given: PageOptions, means: Means): Translation {
  const { formats, onlyMainContent, includeTags, excludeTags, headers, waitFor } = given;
  const pause: Action[] = waitFor ? [{ type: 'wait', milliseconds: waitFor }] : [];
  const actions = [...pause, ...given.actions];
  const screenshot = formatNamed(formats, 'screenshot');
  const tracking = formatNamed(formats, 'changeTracking');
  const viewports = [...formats, ...actions].flatMap(
    (one) => (one.type === 'screenshot' && one.viewport) || [],
  );
  const questions = questionsOf(formats);
  const { proxy, identity, warnings } = translateAccess(given, means);
  return {
    options: {
      formats: contentFormatsOf(formats),
      onlyMainContent,
      includeTags: includeTags?.length ? includeTags : undefined,
      excludeTags,
      headers,
      proxy,
      session: given.profile?.name,
      identity: { ...identity, viewport: viewports[0] },
      timeoutMs: given.timeout ?? DEFAULT_SCRAPE_TIMEOUT_MS + pausesOf(actions),
      // Changes are sought on the site, never in the cache.
      maxAgeMs: given.storeInCache ? (tracking ? 0 : given.maxAge) : undefined,
      actions: actions.length > 0 ? actions.flatMap(stepsOf) : undefined,
      idempotent: actions.every(({ type }) => type === 'wait'),
      extract: specOf(questions),
      screenshot: screenshot && {
        fullPage: screenshot.fullPage,
        ...(screenshot.quality && { type: 'jpeg', quality: screenshot.quality }),
      },
    },
    view: {
      formats: formats.map(({ type }) => type),
      topics: [...questions.keys()],
      attributes: formatNamed(formats, 'attributes')?.selectors,
      tracking: tracking && { modes: tracking.modes, tag: tracking.tag },
      warnings: [
        ...warnings,
        ...lacksOf(given),
        ...warningsIf({
          'A page has one viewport, so every screenshot has the first that was named.':
            new Set(viewports.map(({ width, height }) => `${width} ${height}`)).size > 1,
        }),
      ],
    },
  };
}

const asksForStealth = ({ proxy }: AccessOptions): boolean => proxy === 'stealth' || proxy === 'enhanced';

export const wantsProxy = (given: AccessOptions): boolean =>
  asksForStealth(given) || given.location?.country !== undefined;

export function translateAccess(
  given: AccessOptions,
  { hasProxies }: Means,
): AccessSettings & { warnings: string[] } {
  const { country, languages = [] } = given.location ?? {};
  const isStealthy = asksForStealth(given);
  const spoken = country && `${new Intl.Locale(`und-${country}`).maximize().language}-${country}`;
  const unproxied = 'The server has no pool of proxies, so the request came from its own address';
  return {
    proxy: hasProxies && wantsProxy(given) ? { country } : undefined,
    identity: {
      device: given.mobile ? 'mobile' : undefined,
      userAgent: isStealthy ? 'browser' : undefined,
      locale: languages[0] ?? spoken,
    },
    warnings: warningsIf({
      [`${unproxied}, despite proxy.`]: isStealthy && !hasProxies,
      [`${unproxied}, despite location.country.`]: country && !hasProxies,
      'Of location.languages, only the first was sent.': languages.length > 1,
    }),
  };
}

function lacksOf(given: PageOptions): string[] {
  const parsers = given.parsers?.map((parser) => (typeof parser === 'string' ? { type: parser } : parser));
  const isPlainPdf = (parser: object): boolean =>
    Object.entries(parser).every(([key, value]) =>
      /^(?:type pdf|mode (?:auto|fast))$/.test(`${key} ${value}`),
    );
  return warningsIf({
    'parsers has no effect: a PDF is always read whole, from its text, and images are not read.':
      parsers && !(parsers.length > 0 && parsers.every(isPlainPdf)),
    'removeBase64Images: false has no effect: inline images are only in rawHtml.':
      given.removeBase64Images === false,
    'skipTlsVerification has no effect: certificates are always checked.': given.skipTlsVerification,
    'blockAds has no effect: advertisements are loaded, though onlyMainContent leaves them out.':
      given.blockAds,
    'maxAge has no effect with storeInCache: false, so the page was fetched anew.':
      given.maxAge > 0 && !given.storeInCache,
  });
}

function formatNamed<Type extends Format['type']>(
  formats: Format[],
  type: Type,
): (Format & { type: Type }) | undefined {
  return formats.find((format): format is Format & { type: Type } => format.type === type);
}

/** With those that other formats are made from. `structured` has the Open Graph part of the metadata. */
function contentFormatsOf(formats: Format[]): string[] {
  const sources: Record<string, string> = { attributes: 'rawHtml', changeTracking: 'markdown' };
  const needed = ['structured', ...formats.map(({ type }) => sources[type] ?? type)];
  return CONTENT_FORMATS.filter((format) => needed.includes(format));
}

function pausesOf(actions: Action[]): number {
  return sum(actions, (action) => (action.type === 'wait' && action.milliseconds) || 0);
}
