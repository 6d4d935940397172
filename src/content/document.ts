import type { Document } from 'domhandler';
import { lazy, type Warning } from '../core/index.js';
import { parseLikeBrowser } from './dom/browser-parser.js';
import { parseFast } from './dom/fast-parser.js';
import type { ScannedDocument } from './dom/scanned.js';
import { type Metadata, readMetadata } from './metadata/index.js';
import { resolverFor } from './resolver.js';
import { jsonLdOf, readStructured, type Structured } from './structured/index.js';

export type SourceKind = 'html' | 'pdf' | 'json' | 'xml' | 'csv' | 'markdown' | 'text';

/** Where a document's HTML came from. */
export type Origin = { kind?: SourceKind; original?: string; warnings?: Warning[] };

/** A page, and the views of it that are built when first asked for. Nothing may change its trees. */
export class HtmlDocument {
  readonly html: string;
  readonly url: string | undefined;
  /** What the source was. For any kind but `html`, the HTML was written by Gannet and is all main content. */
  readonly kind: SourceKind;
  /** The source as decoded text; for a PDF, the same as `html`. */
  readonly original: string;
  /** What went wrong in reading the source. */
  readonly warnings: readonly Warning[];
  #root: ScannedDocument | undefined;
  readonly #browserRoot = lazy(() => parseLikeBrowser(this.html));
  readonly #baseUrl = lazy(() => this.#findBaseUrl());
  readonly #resolver = lazy(() => resolverFor(this.baseUrl));
  readonly #jsonLd = lazy(() => jsonLdOf(this.root));
  readonly #structured = lazy((): Structured => readStructured(this));
  readonly #metadata = lazy(() =>
    readMetadata(this.root, {
      url: this.url,
      resolve: (href) => this.resolve(href),
      structured: { jsonLd: this.jsonLd },
    }),
  );

  constructor(html: string, url?: string, { kind = 'html', original = html, warnings = [] }: Origin = {}) {
    this.html = html;
    this.url = url;
    this.kind = kind;
    this.original = original;
    this.warnings = warnings;
  }

  /** The quickly built tree. It always has `html`, `head` and `body`. */
  get root(): ScannedDocument {
    this.#root ??= parseFast(this.html);
    return this.#root;
  }

  /** The tree that a browser builds. Users' selectors run here. */
  get browserRoot(): Document {
    return this.#browserRoot();
  }

  /** What relative addresses are resolved against: the `base` element, else the page's own URL. */
  get baseUrl(): string | undefined {
    return this.#baseUrl();
  }

  get metadata(): Metadata {
    return this.#metadata();
  }

  /** The part of `structured` that is quick to read. */
  get jsonLd(): Structured['jsonLd'] {
    return this.#jsonLd();
  }

  get structured(): Structured {
    return this.#structured();
  }

  /** The absolute form of `href`, in any scheme; undefined if it is malformed, or relative with no base. */
  resolve(href: string): string | undefined {
    return this.#resolver()(href);
  }

  #findBaseUrl(): string | undefined {
    // Spares a caller that uses only `browserRoot` a second parse.
    if (!this.#root && !/<base[\s/]/i.test(this.html)) return this.url;
    const base = this.root.elementsNamed('base').find(({ attribs }) => attribs.href !== undefined);
    const url = base && URL.parse(base.attribs.href ?? '', this.url);
    return url && /^https?:$/.test(url.protocol) ? url.href : this.url;
  }
}
