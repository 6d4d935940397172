import { GannetError, Operation, parseInput } from '../../core/index.js';
import { Meter } from '../../model/index.js';
import type { Classification, ClassifyOptions } from '../classify/schema.js';
import { classified } from './classified.js';
import type { DeskContext } from './context.js';
import { timesOf, writtenAtOf } from './days.js';
import { entriesOf, entryOf, reviewIn, spansOf } from './entry.js';
import { definedOf, type Paginated } from './fields.js';
import { orderedUuid } from './ids.js';
import { CLASSIFY_TIMEOUT_MS } from './limits.js';
import { LATEST_WRITTEN, pageOf } from './paging.js';
import { Revision } from './revision.js';
import {
  type ClassifyRequest,
  type ClassifyResult,
  classifyRequestSchema,
  type ReviewCreate,
  type ReviewFilter,
  type ReviewUpdate,
  type ReviewView,
  reviewCreateSchema,
  reviewFilterSchema,
  reviewUpdateSchema,
  reviewViewSchema,
  type UrtReview,
} from './schema.js';

export class Reviews {
  constructor(private readonly context: DeskContext) {}

  /** The latest written first. */
  async list(filter: ReviewFilter = {}): Promise<Paginated<UrtReview>> {
    const { store, client } = this.context;
    const asked = parseInput(reviewFilterSchema, filter, 'filter');
    const query = {
      ...timesOf(asked),
      businessId: asked.business_id,
      source: asked.source,
      hasSpans: asked.has_spans,
      codePrefix: asked.primary_code,
      valence: asked.valence,
    };
    const lists = store.reviews.lists(client);
    const { data, pagination } = await pageOf(
      asked,
      LATEST_WRITTEN,
      (slice) => lists.reviews(query, slice),
      () => lists.countReviews(query),
    );
    if (!asked.include_spans) return { data: data.map(reviewIn), pagination };
    const entries = await entriesOf(store.reviews.shelf(client), data);
    return { data: entries.map((entry) => ({ ...entry.review, spans: spansOf(entry) })), pagination };
  }

  async get(id: string, view: ReviewView = {}): Promise<UrtReview> {
    const { store, client } = this.context;
    const { include_spans } = parseInput(reviewViewSchema, view, 'options');
    const entry = await entryOf(store.reviews.shelf(client), id);
    return include_spans ? { ...entry.review, spans: spansOf(entry) } : entry.review;
  }

  async create(request: ReviewCreate): Promise<UrtReview> {
    const fields = parseInput(reviewCreateSchema, request, 'review');
    return Revision.run(this.context, async (revision) => {
      const { time } = revision;
      const writtenAt = writtenAtOf(fields.review_date, revision.turn.now);
      const review = {
        review_id: orderedUuid(revision.turn.now),
        ...fields,
        span_count: 0,
        created_at: time,
        updated_at: time,
      };
      const entry = { review, spans: [], seq: revision.nextSeq(), writtenAt, earliestAt: writtenAt };
      return (await revision.replace(undefined, entry)).review;
    });
  }

  /** A review that moves to another business takes its spans to that business's issues. */
  async update(id: string, request: ReviewUpdate): Promise<UrtReview> {
    const changes = definedOf(parseInput(reviewUpdateSchema, request, 'review'));
    return Revision.run(this.context, async (revision) => {
      const before = await entryOf(revision.turn.book, id);
      const after = { ...before, review: { ...before.review, ...changes } };
      if (after.review.review_date !== before.review.review_date) {
        after.writtenAt = writtenAtOf(after.review.review_date, Date.parse(before.review.created_at));
        after.earliestAt = after.writtenAt;
      }
      return (await revision.replace(before, after)).review;
    });
  }

  /** It and its spans leave every list, total and issue. Collecting again does not bring it back. */
  delete(id: string): Promise<void> {
    return Revision.run(this.context, async (revision) => {
      const before = await entryOf(revision.turn.book, id);
      await revision.replace(before, { ...before, spans: [], isDeleted: true });
    });
  }

  /** Replaces the spans of an earlier classification, and keeps those that people made or changed. */
  async classify(
    id: string,
    request: ClassifyRequest = { profile: 'standard' },
    { signal }: { signal?: AbortSignal } = {},
  ): Promise<ClassifyResult> {
    const startedAt = performance.now();
    const { profile, options } = parseInput(classifyRequestSchema, request, 'request');
    const { review_id, review_text, language_code } = await this.get(id, { include_spans: false });
    const threshold = options.confidence_threshold;
    const settings = {
      profile,
      language: language_code,
      splitSpans: options.split_spans,
      includeCausal: options.include_causal,
      confidenceThreshold: threshold,
    };
    const reading = await this.#read(review_text, settings, signal);
    return Revision.run(this.context, async (revision) => {
      const before = await entryOf(revision.turn.book, review_id);
      if (before.review.review_text !== review_text)
        throw new GannetError('conflict', 'The review was edited while it was being classified. Try again.');
      const after = await revision.replace(before, classified(revision, before, { ...reading, threshold }));
      return {
        review_id,
        status: reading.status,
        spans: spansOf(after),
        issues_created: revision.tracker.createdIds,
        processing_time_ms: Math.round(performance.now() - startedAt),
        warnings: reading.warnings,
      };
    });
  }

  /** What a model costs counts towards the client's usage and quota, also when it gives no answer. */
  async #read(text: string, options: ClassifyOptions, signal?: AbortSignal): Promise<Classification> {
    const { store, client, classifier, usesModel } = this.context;
    if (usesModel) await store.reviews.refuseOverQuota(client);
    const meter = new Meter();
    try {
      return await Operation.run({ timeoutMs: CLASSIFY_TIMEOUT_MS, signal }, (operation) =>
        classifier.classify(text, options, operation, meter),
      );
    } finally {
      await store.reviews.spend(client, meter.spent);
    }
  }
}
