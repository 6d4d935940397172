import type { Issue } from 'gannet-scraper/client';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { LinkButton } from '../ui/button.js';
import { Select } from '../ui/fields.js';
import { choices, Filters } from '../ui/filters.js';
import { formatNumber } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { chosen, given, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { Deadline, StateBadge } from './issue-parts.js';
import type { ListProps } from './review-list.js';
import { businessHref, issueHref, REFRESH_MS, useUrt } from './scope.js';
import { TopicSelect } from './topics.js';
import { keysOf, OPEN_STATES, STATES, useCodeNames } from './words.js';

const STATE_OPTIONS = [
  { id: '', label: 'Open issues' },
  { id: 'all', label: 'All issues' },
  ...keysOf(STATES).map((id) => ({ id, label: STATES[id].label })),
];

export function IssueList({ scope, topics, names }: ListProps): ReactNode {
  const { urt } = useUrt();
  const [values, change] = useUrlState('state', 'owner', 'code');
  const state = chosen(values.state, keysOf(STATES));
  const isAll = values.state === 'all';
  const filter = {
    ...given({ business_id: scope.business, owner_team: values.owner, primary_code: values.code }),
    state: isAll ? undefined : state ? [state] : OPEN_STATES,
  };
  const isFiltered = Object.values(values).some(Boolean);
  return (
    <Card isFlush>
      <Filters>
        <Select
          label="State"
          isLabelHidden
          options={STATE_OPTIONS}
          value={isAll ? 'all' : (state ?? '')}
          onChange={(id) => change({ state: id })}
        />
        <Select
          label="Owner"
          isLabelHidden
          options={choices('Any owner', topics.map(({ owner_team }) => owner_team).sort(), values.owner)}
          value={values.owner}
          onChange={(owner) => change({ owner })}
        />
        <TopicSelect topics={topics} />
        {isFiltered && (
          <LinkButton href={businessHref(scope, { tab: 'issues' })} variant="quiet">
            Clear filters
          </LinkButton>
        )}
      </Filters>
      <Paged
        queryKey={['issues', scope, filter]}
        list={(page) => urt.issues.list({ ...filter, ...page })}
        refreshMs={REFRESH_MS}
      >
        {(issues) =>
          issues.length === 0 ? (
            <EmptyState
              icon={CircleCheck}
              tone="good"
              title={isFiltered ? 'No issue matches' : 'No open issues'}
            >
              A complaint raises an issue on its topic, unless it is pending review.
            </EmptyState>
          ) : (
            <IssueTable issues={issues} scope={scope} names={names} />
          )
        }
      </Paged>
    </Card>
  );
}

function IssueTable({ issues, scope, names }: Omit<ListProps, 'topics'> & { issues: Issue[] }): ReactNode {
  const nameOf = useCodeNames();
  const bylineOf = ({ issue_id, business_id, entity_reference }: Issue): string =>
    [issue_id, !scope.business && business_id && (names.get(business_id) ?? business_id), entity_reference]
      .filter(Boolean)
      .join(' · ');
  return (
    <Table
      label="Issues"
      rows={issues}
      keyOf={({ issue_id }) => issue_id}
      columns={[
        {
          header: 'Issue',
          isWide: true,
          cell: (issue) => (
            <>
              <Link className="truncate entry-name" href={issueHref(issue.issue_id, scope.client)}>
                {nameOf(issue.primary_subcode)}
              </Link>
              <span className="truncate muted small">{bylineOf(issue)}</span>
            </>
          ),
        },
        { header: 'State', cell: ({ state }) => <StateBadge state={state} /> },
        { header: 'Priority', isNumeric: true, cell: ({ priority_score }) => formatNumber(priority_score) },
        { header: 'Complaints', isNumeric: true, cell: ({ span_count }) => formatNumber(span_count) },
        { header: 'Owner', cell: ({ owner_team }) => owner_team },
        {
          header: 'SLA',
          cell: ({ sla }) => {
            const [next] = sla.clocks.toSorted((a, b) => a.due_at.localeCompare(b.due_at));
            return next && <Deadline clock={next} />;
          },
        },
      ]}
    />
  );
}
