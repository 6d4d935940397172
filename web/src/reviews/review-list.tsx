import type { Topic, UrtReview } from 'gannet-scraper/client';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { LinkButton } from '../ui/button.js';
import { Select } from '../ui/fields.js';
import { choices, DayFilters, Filters, useDays } from '../ui/filters.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { chosen, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { dayOf, ReviewEntry } from './review-parts.js';
import { businessHref, reviewHref, type Scope, useUrt } from './scope.js';
import { TopicSelect } from './topics.js';
import { keysOf, VALENCES } from './words.js';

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
  const businessOf = ({ business_id }: UrtReview): string | undefined =>
    business_id && !scope.business ? (names.get(business_id) ?? business_id) : undefined;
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
                <ReviewEntry
                  key={review.review_id}
                  href={reviewHref(review.review_id, scope.client)}
                  day={dayOf(review)}
                  rating={review.star_rating}
                  notes={[review.author_name, businessOf(review), review.owner_response && 'Answered']}
                  title={review.title}
                  text={review.review_text}
                  spans={review.spans}
                />
              ))}
            </ul>
          )
        }
      </Paged>
    </Card>
  );
}
