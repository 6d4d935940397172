import { GannetError, parseInput } from '../../core/index.js';
import type { ReviewShelf } from '../../store/index.js';
import { formatUsn, type Taxonomy, TIER_OF_PROFILE, tierOf, validateCodes } from '../taxonomy/index.js';
import type { Profile } from '../taxonomy/schema.js';
import { keptSpanOf } from './classified.js';
import type { DeskContext } from './context.js';
import { timesOf } from './days.js';
import { type Entry, entryOf, type KeptSpan, spanIn } from './entry.js';
import { fieldErrorsOf, found, invalidFields, noSuch } from './faults.js';
import { definedOf, type Paginated } from './fields.js';
import { MAX_SPANS_PER_REVIEW } from './limits.js';
import { LATEST_WRITTEN, pageOf } from './paging.js';
import { Revision } from './revision.js';
import {
  type BatchResult,
  looseBatchSchema,
  type Span,
  type SpanBatch,
  type SpanCreate,
  type SpanFilter,
  type SpanUpdate,
  spanCreateSchema,
  spanFilterSchema,
  spanUpdateSchema,
} from './schema.js';

const DEFAULT_DIMENSIONS = { temporal: 'TC', evidence: 'ES', comparative: 'CR-N' } as const;

export class Spans {
  constructor(private readonly context: DeskContext) {}

  /** Those of the latest written review first. */
  async list(filter: SpanFilter = {}): Promise<Paginated<Span>> {
    const { store, client } = this.context;
    const asked = parseInput(spanFilterSchema, filter, 'filter');
    const query = {
      ...timesOf(asked),
      businessId: asked.business_id,
      reviewId: asked.review_id,
      prefixes: [asked.domain ?? [], asked.primary_code ?? []].flat(),
      valence: asked.valence,
      intensity: asked.intensity,
      comparative: asked.comparative,
    };
    const { data, pagination } = await pageOf(asked, LATEST_WRITTEN, (slice) =>
      store.reviews.lists(client).spans(query, slice),
    );
    return { data: data.map(spanIn), pagination };
  }

  get(id: string): Promise<Span> {
    return spanOf(this.context.store.reviews.shelf(this.context.client), id);
  }

  create(request: SpanCreate): Promise<Span> {
    return Revision.run(this.context, (revision) => this.#add(revision, new Map(), request));
  }

  /** Keeps the spans that are sound, and says what is wrong with each of the others. */
  async createMany(request: SpanBatch): Promise<BatchResult> {
    const { profile, spans } = parseInput(looseBatchSchema, request, 'batch');
    return Revision.run(this.context, async (revision) => {
      const entries = new Map<string, Entry>();
      const results: BatchResult['results'] = [];
      for (const [index, span] of spans.entries()) {
        try {
          results.push({ index, span: await this.#add(revision, entries, span, profile) });
        } catch (error) {
          if (!(error instanceof GannetError) || error.code !== 'invalid_request') throw error;
          results.push({ index, error: { code: batchCodeOf(error), message: error.message } });
        }
      }
      const failed = results.filter(({ error }) => error).length;
      return { total: results.length, successful: results.length - failed, failed, results };
    });
  }

  /** Any update, also an empty one, confirms a span that is pending review. */
  async update(id: string, request: SpanUpdate): Promise<Span> {
    const changes = definedOf(parseInput(spanUpdateSchema, request, 'span'));
    return Revision.run(this.context, async (revision) => {
      const { entry, kept, others } = await locate(revision, id);
      const { pending_review, ...changed } = { ...kept.span, ...changes, updated_at: revision.time };
      const annotation_source = changed.annotation_source === 'human' ? 'human' : 'hybrid';
      const span: Span = { ...changed, ...codingOf(this.context.taxonomy, changed), annotation_source };
      const spans = [...others, { span, seq: kept.seq, isAutomatic: false }];
      await revision.replace(entry, pending_review ? settled(entry, spans) : { ...entry, spans });
      return span;
    });
  }

  delete(id: string): Promise<void> {
    return Revision.run(this.context, async (revision) => {
      const { entry, kept, others } = await locate(revision, id);
      await revision.replace(
        entry,
        kept.span.pending_review ? settled(entry, others) : { ...entry, spans: others },
      );
    });
  }

  /** `entries` holds the reviews that this revision has already changed. */
  async #add(
    revision: Revision,
    entries: Map<string, Entry>,
    request: unknown,
    usual?: Profile,
  ): Promise<Span> {
    const fields = definedOf(parseInput(spanCreateSchema, request, 'span'));
    const profile = fields.profile ?? usual ?? profileOf(fields);
    const coding = codingOf(this.context.taxonomy, { ...fields, profile });
    const entry = entries.get(fields.review_id) ?? (await parentOf(revision.turn.book, fields.review_id));
    if (entry.spans.length >= MAX_SPANS_PER_REVIEW)
      throw fault('review_id', `it has ${MAX_SPANS_PER_REVIEW} spans, which is the limit. Delete one first.`);
    const span = {
      span_order: 1,
      annotation_source: 'human' as const,
      ...(TIER_OF_PROFILE[profile] === 3 && DEFAULT_DIMENSIONS),
      ...fields,
      ...placeOf(fields, entry.review.review_text),
      ...coding,
      profile,
    };
    const kept = keptSpanOf(revision, span, false);
    entries.set(fields.review_id, await revision.replace(entry, { ...entry, spans: [...entry.spans, kept] }));
    return kept.span;
  }
}

export async function spanOf(shelf: ReviewShelf, id: string): Promise<Span> {
  return spanIn(await found('span', id, (key) => shelf.span(key.toLowerCase())));
}

async function locate(
  { turn: { book } }: Revision,
  id: string,
): Promise<{ entry: Entry; kept: KeptSpan; others: KeptSpan[] }> {
  const { review_id, span_id } = await spanOf(book, id);
  const entry = await entryOf(book, review_id);
  const kept = entry.spans.find(({ span }) => span.span_id === span_id);
  if (!kept) throw noSuch('span', id);
  return { entry, kept, others: entry.spans.filter((other) => other !== kept) };
}

/** The entry once a person has dealt with one of the spans that were pending. */
function settled(entry: Entry, spans: KeptSpan[]): Entry {
  const pending = spans.filter(({ span }) => span.pending_review).length;
  const status = pending === 0 ? 'completed' : pending < spans.length ? 'partial' : 'pending_review';
  return { ...entry, spans, review: { ...entry.review, classification_status: status } };
}

/** The contract lets this operation answer 400, and not 404. */
function parentOf(shelf: ReviewShelf, reviewId: string): Promise<Entry> {
  return entryOf(shelf, reviewId).catch((error) => {
    throw GannetError.from(error).code === 'not_found'
      ? fault('review_id', error.message, 'NOT_FOUND')
      : error;
  });
}

export function profileOf({
  primary_code,
  causal_chain,
}: Pick<SpanCreate, 'primary_code' | 'causal_chain'>): Profile {
  return causal_chain ? 'full' : ({ 1: 'lite', 2: 'core', 3: 'standard' } as const)[tierOf(primary_code)];
}

/** The span's codes as its profile has them, and its notation. */
function codingOf(
  taxonomy: Taxonomy,
  span: SpanCreate & { profile: Profile },
): Pick<Span, 'primary_code' | 'primary_tier' | 'secondary_codes' | 'usn'> {
  const { primary_code, secondary_codes, profile, causal_chain } = span;
  const { errors, normalized } = validateCodes(taxonomy, {
    primary_code,
    secondary_codes,
    profile,
    causal_chain,
  });
  if (!normalized || errors.length > 0) throw invalidFields('span', errors);
  return { ...normalized, usn: formatUsn({ ...span, ...normalized }) };
}

/** Offsets that are given are believed, since callers count characters in several ways. */
function placeOf(span: SpanCreate, text: string): Pick<Span, 'char_start' | 'char_end'> {
  const { span_text, char_start, char_end } = span;
  if (char_start !== undefined && char_end !== undefined && char_end < char_start)
    throw fault('char_end', 'it is before char_start. Swap them.');
  const start =
    char_start ?? (char_end === undefined ? text.indexOf(span_text) : char_end - span_text.length);
  return start < 0 ? {} : { char_start: start, char_end: char_end ?? start + span_text.length };
}

function fault(field: string, message: string, code = 'INVALID_VALUE'): GannetError {
  return invalidFields('span', [{ field, message, code }]);
}

function batchCodeOf(error: GannetError): string {
  const codes = fieldErrorsOf(error).map(({ code }) => code);
  if (codes.some((code) => code.startsWith('INVALID_CODE'))) return 'INVALID_CODE';
  return codes.includes('NOT_FOUND') ? 'NOT_FOUND' : 'VALIDATION_ERROR';
}
