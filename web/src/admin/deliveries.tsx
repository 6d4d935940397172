import { useQuery } from '@tanstack/react-query';
import type { Attempt, Delivery } from 'gannet-scraper/client';
import { CircleCheck, Webhook } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button as PlainButton } from 'react-aria-components';
import { Link } from 'wouter';
import { useGannet, useSession } from '../app/session.js';
import { jobHref } from '../jobs/job-parts.js';
import { ActButton } from '../ui/acts.js';
import { StatusBadge } from '../ui/badge.js';
import { CodeBlock } from '../ui/code.js';
import { Dialog } from '../ui/dialog.js';
import { formatDuration, formatMoment } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { Facts } from '../ui/view.js';

export const DELIVERIES_REFRESH_MS = 2000;

const TONES = { pending: 'info', delivered: 'good', dead: 'bad' } as const;

type Filter = { jobId?: string; status?: Delivery['status']; client?: string };

const answerOf = ({ error, statusCode }: Attempt): string => error?.message ?? `Answered ${statusCode}.`;

/** Each opens to its attempts and its body. */
export function Deliveries({ filter }: { filter: Filter }): ReactNode {
  const { gannet, can } = useSession();
  const [opened, open] = useState<Delivery>();
  const empty =
    filter.status === 'dead' ? (
      <EmptyState icon={CircleCheck} tone="good" title="No dead webhooks">
        A job tells of its end if it is given a <code>webhook</code>. One that cannot be delivered is kept
        here.
      </EmptyState>
    ) : (
      <EmptyState
        icon={Webhook}
        title={filter.status ? `No ${filter.status} webhooks` : 'No webhook has been sent for this job'}
      >
        A job tells of its end if it is given a <code>webhook</code>, or if its client has a subscription.
      </EmptyState>
    );
  return (
    <>
      <Paged
        queryKey={['deliveries', filter]}
        list={(page) => gannet.webhooks.deliveries({ ...filter, ...page })}
        refreshMs={DELIVERIES_REFRESH_MS}
      >
        {(deliveries) => (
          <Table
            label="Webhook deliveries"
            rows={deliveries}
            keyOf={({ id }) => id}
            empty={empty}
            columns={[
              {
                header: 'Event',
                isWide: true,
                cell: (delivery) => (
                  <>
                    <PlainButton className="opener truncate entry-name" onPress={() => open(delivery)}>
                      {delivery.type} <span className="muted">to</span> {delivery.url}
                    </PlainButton>
                    <span className="muted small">{delivery.attempts.slice(-1).map(answerOf)}</span>
                  </>
                ),
              },
              {
                header: 'Status',
                cell: ({ status }) => <StatusBadge status={status} tone={TONES[status]} />,
              },
              { header: 'Attempts', isNumeric: true, cell: ({ attempts }) => attempts.length },
              !filter.jobId && can('admin') && { header: 'Client', cell: ({ client }) => client },
              { header: 'Made', cell: ({ createdAt }) => <Time iso={createdAt} /> },
              !filter.jobId && {
                header: 'Job',
                cell: ({ jobId }) => jobId && <Link href={jobHref(jobId, { tab: 'webhooks' })}>Open</Link>,
              },
              can('submit') && {
                header: 'Actions',
                isHeaderHidden: true,
                cell: ({ id, status }) =>
                  status === 'dead' && (
                    <ActButton size="small" onAct={() => gannet.webhooks.retry(id)}>
                      Send again
                    </ActButton>
                  ),
              },
            ]}
          />
        )}
      </Paged>
      {opened && (
        <Dialog title={opened.type} isWide onClose={() => open(undefined)}>
          <Attempts id={opened.id} />
        </Dialog>
      )}
    </>
  );
}

function Attempts({ id }: { id: string }): ReactNode {
  const { webhooks } = useGannet();
  const query = useQuery({
    queryKey: ['delivery', id],
    queryFn: ({ signal }) => webhooks.delivery(id, { signal }),
    refetchInterval: ({ state }) => state.data?.status === 'pending' && DELIVERIES_REFRESH_MS,
  });
  return (
    <Loaded query={query}>
      {({ url, status, attempts, nextAttemptAt, body }) => (
        <>
          <Facts
            facts={{
              Receiver: url,
              Id: <code>{id}</code>,
              Status: <StatusBadge status={status} tone={TONES[status]} />,
              'Next attempt': nextAttemptAt && <Time iso={nextAttemptAt} />,
            }}
          />
          <Table
            label="Attempts"
            rows={attempts}
            empty={<p className="muted">It has not been tried yet.</p>}
            columns={[
              { header: 'Attempt', cell: ({ at }) => formatMoment(at) },
              { header: 'Answer', isWide: true, cell: answerOf },
              { header: 'Took', isNumeric: true, cell: ({ durationMs }) => formatDuration(durationMs) },
            ]}
          />
          <CodeBlock label="Body" text={JSON.stringify(body, null, 2)} />
        </>
      )}
    </Loaded>
  );
}
