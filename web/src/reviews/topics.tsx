import type { Topic } from 'gannet-scraper/client';
import { TrendingDown, TrendingUp } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { Link } from 'wouter';
import { Badge } from '../ui/badge.js';
import { Select } from '../ui/fields.js';
import { choices } from '../ui/filters.js';
import { count, formatNumber } from '../ui/format.js';
import { useShowAll } from '../ui/show-all.js';
import { Table } from '../ui/table.js';
import { useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { businessHref, type Scope } from './scope.js';
import { useCodeNames } from './words.js';

const SHOWN_AT_FIRST = 8;

export function Topics({ scope, topics }: { scope: Scope; topics: Topic[] }): ReactNode {
  const [shown, toggle] = useShowAll(topics, SHOWN_AT_FIRST);
  if (topics.length === 0) return null;
  const most = Math.max(1, ...topics.flatMap((topic) => [topic.negative_spans, topic.positive_spans]));
  return (
    <Card
      title="Topics"
      description="What reviews speak of, the most mentioned first."
      actions={toggle}
      isFlush
    >
      <div className="wrapping topics">
        <Table
          label="Topics"
          rows={shown}
          keyOf={({ code }) => code}
          columns={[
            {
              header: 'Topic',
              cell: ({ code, name }) => (
                <Link className="entry-name" href={businessHref(scope, { tab: 'reviews', code })}>
                  {name}
                </Link>
              ),
            },
            {
              header: 'Complaints and praise',
              isWide: true,
              cell: (topic) => <Balance topic={topic} most={most} />,
            },
            { header: 'Trend', cell: ({ trend }) => <Trend trend={trend} /> },
            { header: 'Owner', cell: ({ owner_team }) => owner_team },
            {
              header: 'Open issues',
              isNumeric: true,
              cell: ({ code, open_issues }) =>
                open_issues > 0 && (
                  <Link href={businessHref(scope, { tab: 'issues', code })}>
                    {count(open_issues, 'issue')}
                  </Link>
                ),
            },
          ]}
        />
      </div>
    </Card>
  );
}

/** Complaints reach to the left of the middle, and praise to the right. */
function Balance({ topic, most }: { topic: Topic; most: number }): ReactNode {
  const { negative_spans: complaints, positive_spans: praise } = topic;
  const side = (amount: number, sign: string, color: string): ReactNode => (
    <span style={{ '--share': amount / most, '--bar': `var(--chart-${color})` } as CSSProperties}>
      {amount > 0 && sign + formatNumber(amount)}
    </span>
  );
  return (
    <span
      className="balance"
      role="img"
      aria-label={`${count(complaints, 'complaint')}, ${praise} of praise`}
    >
      {side(complaints, '−', 'bad')}
      {side(praise, '+', 'good')}
    </span>
  );
}

function Trend({ trend }: Pick<Topic, 'trend'>): ReactNode {
  if (trend === null) return <span className="muted small">Too early</span>;
  if (trend === 'steady') return <span className="muted small">Steady</span>;
  const [Icon, tone] = trend === 'worse' ? ([TrendingDown, 'bad'] as const) : ([TrendingUp, 'good'] as const);
  return (
    <Badge tone={tone}>
      <Icon /> Getting {trend}
    </Badge>
  );
}

/** The address's `code` filter. */
export function TopicSelect({ topics }: { topics: Topic[] }): ReactNode {
  const [{ code }, change] = useUrlState('code');
  const nameOf = useCodeNames();
  const codes = topics.toSorted((a, b) => a.name.localeCompare(b.name)).map((topic) => topic.code);
  return (
    <Select
      label="Topic"
      isLabelHidden
      options={choices('Any topic', codes, code, nameOf)}
      value={code}
      onChange={(id) => change({ code: id })}
    />
  );
}
