import type { AnyNode } from 'domhandler';
import { type HtmlDocument, isElement } from '../../content/index.js';
import { GannetError, lazy, pointerTo, type Warning } from '../../core/index.js';
import { attest, type Evidence, type Extraction, evidenceAt, noEvidence } from '../evidence.js';
import { languageOf } from '../language.js';
import { MAX_VALUES } from '../limits.js';
import { PARSERS, type Parsed } from '../values/index.js';
import { impliedAttribute, isUrlAttribute, textOfHit } from './hit-text.js';
import { type Plan, planField } from './plan.js';
import type { Field, Fields } from './schema.js';
import type { Hit } from './selector.js';

export type ReadOptions = {
  /** Read within this node of `document.browserRoot`, which `self` then names. */
  scope?: AnyNode;
  /** Leave `href` and `src` as the page wrote them. */
  rawUrls?: boolean;
  /** Overrides the page's language. */
  language?: string;
};

/** A field, neither optional nor given a default, that matched nothing. */
export type Miss = { pointer: string; name: string };

export type FieldReading = Extraction & { misses: Miss[] };

/** A hit and its text, after any pattern. */
type Piece = Hit & { text: string };

/** Reads an object of fields or, with `itemSelector`, a list of them. */
export function readFields(
  document: HtmlDocument,
  { fields, itemSelector }: { fields: Fields; itemSelector?: string | string[] },
  options: ReadOptions = {},
): FieldReading {
  return readField(
    document,
    { fields, selector: itemSelector, multiple: itemSelector !== undefined },
    options,
  );
}

/** Reads one field, which may hold others. */
export function readField(document: HtmlDocument, field: Field, options: ReadOptions = {}): FieldReading {
  const reader = new FieldReader(document, options);
  const data = reader.read(planField(field), options.scope ?? document.browserRoot, '', options.language);
  return { data, evidence: reader.evidence, warnings: reader.warnings(), misses: reader.misses };
}

class FieldReader {
  readonly evidence: Record<string, Evidence> = {};
  readonly misses: Miss[] = [];
  readonly #document: HtmlDocument;
  readonly #rawUrls: boolean;
  readonly #pageLanguage = lazy(() => languageOf(this.#document));
  readonly #tallies = new Map<Plan, { reads: number; misses: number; problems: string[] }>();
  #values = 0;

  constructor(document: HtmlDocument, { rawUrls = false }: ReadOptions) {
    this.#document = document;
    this.#rawUrls = rawUrls;
  }

  read(plan: Plan, scope: AnyNode, pointer: string, outerLanguage: string | undefined): unknown {
    const { multiple, optional, defaultValue, language = outerLanguage } = plan.field;
    const tally = this.#tallies.get(plan) ?? { reads: 0, misses: 0, problems: [] };
    this.#tallies.set(plan, tally);
    tally.reads++;

    const pieces = this.#find(plan, scope);
    const [first] = pieces;
    if (!first) {
      if (!optional && defaultValue === undefined) {
        tally.misses++;
        this.misses.push({ pointer, name: plan.name });
      }
      return this.#absent(pointer, defaultValue === undefined && multiple ? [] : (defaultValue ?? null));
    }
    if (multiple)
      return pieces.map((piece, index) => this.#valueOf(plan, piece, pointerTo(pointer, index), language));
    const value = this.#valueOf(plan, first, pointer, language);
    return (value === null || value === '') && defaultValue !== undefined
      ? this.#absent(pointer, defaultValue)
      : value;
  }

  /** One warning for each field and fault, however many items share it. */
  warnings(): Warning[] {
    return [...this.#tallies].flatMap(([{ name, field }, { reads, misses, problems }]) => {
      const subject = name ? `Field "${name}"` : 'The selector';
      const sought = [field.selector ?? [], field.pattern ? `/${field.pattern}/` : []].flat().join(', ');
      const share = reads > 1 ? ` in ${misses} of ${reads} items` : '';
      const others = problems.length > 1 ? ` So are ${problems.length - 1} more of its values.` : '';
      return [
        ...(misses > 0
          ? [{ code: 'field_not_found', message: `${subject} (${sought}) matched nothing${share}.` }]
          : []),
        ...(problems.length > 0
          ? [{ code: 'value_unreadable', message: `${subject} is null: ${problems[0]}${others}` }]
          : []),
      ];
    });
  }

  /** The pieces of the first selector that gives any text. Blank ones serve only if none does. */
  #find(plan: Plan, scope: AnyNode): Piece[] {
    let blanks: Piece[] = [];
    for (const finder of plan.finders) {
      const hits = finder(scope);
      if (plan.members && hits.length > 0) return hits.map((hit) => ({ ...hit, text: '' }));
      const pieces: Piece[] = [];
      for (const hit of hits) {
        for (const piece of this.#piecesOf(plan, hit)) {
          if (piece.text !== '' && !plan.field.multiple) return [piece];
          pieces.push(piece);
        }
      }
      if (pieces.some(({ text }) => text !== '')) return pieces;
      if (blanks.length === 0) blanks = pieces;
    }
    return blanks;
  }

  #piecesOf({ field, pattern, source, type }: Plan, found: Hit): Piece[] {
    const implied = !source && isElement(found.node) ? impliedAttribute(found.node, type) : undefined;
    const hit = { ...found, attribute: found.attribute ?? field.attribute ?? implied };
    const text = textOfHit(hit, source, this.#document);
    if (text === undefined) return [];
    if (!pattern) {
      const isLink = text !== '' && !this.#rawUrls && isUrlAttribute(hit.attribute);
      return [{ ...hit, text: isLink ? (this.#document.resolve(text) ?? text) : text }];
    }
    const matches = field.multiple ? pattern.matchAll(text) : [pattern.match(text) ?? []];
    return matches.flatMap((match) => {
      const part = match[field.group ?? Math.min(1, match.length - 1)];
      return part === undefined ? [] : [{ ...hit, text: part.trim() }];
    });
  }

  #valueOf(plan: Plan, piece: Piece, pointer: string, language: string | undefined): unknown {
    if (++this.#values > MAX_VALUES)
      throw new GannetError(
        'too_large',
        `The fields match over ${MAX_VALUES} values. Narrow their selectors.`,
      );
    if (plan.members) {
      return Object.fromEntries(
        plan.members.map(([key, member]) => [
          key,
          this.read(member, piece.node, pointerTo(pointer, key), language),
        ]),
      );
    }
    const { value, problem } = this.#convert(plan, piece.text, language);
    if (problem) this.#tallies.get(plan)?.problems.push(problem);
    const evidence = evidenceAt(this.#document, {
      node: piece.node,
      attribute: piece.attribute,
      quote: piece.text,
    });
    attest(this.evidence, pointer, value, { ...evidence, found: value !== null });
    return value;
  }

  #convert({ type }: Plan, text: string, language: string | undefined): Parsed<unknown> {
    if (type === 'text') return { value: text };
    if (type === 'url') return { value: text === '' ? null : (this.#document.resolve(text) ?? text) };
    return PARSERS[type](text, language ?? this.#pageLanguage());
  }

  #absent(pointer: string, value: unknown): unknown {
    attest(this.evidence, pointer, value, noEvidence(this.#document));
    return structuredClone(value);
  }
}
