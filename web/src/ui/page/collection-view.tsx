import type { GannetClient } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { businessHref } from '../../reviews/scope.js';
import { Badge, StatusBadge } from '../badge.js';
import { LinkButton } from '../button.js';
import { count, formatNumber } from '../format.js';
import { Json } from '../json.js';
import { ExternalLink } from '../links.js';
import { ErrorNotice } from '../states.js';
import { Tabs } from '../tabs.js';
import { DataTables } from './data-tables.js';
import { Warnings } from './warnings.js';

export type Collection = Awaited<ReturnType<GannetClient['reviews']>>;

/** The reviews that one job collected from a listing. `client` is whose they are, if not the key's own. */
export function CollectionView({
  collection,
  client,
}: {
  collection: Collection;
  client?: string;
}): ReactNode {
  const { url, status, business, reviews, counts, warnings, error } = collection;
  const rows = reviews.map(({ rating, text, author, publishedAt, spans }) => ({
    rating,
    text,
    author: author.name,
    published: publishedAt?.slice(0, 10) ?? null,
    ...(spans && { codes: spans.map((span) => `${span.primary_code} ${span.valence}`).join(', ') || null }),
  }));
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
          rows.length > 0 && {
            id: 'reviews',
            label: 'Reviews',
            count: rows.length,
            content: <DataTables data={rows} />,
          },
          business !== null && { id: 'business', label: 'Business', content: <DataTables data={business} /> },
          { id: 'json', label: 'JSON', content: <Json value={collection} /> },
        ]}
      />
    </div>
  );
}
