import '../ui/page/page-view.css';
import type { GannetClient } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { fullDayLabel } from '../charts/labels.js';
import { Badge, StatusBadge } from '../ui/badge.js';
import { LinkButton } from '../ui/button.js';
import { count, formatNumber } from '../ui/format.js';
import { Json } from '../ui/json.js';
import { ExternalLink } from '../ui/links.js';
import { DataTables } from '../ui/page/data-tables.js';
import { Warnings } from '../ui/page/warnings.js';
import { ErrorNotice } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import { ReviewEntry } from './review-parts.js';
import { businessHref, reviewHref } from './scope.js';

/** The Reviews view has the rest. */
const MAX_SHOWN_REVIEWS = 25;

export type Collection = Awaited<ReturnType<GannetClient['reviews']>>;

/** `client` is whose reviews they are, if not the key's own. */
type Props = { collection: Collection; client?: string };

/** The reviews that one job collected from a listing. */
export function CollectionView({ collection, client }: Props): ReactNode {
  const { url, status, business, reviews, counts, warnings, error } = collection;
  return (
    <div className="stack">
      <div className="page-summary">
        <div>
          {business?.name && <strong className="truncate">{business.name}</strong>}
          <ExternalLink href={url} className="truncate small" />
        </div>
        <div className="row">
          <StatusBadge status={status} tone={status === 'partial' ? 'warn' : undefined} />
          {business?.rating != null && <Badge>Rated {formatNumber(business.rating)}</Badge>}
          <Badge>{count(counts.new, 'new review')}</Badge>
          {business && !error && (
            <LinkButton
              size="small"
              variant="primary"
              href={businessHref({ client, business: business.businessId })}
            >
              See topics and issues
            </LinkButton>
          )}
        </div>
      </div>
      <ErrorNotice error={error} />
      <Warnings warnings={warnings} />
      <Tabs
        label="The collection"
        tabs={[
          reviews.length > 0 && {
            id: 'reviews',
            label: 'Reviews',
            count: reviews.length,
            content: <Collected collection={collection} client={client} />,
          },
          business !== null && { id: 'business', label: 'Business', content: <DataTables data={business} /> },
          { id: 'json', label: 'JSON', content: <Json value={collection} /> },
        ]}
      />
    </div>
  );
}

function Collected({ collection: { reviews }, client }: Props): ReactNode {
  const hidden = reviews.length - MAX_SHOWN_REVIEWS;
  return (
    <ul className="review-list collected" aria-label="Reviews">
      {reviews.slice(0, MAX_SHOWN_REVIEWS).map(({ id, rating, publishedAt, author, title, text, spans }) => (
        <ReviewEntry
          key={id}
          href={reviewHref(id, client)}
          day={publishedAt ? fullDayLabel(publishedAt) : 'Undated'}
          notes={[author.name]}
          text={text ?? title ?? ''}
          {...{ rating, title, spans }}
        />
      ))}
      {hidden > 0 && <li className="muted">And {count(hidden, 'more review')}, in the Reviews view.</li>}
    </ul>
  );
}
