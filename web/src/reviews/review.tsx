import { useQuery } from '@tanstack/react-query';
import type { Span, UrtReview } from 'gannet-scraper/client';
import { Highlighter } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useParams } from 'wouter';
import { useSession } from '../app/session.js';
import { ActButton, ReadOnlyNotice, useAct, useRefreshing } from '../ui/acts.js';
import { Badge } from '../ui/badge.js';
import { Button } from '../ui/button.js';
import { ConfirmButton } from '../ui/dialog.js';
import { formatPercent } from '../ui/format.js';
import { Warnings } from '../ui/page/warnings.js';
import { EmptyState, ErrorNotice, Loaded } from '../ui/states.js';
import { Card, View } from '../ui/view.js';
import { dayOf, MarkedText, Stars } from './review-parts.js';
import { businessHref, useBusinessName, useUrt } from './scope.js';
import { COMPARISONS, INTENSITIES, useCodeNames, VALENCES } from './words.js';

export default function ReviewView(): ReactNode {
  const { id = '' } = useParams();
  const { can } = useSession();
  const { urt, client } = useUrt();
  const query = useQuery({
    queryKey: ['review', client, id],
    queryFn: ({ signal }) => urt.reviews.get(id, { signal }),
  });
  const review = query.data;
  const business = useBusinessName(review?.business_id);
  const source = review?.source !== 'custom' && review?.source;
  return (
    <View
      title={review ? `Review of ${dayOf(review)}` : 'Review'}
      back={{
        href: businessHref({ client, business: review?.business_id }, { tab: 'reviews' }),
        label: 'Reviews',
      }}
      badge={<Stars rating={review?.star_rating} />}
      description={[business, review?.author_name, source].filter(Boolean).join(' · ')}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            {!can('submit') && <ReadOnlyNotice to="classify it, or confirm or remove a span" />}
            <Card>
              {loaded.title && loaded.title !== loaded.review_text && (
                <h2 className="breakable">{loaded.title}</h2>
              )}
              <div className="review-text">
                <MarkedText text={loaded.review_text} spans={loaded.spans} />
              </div>
              {loaded.owner_response && (
                <blockquote className="review-reply">
                  <strong>The owner answered</strong>
                  <p className="written" dir="auto">
                    {loaded.owner_response.text}
                  </p>
                </blockquote>
              )}
            </Card>
            {loaded.review_text && <Spans review={loaded} />}
          </>
        )}
      </Loaded>
    </View>
  );
}

function Spans({ review }: { review: UrtReview }): ReactNode {
  const { can } = useSession();
  const { urt } = useUrt();
  const { review_id, spans = [], classification_status } = review;
  const classify = useAct(() => urt.reviews.classify(review_id));
  const button = can('submit') && (
    <Button variant="primary" isPending={classify.isPending} onPress={() => classify.mutate()}>
      Classify
    </Button>
  );
  if (spans.length === 0)
    return (
      <Card>
        <ErrorNotice error={classify.error} />
        <Warnings warnings={classify.data?.warnings ?? []} />
        <EmptyState
          icon={Highlighter}
          title={classification_status ? 'No spans' : 'Not classified yet'}
          action={button}
        >
          Classifying finds each passage that praises or complains, and its topic.
        </EmptyState>
      </Card>
    );
  const isAnyPending = spans.some(({ pending_review }) => pending_review);
  return (
    <Card
      title="Spans"
      description={
        isAnyPending && 'One that is pending review counts towards no issue until it is confirmed.'
      }
      isFlush
    >
      <ul className="review-list" aria-label="Spans">
        {spans.map((span) => (
          <SpanEntry key={span.span_id} span={span} business={review.business_id} />
        ))}
      </ul>
    </Card>
  );
}

function SpanEntry({ span, business }: { span: Span; business?: string }): ReactNode {
  const { can } = useSession();
  const { urt, client } = useUrt();
  const refreshing = useRefreshing();
  const nameOf = useCodeNames();
  const { span_id, primary_code: code, secondary_codes, comparative, confidence_score, causal_chain } = span;
  const { label, tone } = VALENCES[span.valence];
  const causes = [causal_chain?.condition_code, causal_chain?.management_code, causal_chain?.systemic_code];
  const notes = [
    span.entity_reference && `About ${span.entity_reference}`,
    comparative && COMPARISONS[comparative],
    ...secondary_codes.map((other) => `Also ${nameOf(other)}`),
    ...causes.map((cause) => cause && `Cause: ${nameOf(cause)}`),
    confidence_score !== undefined && `${formatPercent(confidence_score)} confident`,
  ];
  return (
    <li className="span-entry">
      <div>
        <div className="row">
          <Link className="entry-name" href={businessHref({ client, business }, { tab: 'reviews', code })}>
            {nameOf(code)}
          </Link>
          <Badge tone={tone}>
            {label}, {INTENSITIES[span.intensity]}
          </Badge>
          {span.pending_review && <Badge tone="warn">Pending review</Badge>}
        </div>
        <q className="written">{span.span_text}</q>
        <p className="muted small breakable">
          {[...notes.filter(Boolean), ''].join(' · ')}
          <code>{span.usn}</code>
        </p>
      </div>
      {can('submit') && (
        <div className="row">
          {span.pending_review && (
            <ActButton size="small" onAct={() => urt.spans.update(span_id, {})}>
              Confirm
            </ActButton>
          )}
          <ConfirmButton
            label="Remove"
            question="Remove this span?"
            size="small"
            variant="quiet"
            onConfirm={() => refreshing(urt.spans.delete(span_id))}
          >
            It leaves the topics and any issue that it is part of. The review stays.
          </ConfirmButton>
        </div>
      )}
    </li>
  );
}
