import { unescape as decodeEscapes } from 'node:querystring';
import { compilePattern, invalidInput, type Pattern } from '../core/index.js';
import { withoutCredentials } from '../net/index.js';
import type { AccessSettings } from '../net/schema.js';
import { fileKindOf } from './file-types.js';
import type { PageFacts } from './page-facts.js';
import type { Candidate, Plan, Referrer, Skip, SkipReason } from './plan.js';
import type { CrawlOptions } from './schema.js';
import { watchForTraps } from './traps/index.js';
import { isHashRoute, siteOf, urlKey } from './url-key.js';

const MAX_LINKS_REMEMBERED = 20_000;

const SIGN_OUT = /[/=?&](?:(?:log|sign)[-_]?(?:out|off)|abmelden|deconnexion)(?:$|[/.?&=;])/i;

/** All that decides which URLs belong to a crawl, as plain data that a job can store. */
export type ScopeDefinition = Omit<CrawlOptions, 'maxPages' | 'sitemap'> & {
  seedUrl: string;
  /** Of the seed, and of where it landed. */
  origins: string[];
  sitemap: 'on' | 'off' | 'only';
  obeysNofollow: boolean;
  /** The crawl carries a login, which a link to sign out would end. */
  isSignedIn: boolean;
};

type Refusal = { reason: SkipReason; message: string };
type Link = { url: URL; key: string; refusal: Refusal | undefined };

const NOFOLLOW: Refusal = {
  reason: 'nofollow',
  message: 'The link, or the page that has it, says nofollow.',
};

export function defineScope(
  seedUrl: string,
  options: CrawlOptions & AccessSettings & { robots?: boolean },
  landingUrl = seedUrl,
): ScopeDefinition {
  const { depth, includePatterns, excludePatterns, subdomains, nextSelector, hashRoutes } = options;
  const { sitemap = depth === undefined && nextSelector === undefined ? 'on' : 'off' } = options;
  if (nextSelector !== undefined && sitemap !== 'off') {
    const message = 'a list crawl follows only nextSelector. Leave out one of the two.';
    throw invalidInput('crawl options', [{ path: 'sitemap', message }]);
  }
  const origins = [...new Set([landingUrl, seedUrl].map((url) => new URL(url).origin))];
  const rules = { depth, includePatterns, excludePatterns, subdomains, nextSelector, hashRoutes };
  const isSignedIn = (options.cookies ?? options.session ?? options.headers?.cookie) !== undefined;
  return { seedUrl, origins, sitemap, isSignedIn, obeysNofollow: options.robots !== false, ...rules };
}

/** Decides which URLs belong to a crawl. Its answers depend on its arguments alone. */
export class Scope {
  readonly definition: ScopeDefinition;
  readonly #sites: string[];
  readonly #includes: Pattern[];
  readonly #excludes: { source: string; pattern: Pattern }[];
  /** Most links of a page are on many other pages too. */
  readonly #links = new Map<string, Link>();

  constructor(definition: ScopeDefinition) {
    this.definition = definition;
    this.#sites = [...new Set(definition.origins.map((origin) => siteOf(new URL(origin))))];
    this.#includes = definition.includePatterns.map((source) => compilePattern(source));
    this.#excludes = definition.excludePatterns.map((source) => ({
      source,
      pattern: compilePattern(source),
    }));
  }

  /** The user named it, so no pattern applies to it. */
  seed(): Candidate {
    const { seedUrl } = this.definition;
    return { url: seedUrl, key: this.keyOf(seedUrl), depth: 0, deferred: false };
  }

  keyOf(url: string): string {
    return this.#linkOf(url).key;
  }

  /** Why a URL is outside the crawl wherever it is found, as on a redirect. */
  refusal(url: string): Skip | undefined {
    const link = this.#linkOf(url);
    return link.refusal && skipOf(link, link.refusal);
  }

  /** Judges the URLs of a sitemap, which count as linked from the seed. */
  admit(urls: string[]): Plan {
    const plan: Plan = { follow: [], skipped: [] };
    for (const link of uniqueByKey(urls.map((url) => this.#linkOf(url)))) {
      const refusal = link.refusal ?? this.#depthRefusal(1);
      if (refusal) plan.skipped.push(skipOf(link, refusal));
      else plan.follow.push({ url: link.url.href, key: link.key, depth: 1, deferred: false });
    }
    return plan;
  }

  /** Judges a page's links, but for those that `isKnown` says the caller already has. */
  plan(from: Referrer, facts: PageFacts, isKnown: (url: string) => boolean = () => false): Plan {
    const plan: Plan = { follow: [], skipped: [] };
    const { sitemap, obeysNofollow, nextSelector } = this.definition;
    if (sitemap === 'only') return plan;

    const links = [...facts.links, ...facts.nofollowLinks].map((url) => this.#linkOf(url));
    const fresh = links.filter(({ url }) => !isKnown(url.href));
    if (fresh.length === 0) return plan;
    const isList = nextSelector !== undefined;
    const endorsed = new Set(facts.nofollow ? [] : links.slice(0, facts.links.length).map(({ url }) => url));
    const nofollowOf = ({ url }: Link): Refusal | undefined =>
      obeysNofollow && !isList && !endorsed.has(url) ? NOFOLLOW : undefined;
    const { sessionParams, judge } = watchForTraps({
      url: new URL(from.url),
      links: links.filter(({ refusal }) => refusal?.reason !== 'off_site').map(({ url }) => url),
      trail: from.trail ?? {},
      duplicate: from.duplicate ?? false,
      outline: facts.outline,
    });

    const depth = from.depth + 1;
    for (const link of uniqueByKey(fresh.map((one) => this.#withoutSession(one, sessionParams)))) {
      const refusal = link.refusal ?? nofollowOf(link) ?? this.#depthRefusal(depth);
      const { cut, defer = false, trail } = refusal || (isList && !from.duplicate) ? {} : judge(link.url);
      if (refusal) plan.skipped.push(skipOf(link, refusal));
      else if (cut) plan.skipped.push(skipOf(link, { reason: 'endless_space', message: cut }));
      else plan.follow.push({ url: link.url.href, key: link.key, depth, deferred: defer, trail });
    }
    return plan;
  }

  #withoutSession(link: Link, sessionParams: string[]): Link {
    if (sessionParams.length === 0) return link;
    return { ...link, key: urlKey(link.url, { hashRoutes: this.definition.hashRoutes, sessionParams }) };
  }

  #linkOf(href: string): Link {
    const known = this.#links.get(href);
    if (known) return known;
    const { hashRoutes } = this.definition;
    const url = href.includes('@') ? withoutCredentials(new URL(href)) : new URL(href);
    if (href.includes('#') && !(hashRoutes && isHashRoute(url.hash))) url.hash = '';
    const link = { url, key: urlKey(url, { hashRoutes }), refusal: this.#refusalOf(url) };
    if (this.#links.size >= MAX_LINKS_REMEMBERED) this.#links.clear();
    this.#links.set(href, link);
    return link;
  }

  #refusalOf(url: URL): Refusal | undefined {
    const site = siteOf(url);
    if (!this.#sites.includes(site)) {
      const isSubdomain = this.#sites.some((own) => site.endsWith(`.${own}`));
      if (!isSubdomain) return { reason: 'off_site', message: `It is outside ${this.#sites.join(' and ')}.` };
      if (!this.definition.subdomains)
        return { reason: 'off_site', message: 'It is on a subdomain. Ask for subdomains to crawl it.' };
    }
    const matches = (pattern: Pattern): boolean =>
      pattern.test(url.href) || spellingsOf(url).some((path) => pattern.test(path));
    const excluded = this.#excludes.find(({ pattern }) => matches(pattern));
    if (excluded) return { reason: 'excluded', message: `It matches the exclude pattern ${excluded.source}` };
    if (this.definition.isSignedIn && SIGN_OUT.test(url.pathname + url.search))
      return { reason: 'excluded', message: 'It would sign the crawl out.' };
    if (this.#includes.length > 0 && !this.#includes.some(matches))
      return { reason: 'not_included', message: 'It matches no include pattern.' };
    const kind = fileKindOf(url.pathname);
    return kind === undefined ? undefined : { reason: 'not_a_page', message: `It is ${kind}.` };
  }

  #depthRefusal(depth: number): Refusal | undefined {
    const { depth: limit = Infinity } = this.definition;
    return depth > limit ? { reason: 'too_deep', message: `It is beyond depth ${limit}.` } : undefined;
  }
}

/** The URL from its path on, as it is sent and as an address bar shows it. */
function spellingsOf(url: URL): string[] {
  const path = url.href.slice(url.origin.length);
  return path.includes('%') ? [path, decodeEscapes(path)] : [path];
}

function skipOf({ url, key }: Link, refusal: Refusal): Skip {
  return { url: url.href, key, ...refusal };
}

/** Of the spellings of one page, keeps the first that is within the crawl. */
function uniqueByKey(links: Link[]): Iterable<Link> {
  const unique = new Map<string, Link>();
  for (const link of links) {
    const first = unique.get(link.key);
    if (!first || (first.refusal && !link.refusal)) unique.set(link.key, link);
  }
  return unique.values();
}
