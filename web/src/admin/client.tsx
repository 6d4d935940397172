import { useQuery } from '@tanstack/react-query';
import type { Client, UsageReport } from 'gannet-scraper/client';
import { ChartColumn, Layers } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'wouter';
import { useGannet } from '../app/session.js';
import { BarChart } from '../charts/charts.js';
import { dayLabel } from '../charts/labels.js';
import { DialogButton } from '../ui/acts.js';
import { LinkButton } from '../ui/button.js';
import { Figures, Meter } from '../ui/figures.js';
import { count, formatCost, formatDuration, formatNumber } from '../ui/format.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { withQuery } from '../ui/url-state.js';
import { Card, Facts, View } from '../ui/view.js';
import { Keys } from './keys.js';
import { LimitsDialog } from './limits-dialog.js';
import { NewKeyButton } from './new-key.js';

const NEARLY_USED = 0.8;

export default function ClientView(): ReactNode {
  const { id = '' } = useParams();
  const gannet = useGannet();
  const query = useQuery({
    queryKey: ['client', id],
    queryFn: ({ signal }) =>
      Promise.all([gannet.admin.client(id, { signal }), gannet.usage({ client: id, signal })]),
  });
  return (
    <View
      title={id}
      back={{ href: '/clients', label: 'Clients and keys' }}
      description="What this client has used in this month of UTC."
      actions={
        query.data && (
          <>
            <LinkButton href={withQuery('/jobs', { client: id })} icon={Layers}>
              Jobs
            </LinkButton>
            <NewKeyButton client={id} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {([client, usage]) => (
          <>
            <Figures
              figures={[
                {
                  label: 'Pages',
                  value: formatNumber(usage.pages),
                  note: <Allowance used={usage.pages} quota={usage.quota.pages} format={formatNumber} />,
                },
                {
                  label: 'Model cost',
                  value: formatCost(usage.costUsd),
                  note: <Allowance used={usage.costUsd} quota={usage.quota.costUsd} format={formatCost} />,
                },
                { label: 'Tokens', value: formatNumber(usage.inputTokens + usage.outputTokens) },
                { label: 'Browser time', value: formatDuration(usage.browserMs) },
              ]}
            />
            <div className="columns wide-columns">
              <Card title="Pages by day">
                <DailyPages usage={usage} />
              </Card>
              <Limits client={client} />
            </div>
            <Keys client={id} />
          </>
        )}
      </Loaded>
    </View>
  );
}

function Allowance({
  used,
  quota,
  format,
}: {
  used: number;
  quota: number | null;
  format: (amount: number) => string;
}): ReactNode {
  if (quota === null) return 'No quota';
  const tone = used >= quota ? 'bad' : used >= quota * NEARLY_USED ? 'warn' : 'info';
  return (
    <>
      <p>{used >= quota ? `The quota of ${format(quota)} is used up` : `of ${format(quota)}`}</p>
      <Meter label={`${format(used)} of ${format(quota)}`} total={quota} parts={[{ amount: used, tone }]} />
    </>
  );
}

function DailyPages({ usage: { days, from, to } }: { usage: UsageReport }): ReactNode {
  if (days.length === 0) return <EmptyState icon={ChartColumn} title="Nothing used this month" />;
  const all = Array.from(
    { length: Number(to.slice(8)) },
    (_, index) => from.slice(0, 8) + String(index + 1).padStart(2, '0'),
  );
  const of = (name: 'pages' | 'failedPages'): number[] =>
    all.map((date) => days.find(({ day }) => day === date)?.[name] ?? 0);
  return (
    <BarChart
      label="Pages by day"
      labelName="Day"
      labels={all.map(dayLabel)}
      isStacked
      height={10}
      series={[
        { name: 'Succeeded', values: of('pages') },
        { name: 'Failed', values: of('failedPages'), color: 'bad' },
      ]}
    />
  );
}

function Limits({ client }: { client: Client }): ReactNode {
  const { concurrency, maxOpenJobs, quota } = client;
  const change = (
    <DialogButton size="small" dialog={(close) => <LimitsDialog client={client} onClose={close} />}>
      Change limits
    </DialogButton>
  );
  return (
    <Card title="Limits" actions={change}>
      <Facts
        facts={{
          'At once': concurrency === null ? 'No limit' : count(concurrency, 'page'),
          'Open jobs': maxOpenJobs === null ? 'No limit' : formatNumber(maxOpenJobs),
          'Pages a month': quota.pages === null ? 'No limit' : formatNumber(quota.pages),
          'Model cost a month': quota.costUsd === null ? 'No limit' : formatCost(quota.costUsd),
        }}
      />
      <p className="muted small">
        At a quota new jobs are refused, and those under way fail but keep their results.
      </p>
    </Card>
  );
}
