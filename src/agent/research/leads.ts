import { type HtmlDocument, pageLinks } from '../../content/index.js';
import { GannetError } from '../../core/index.js';
import { defineScope, Scope } from '../../crawl/index.js';
import { crawlOptionsSchema } from '../../crawl/schema.js';
import { MAX_LINKS_KEPT } from '../limits.js';
import type { ResearchSettings } from '../schema.js';

/** A page that research may visit. `start` is the URL of the user's that vouches for its site. */
export type Lead = { url: URL; text: string; start: URL };

/** The links that the visited pages hold, within the sites of the start URLs. */
export class Leads {
  readonly #scopes = new Map<URL, Scope>();
  readonly #open = new Map<string, Lead>();
  readonly #closed = new Set<string>();

  constructor(
    starts: URL[],
    private readonly settings: ResearchSettings,
  ) {
    for (const start of starts) this.land(start, start.href);
  }

  get open(): Lead[] {
    return [...this.#open.values()];
  }

  /** The site that a start URL redirects to is the user's too. */
  land(start: URL, finalUrl: string): void {
    const { includePatterns, excludePatterns, subdomains } = this.settings;
    const options = { ...crawlOptionsSchema.parse({}), includePatterns, excludePatterns, subdomains };
    this.#scopes.set(start, new Scope(defineScope(start.href, options, finalUrl)));
  }

  /** Takes a page off the list for good. Says whether that is the first time. */
  close(url: string): boolean {
    const [scope] = this.#scopes.values();
    const key = scope?.keyOf(url) ?? url;
    this.#open.delete(key);
    return this.#closed.size < this.#closed.add(key).size;
  }

  collect(document: HtmlDocument): void {
    const obeysNofollow = this.settings.robots !== false;
    if (obeysNofollow && /\b(nofollow|none)\b/i.test(String(document.metadata.robots))) return;
    for (const { url, text, nofollow } of pageLinks(document)) {
      if (this.#open.size >= MAX_LINKS_KEPT) return;
      if (!/^https?:\/\/[^/@]+(\/|$)/.test(url) || (nofollow && obeysNofollow)) continue;
      const [start, scope] = [...this.#scopes].find(([, each]) => !each.refusal(url)) ?? [];
      const key = scope?.keyOf(url);
      if (!start || key === undefined || this.#closed.has(key) || this.#open.get(key)?.text) continue;
      this.#open.set(key, { url: new URL(url.replace(/#.*/, '')), text, start });
    }
  }

  /** Throws `out_of_scope` for a redirect that leaves the lead's site. */
  checkRedirect({ start }: Lead, url: URL): void {
    const refusal = this.#scopes.get(start)?.refusal(url.href);
    if (refusal)
      throw new GannetError('out_of_scope', `The link redirects to ${url.href}. ${refusal.message}`);
  }
}
