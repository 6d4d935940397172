import type { Topic, UrtReview } from 'gannet-scraper/client';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { LinkButton } from '../ui/button.js';
import { Select } from '../ui/fields.js';
import { choices, DayFilters, Filters, useDays } from '../ui/filters.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { chosen, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { dayOf, MarkedText, Stars } from './review-parts.js';
import { businessHref, reviewHref, type Scope, useUrt } from './scope.js';
import { TopicSelect } from './topics.js';
import { keysOf, VALENCES } from './words.js';

/** The review's own page has the rest. */
const MAX_LISTED_CHARACTERS = 1000;

/** `names` has the businesses' names by their ids. */
export type ListProps = { scope: Scope; topics: Topic[]; names: Map<string, string> };

export function ReviewList({ scope, topics, names }: ListProps): ReactNode {
  const { urt } = useUrt();
  const [values, change] = useUrlState('code', 'valence', 'from', 'to');
  const valence = chosen(values.valence, keysOf(VALENCES));
  const filter = {
    business_id: scope.business,
    primary_code: values.code || undefined,
    valence,
    ...useDays(),
  };
  const valences = keysOf(VALENCES).map((id) => ({ id, label: VALENCES[id].label }));
  return (
    <Card isFlush>
      <Filters>
        <TopicSelect topics={topics} />
        <Select
          label="Sentiment"
          isLabelHidden
          options={[...choices('Any sentiment', [], ''), ...valences]}
          value={valence ?? ''}
          onChange={(id) => change({ valence: id })}
        />
        <DayFilters />
        {Object.values(values).some(Boolean) && (
          <LinkButton href={businessHref(scope, { tab: 'reviews' })} variant="quiet">
            Clear filters
          </LinkButton>
        )}
      </Filters>
      <Paged
        queryKey={['reviews', scope, filter]}
        list={(page) => urt.reviews.list({ ...filter, ...page, include_spans: true })}
      >
        {(reviews) =>
          reviews.length === 0 ? (
            <EmptyState icon={SearchX} title="No review matches">
              Loosen a filter. Only a classified review has a topic and a sentiment.
            </EmptyState>
          ) : (
            <ul className="review-list" aria-label="Reviews">
              {reviews.map((review) => (
                <Entry key={review.review_id} review={review} scope={scope} names={names} />
              ))}
            </ul>
          )
        }
      </Paged>
    </Card>
  );
}

function Entry({ review, scope, names }: Omit<ListProps, 'topics'> & { review: UrtReview }): ReactNode {
  const { review_id, star_rating, author_name, business_id, title, review_text, spans, owner_response } =
    review;
  const business = !scope.business && business_id && (names.get(business_id) ?? business_id);
  const isCut = review_text.length > MAX_LISTED_CHARACTERS;
  return (
    <li>
      <div className="row small">
        <Stars rating={star_rating} />
        <Link className="entry-name" href={reviewHref(review_id, scope.client)}>
          {dayOf(review)}
        </Link>
        <span className="muted breakable">
          {[author_name, business, owner_response && 'Answered'].filter(Boolean).join(' · ')}
        </span>
      </div>
      {title && title !== review_text && <strong className="truncate">{title}</strong>}
      <MarkedText
        text={isCut ? `${review_text.slice(0, MAX_LISTED_CHARACTERS)}…` : review_text}
        spans={spans}
      />
    </li>
  );
}
