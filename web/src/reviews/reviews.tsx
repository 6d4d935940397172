import { useQuery } from '@tanstack/react-query';
import type { UrtBusiness } from 'gannet-scraper/client';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { ClientSelect } from '../admin/client-select.js';
import { useSession } from '../app/session.js';
import { LinkButton } from '../ui/button.js';
import { Select } from '../ui/fields.js';
import { choices } from '../ui/filters.js';
import { Loaded } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import { Time } from '../ui/time.js';
import { useUrlState, withQuery } from '../ui/url-state.js';
import { View } from '../ui/view.js';
import { FirstCollection } from './first-collection.js';
import { ImportButton } from './import-button.js';
import { IssueList } from './issue-list.js';
import { ReviewList } from './review-list.js';
import { businessHref, REFRESH_MS, type Scope, useUrt } from './scope.js';
import { Summary, useOverview } from './summary.js';

/** The summary of all businesses lists the rest. */
const MAX_OFFERED_BUSINESSES = 100;

export default function Reviews(): ReactNode {
  const { can, client: own } = useSession();
  const { urt, client } = useUrt();
  const [{ business: asked, tab }] = useUrlState('business', 'tab');
  const [, navigate] = useLocation();
  const query = useQuery({
    queryKey: ['businesses', client, asked],
    queryFn: async ({ signal }) => {
      const [{ data: businesses }, { pagination }] = await Promise.all([
        urt.businesses.list({ limit: MAX_OFFERED_BUSINESSES, signal }).page(),
        urt.reviews.list({ limit: 1, signal }).page(),
      ]);
      const sole = businesses.length === 1 && businesses.find((one) => one.review_count === pagination.total);
      const business = asked ? await urt.businesses.get(asked, { signal }) : sole || undefined;
      return { businesses, business, isSole: Boolean(sole), isEmpty: !asked && pagination.total === 0 };
    },
    placeholderData: (earlier, last) => (last?.queryKey[1] === client ? earlier : undefined),
    refetchInterval: REFRESH_MS,
  });
  const { businesses = [], business, isSole, isEmpty } = query.data ?? {};
  const names = new Map(
    [...businesses, ...(business ? [business] : [])].map((one) => [one.business_id, one.name]),
  );
  const again = business?.listing?.url?.startsWith('http') ? business.listing.url : undefined;
  return (
    <View
      title={business?.name ?? 'Reviews'}
      description={
        business ? <Listing business={business} /> : 'What customers say, and what to do about it.'
      }
      actions={
        <>
          <ClientSelect
            usual="This key’s client"
            onChange={(id) => navigate(businessHref({ client: id }, { tab }))}
          />
          {names.size > 0 && !isSole && (
            <div className="business-select">
              <Select
                label="Business"
                isLabelHidden
                options={choices('All businesses', [...names.keys()], asked, (id) => names.get(id) ?? id)}
                value={asked}
                onChange={(id) => navigate(businessHref({ client, business: id }, { tab }))}
              />
            </div>
          )}
          {can('submit') && isEmpty === false && (client ?? own.id) === own.id && (
            <>
              <ImportButton />
              <LinkButton
                href={withQuery('/', { mode: 'reviews', url: again })}
                variant="primary"
                icon={Plus}
              >
                Collect reviews
              </LinkButton>
            </>
          )}
        </>
      }
    >
      <Loaded query={query}>
        {() =>
          isEmpty ? (
            <FirstCollection />
          ) : (
            <Parts scope={{ client, business: business?.business_id }} names={names} />
          )
        }
      </Loaded>
    </View>
  );
}

function Listing({ business: { listing } }: { business: UrtBusiness }): ReactNode {
  if (!listing) return 'Reviews that were sent to the API.';
  // A schema.org type, such as CafeOrCoffeeShop, has no spaces.
  const category = listing.category?.replace(
    /(?<=[a-z])[A-Z](?=[a-z])/g,
    (letter) => ` ${letter.toLowerCase()}`,
  );
  return (
    <>
      {[category, listing.address, 'Collected'].filter(Boolean).join(' · ')} <Time iso={listing.scraped_at} />
    </>
  );
}

function Parts({ scope, names }: { scope: Scope; names: Map<string, string> }): ReactNode {
  const [{ tab }] = useUrlState('tab');
  const [, navigate] = useLocation();
  const { data } = useOverview(scope);
  const topics = data?.topics ?? [];
  return (
    <Tabs
      label="Parts of the reviews"
      value={tab}
      onChange={(id) => navigate(businessHref(scope, { tab: id }), { replace: true })}
      tabs={[
        { id: 'summary', label: 'Summary', content: <Summary scope={scope} /> },
        {
          id: 'reviews',
          label: 'Reviews',
          count: data?.review_count,
          content: <ReviewList scope={scope} topics={topics} names={names} />,
        },
        {
          id: 'issues',
          label: 'Issues',
          count: data?.open_issues,
          content: <IssueList scope={scope} topics={topics} names={names} />,
        },
      ]}
    />
  );
}
