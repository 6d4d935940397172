import type { HtmlDocument } from '../../content/index.js';
import { lazy } from '../../core/index.js';
import { type Evidence, evidenceAt } from '../evidence.js';
import { languageOf } from '../language.js';
import type { Span } from '../values/index.js';
import { JSON_SCRIPTS, jsonLeavesOf } from './embedded-json.js';
import { type Form, formsOf, Haystack, type Scalar, type Sighting } from './forms.js';
import { type Box, contains, PageText, type Scope } from './page-text.js';

/** Text that is in the markup but not on the screen: an attribute, or a value of a script's JSON. */
export type Markup = { text: string; attribute?: string; json?: string };

/** A place where a value stands. Its span is of `markup.text` if there is one, and else of the page's text. */
export type Occurrence = Sighting & { box: Box; form: Form; markup?: Markup };

const LAYOUT_ATTRIBUTE =
  /^(?:style|class|id|d|type|rel|target|role|tabindex|width|height|size|color|face|bgcolor|border|v?align|(?:col|row)span|cell(?:padding|spacing)|[hv]space|maxlength|item(?:prop|type)|viewbox|points|on[a-z]+)$/i;
const MAX_MARKUP_LENGTH = 5000;
/** Scripts that put no space between words have no boundaries to respect. */
const WORD_CHARACTER = /[\dA-Za-zÀ-ÖØ-öø-\u052f]/;

const finders = new WeakMap<HtmlDocument, ValueFinder>();

/** Finds values on a page, whatever their case, spacing, number format or date format. */
export class ValueFinder {
  readonly page: PageText;
  readonly #language: string | undefined;
  readonly #visible: Haystack;
  readonly #markup = lazy(() => this.#gatherMarkup());
  readonly #found = new Map<string, Occurrence[]>();

  private constructor(document: HtmlDocument) {
    this.page = PageText.of(document);
    this.#language = languageOf(document);
    this.#visible = this.#haystack(this.page.text);
  }

  static of(document: HtmlDocument): ValueFinder {
    const finder = finders.get(document) ?? new ValueFinder(document);
    finders.set(document, finder);
    return finder;
  }

  /** Every occurrence in a scope. Those with the least other text around them come first. */
  find(value: Scalar, scope: Scope = this.page.scope): Occurrence[] {
    const key = JSON.stringify(value);
    const all = this.#found.get(key) ?? this.#search(value);
    this.#found.set(key, all);
    return all.filter((found) =>
      found.markup ? scope.index <= found.box.index && found.box.index <= scope.last : contains(scope, found),
    );
  }

  /** The evidence for a value that came from elsewhere, such as a model; undefined if the page lacks it. */
  evidenceFor(value: Scalar, source: Evidence['source']): Evidence | undefined {
    const all = this.find(value);
    const found = all.find(({ markup, box }) => !markup && box.element.name !== 'title') ?? all[0];
    if (!found) return undefined;
    const { box, markup } = found;
    const quote = markup?.text ?? this.page.read(found);
    return evidenceAt(this.page.document, { node: box.element, attribute: markup?.attribute, quote }, source);
  }

  #search(value: Scalar): Occurrence[] {
    const all = formsOf(value).flatMap((form) => [
      ...this.#inText(value, form),
      ...this.#inMarkup(value, form),
    ]);
    return all
      .map((occurrence) => ({ occurrence, slack: this.#slackOf(occurrence) }))
      .sort((a, b) => a.slack - b.slack)
      .map(({ occurrence }) => occurrence);
  }

  #inText(value: Scalar, form: Form): Occurrence[] {
    const { page } = this;
    if (form === 'url') return [];
    const sightings =
      form === 'boolean'
        ? page.runs.flatMap((run) => this.#booleanIn(run, value))
        : this.#visible.find(value, form).filter((span) => form !== 'text' || this.#standsAlone(span));
    return sightings.flatMap((sighting) => {
      const box = page.boxAround(sighting);
      return box ? [{ ...sighting, box, form }] : [];
    });
  }

  /** A yes or no fills its run, or what follows a label there. */
  #booleanIn(run: Span, value: Scalar): Span[] {
    const start = run.start + (/^[^:]{0,40}: /.exec(this.page.read(run))?.[0].length ?? 0);
    const rest = { start, end: run.end };
    return this.#haystack(this.page.read(rest)).find(value, 'boolean').length > 0 ? [rest] : [];
  }

  #inMarkup(value: Scalar, form: Form): Occurrence[] {
    return this.#markup().flatMap(({ box, markup, haystack }) =>
      haystack
        .find(value, form)
        .filter(({ start, end }) => isBoundary(markup.text, start) && isBoundary(markup.text, end))
        .map((sighting) => ({ ...sighting, box, form, markup })),
    );
  }

  #standsAlone({ start, end }: Span): boolean {
    const { page } = this;
    return (
      (isBoundary(page.text, start) || page.runAt(start)?.start === start) &&
      (isBoundary(page.text, end) || page.runAt(end - 1)?.end === end)
    );
  }

  #slackOf({ start, end, markup }: Occurrence): number {
    if (markup) return markup.text.length - (end - start) + 0.5;
    return start - (this.page.runAt(start)?.start ?? start) + (this.page.runAt(end - 1)?.end ?? end) - end;
  }

  #gatherMarkup(): { box: Box; markup: Markup; haystack: Haystack }[] {
    const attributes = this.page.boxes.flatMap((box) =>
      Object.entries(box.element.attribs)
        .filter(([attribute]) => !LAYOUT_ATTRIBUTE.test(attribute))
        .map(([attribute, text]) => ({ box, markup: { attribute, text: text.trim() } })),
    );
    const json = this.page
      .select(JSON_SCRIPTS)
      .flatMap((box) => jsonLeavesOf(box).map(({ path, text }) => ({ box, markup: { json: path, text } })));
    return [...attributes, ...json]
      .filter(({ markup }) => markup.text.length <= MAX_MARKUP_LENGTH)
      .map((entry) => ({ ...entry, haystack: this.#haystack(entry.markup.text) }));
  }

  #haystack(text: string): Haystack {
    return new Haystack(text, this.page.document, this.#language);
  }
}

function isBoundary(text: string, at: number): boolean {
  const [before, after] = [text.charAt(at - 1), text.charAt(at)];
  if (WORD_CHARACTER.test(before) && WORD_CHARACTER.test(after))
    return /\d/.test(before) !== /\d/.test(after);
  // The 99 of 12.99 is not 99.
  return ![at - 1, at].some((mark) => mark > 0 && /^\d[.,]\d/.test(text.slice(mark - 1, mark + 2)));
}
