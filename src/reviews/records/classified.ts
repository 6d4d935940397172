import { randomUUID } from 'node:crypto';
import type { Classification } from '../classify/schema.js';
import type { ClassifiedSpan } from '../taxonomy/schema.js';
import type { Entry, KeptSpan } from './entry.js';
import { orderedUuid } from './ids.js';
import type { Revision } from './revision.js';
import type { Span } from './schema.js';

/** A classification, and the confidence that was asked of it. */
export type Reading = Classification & { threshold: number };

type SpanFields = Omit<Span, 'span_id' | 'causal_chain' | 'created_at' | 'updated_at'> &
  Pick<ClassifiedSpan, 'causal_chain'>;

/** With `earlier`, it takes that span's place, and so keeps its id. */
export function keptSpanOf(
  revision: Revision,
  fields: SpanFields,
  isAutomatic: boolean,
  earlier?: KeptSpan,
): KeptSpan {
  const span_id = earlier?.span.span_id ?? orderedUuid(revision.turn.now);
  const span: Span = {
    span_id,
    ...fields,
    causal_chain: fields.causal_chain && { chain_id: randomUUID(), span_id, ...fields.causal_chain },
    created_at: earlier?.span.created_at ?? revision.time,
    updated_at: revision.time,
  };
  return { span, seq: earlier?.seq ?? revision.nextSeq(), isAutomatic };
}

/** The entry with the classifier's spans in place of its earlier ones. What people have annotated wins. */
export function classified(revision: Revision, entry: Entry, { spans, status, threshold }: Reading): Entry {
  const { review_id } = entry.review;
  const annotated = entry.spans.filter(({ isAutomatic }) => !isAutomatic);
  const replaceable = new Set(entry.spans.filter(({ isAutomatic }) => isAutomatic));
  const made = spans
    .filter((span) => !annotated.some((kept) => overlaps(kept.span, span)))
    .map((span) => {
      const earlier = [...replaceable].find((kept) => saysTheSame(kept.span, span));
      if (earlier) replaceable.delete(earlier);
      const pending_review = span.confidence_score < threshold || undefined;
      return keptSpanOf(revision, { review_id, ...span, pending_review }, true, earlier);
    });
  return {
    ...entry,
    review: { ...entry.review, classification_status: status },
    spans: [...annotated, ...made],
  };
}

function overlaps({ char_start = 0, char_end = 0 }: Span, other: ClassifiedSpan): boolean {
  return char_start < other.char_end && other.char_start < char_end;
}

function saysTheSame(a: Span, b: ClassifiedSpan): boolean {
  return a.span_text === b.span_text && a.primary_code === b.primary_code && a.valence === b.valence;
}
