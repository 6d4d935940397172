import { useQuery } from '@tanstack/react-query';
import type { Issue, SlaClock } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link, useParams } from 'wouter';
import { useSession } from '../app/session.js';
import { ReadOnlyNotice } from '../ui/acts.js';
import { Badge } from '../ui/badge.js';
import { Figures, Meter } from '../ui/figures.js';
import { count, formatNumber, formatPercent } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { Loaded, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { Card, View } from '../ui/view.js';
import { IssueActions } from './issue-actions.js';
import { History } from './issue-history.js';
import { Deadline, StateBadge, toneOf } from './issue-parts.js';
import { businessHref, REFRESH_MS, reviewHref, useBusinessName, useUrt } from './scope.js';
import { COMPARISONS, INTENSITIES, useCodeNames } from './words.js';

export default function IssueView(): ReactNode {
  const { id = '' } = useParams();
  const { can } = useSession();
  const { urt, client } = useUrt();
  const nameOf = useCodeNames();
  const query = useQuery({
    queryKey: ['issue', client, id],
    queryFn: ({ signal }) => urt.issues.get(id, { include_history: true, include_spans: false, signal }),
    // Its clocks run on even when nothing else changes.
    notifyOnChangeProps: 'all',
    refetchInterval: REFRESH_MS,
  });
  const issue = query.data;
  const business = useBusinessName(issue?.business_id);
  const about = [business, issue?.entity_reference, issue?.location_reference];
  return (
    <View
      title={issue ? nameOf(issue.primary_subcode) : 'Issue'}
      back={{
        href: businessHref({ client, business: issue?.business_id }, { tab: 'issues' }),
        label: 'Issues',
      }}
      badge={
        issue && (
          <span role="status">
            <StateBadge state={issue.state} />
          </span>
        )
      }
      description={issue && [issue.issue_id, issue.primary_subcode, ...about].filter(Boolean).join(' · ')}
      actions={issue && can('submit') && <IssueActions issue={issue} />}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            {!can('submit') && <ReadOnlyNotice to="assign it or change its state" />}
            {loaded.sla.escalated_to && (
              <Notice tone="warn">
                A deadline was missed, so it was escalated to {loaded.sla.escalated_to}.
              </Notice>
            )}
            <Standing issue={loaded} />
            <div className="columns wide-columns issue-columns">
              <Complaints id={loaded.issue_id} />
              <div className="stack">
                <Clocks sla={loaded.sla} />
                <History issue={loaded} />
              </div>
            </div>
          </>
        )}
      </Loaded>
    </View>
  );
}

function Standing({ issue }: { issue: Issue }): ReactNode {
  const nameOf = useCodeNames();
  const { reopen_count, causal_codes } = issue;
  return (
    <Figures
      figures={[
        {
          label: 'Owner',
          value: <span className="breakable">{issue.owner_team}</span>,
          note: issue.owner_individual,
        },
        {
          label: 'Priority',
          value: formatNumber(issue.priority_score),
          note:
            causal_codes.length > 0
              ? `Causes: ${causal_codes.map(nameOf).join(', ')}`
              : 'One mild complaint is 1',
        },
        {
          label: 'Complaints',
          value: formatNumber(issue.span_count),
          note: `The worst is ${INTENSITIES[issue.max_intensity]}`,
        },
        {
          label: 'Raised',
          value: <Time iso={issue.created_at} />,
          note: reopen_count > 0 && `Reopened ${count(reopen_count, 'time')}`,
        },
      ]}
    />
  );
}

function Clocks({ sla: { priority, clocks } }: Pick<Issue, 'sla'>): ReactNode {
  return (
    <Card title="Deadlines" description={`Under the ${priority} SLA.`}>
      {clocks.length === 0 && <p className="muted">No clock is running.</p>}
      {clocks.map((clock) => (
        <Clock key={clock.sla_type} clock={clock} />
      ))}
    </Card>
  );
}

function Clock({ clock }: { clock: SlaClock }): ReactNode {
  const start = Date.parse(clock.started_at);
  const used = Math.max(0, Date.now() - start) / (Date.parse(clock.due_at) - start);
  return (
    <div className="sla-clock">
      <Deadline clock={clock} />
      <span className="muted small">{formatNumber(clock.hours_allowed)} h allowed</span>
      <Meter
        label={`${formatPercent(used)} of the time is gone`}
        total={1}
        parts={[{ amount: used, tone: toneOf(clock) }]}
      />
    </div>
  );
}

function Complaints({ id }: { id: string }): ReactNode {
  const { urt, client } = useUrt();
  return (
    <Card title="What customers said" description="The latest first. Each leads to its review." isFlush>
      <Paged
        queryKey={['issue spans', client, id]}
        limit={10}
        list={(options) => ({
          page: async (cursor) => {
            const { spans, pagination } = await urt.issues.spans(id, { ...options, cursor });
            return { data: spans, pagination };
          },
        })}
      >
        {(spans) => (
          <ul className="review-list" aria-label="Complaints">
            {spans.length === 0 && <li className="muted">Its complaints were deleted or changed.</li>}
            {spans.map(({ span_id, review_id, span_text, intensity, comparative }) => (
              <li key={span_id} className="span-entry">
                <Link className="entry-name" href={reviewHref(review_id, client)}>
                  <q className="written">{span_text}</q>
                </Link>
                <Badge tone={intensity === 'I3' ? 'bad' : 'neutral'}>
                  {[INTENSITIES[intensity], comparative && COMPARISONS[comparative]]
                    .filter(Boolean)
                    .join(', ')}
                </Badge>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
