import { useQuery } from '@tanstack/react-query';
import type { ProxyReport, ProxyStats } from 'gannet-scraper/client';
import { Activity, Eraser, Network, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useGannet } from '../app/session.js';
import { SuccessRate } from '../overview/success-rate.js';
import { ActButton, useRefreshing } from '../ui/acts.js';
import { StatusBadge } from '../ui/badge.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { Figures } from '../ui/figures.js';
import { choices, Filters } from '../ui/filters.js';
import { count, formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState, Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { chosen, given, useUrlState } from '../ui/url-state.js';
import { Card, View } from '../ui/view.js';

const REFRESH_MS = 10_000;
const PROTOCOLS = ['http', 'https', 'socks4', 'socks5'] as const;
const STATES = {
  ready: ['ready', 'good'],
  cooling: ['resting', 'warn'],
  removed: ['out of use', 'neutral'],
} as const;

type Outcome = { isGood: boolean; text: string };

export default function Proxies(): ReactNode {
  const { proxies } = useGannet();
  const refreshing = useRefreshing();
  const [outcome, setOutcome] = useState<Outcome>();
  const query = useQuery({
    queryKey: ['proxy stats'],
    queryFn: ({ signal }) => proxies.stats({ signal }),
    refetchInterval: REFRESH_MS,
  });
  const hasPool = Boolean(query.data?.total || query.data?.removed);
  const test = async (id?: string): Promise<void> => {
    const verdicts = await proxies.test({ id });
    const passed = verdicts.filter(({ ok }) => ok).length;
    const [{ url, error } = { url: '', error: undefined }] = verdicts;
    const text = id
      ? (error?.message ?? `${url} passed.`)
      : `${formatNumber(passed)} of ${count(verdicts.length, 'proxy', 'proxies')} passed.`;
    setOutcome({ isGood: passed === verdicts.length, text });
  };
  const clean = async (): Promise<void> => {
    const { length } = await refreshing(proxies.clean());
    setOutcome({ isGood: true, text: `Took ${count(length, 'proxy', 'proxies')} out of use.` });
  };
  return (
    <View
      title="Proxies"
      description="The pool that jobs draw on when they ask for a proxy."
      actions={
        hasPool && (
          <>
            <ConfirmButton
              label="Remove failing"
              question="Take the failing proxies out of use?"
              icon={Eraser}
              onConfirm={clean}
            >
              These are the ones whose success rate is under 10%. Your list is not changed, and a proxy comes
              back when it passes a test.
            </ConfirmButton>
            <ActButton variant="primary" icon={Activity} onAct={() => test()}>
              Test all
            </ActButton>
          </>
        )
      }
    >
      {outcome && <Notice tone={outcome.isGood ? 'good' : 'warn'}>{outcome.text}</Notice>}
      <Loaded query={query}>
        {(stats) =>
          hasPool ? (
            <Pool stats={stats} onTest={test} />
          ) : (
            <Card>
              <EmptyState icon={Network} title="The server has no proxies">
                Set <code>GANNET_PROXIES</code> to the path or URL of a list, and start it again. A job then
                asks for one with <code>"proxy": true</code>.
              </EmptyState>
            </Card>
          )
        }
      </Loaded>
    </View>
  );
}

function Pool({ stats, onTest }: { stats: ProxyStats; onTest: (id: string) => Promise<void> }): ReactNode {
  const { proxies } = useGannet();
  const [{ country, protocol }, change] = useUrlState('country', 'protocol');
  const filter = { ...given({ country }), protocol: chosen(protocol, PROTOCOLS), removed: true };
  return (
    <>
      <Figures
        figures={[
          { label: 'Ready', value: formatNumber(stats.ready) },
          { label: 'Resting', value: formatNumber(stats.cooling) },
          { label: 'Out of use', value: formatNumber(stats.removed) },
          { label: 'Success rate', value: formatPercent(stats.successRate) },
          { label: 'Average latency', value: formatDuration(stats.avgLatencyMs) },
        ]}
      />
      <Card isFlush>
        <Filters>
          <Select
            label="Country"
            isLabelHidden
            options={choices('Any country', Object.keys(stats.byCountry).sort(), country)}
            value={country}
            onChange={(id) => change({ country: id })}
          />
          <Select
            label="Protocol"
            isLabelHidden
            options={choices('Any protocol', PROTOCOLS, '')}
            value={filter.protocol ?? ''}
            onChange={(id) => change({ protocol: id })}
          />
        </Filters>
        <Paged
          queryKey={['proxies', filter]}
          list={(page) => proxies.list({ ...filter, ...page })}
          refreshMs={REFRESH_MS}
        >
          {(rows) => (
            <Table
              label="Proxies"
              rows={rows}
              keyOf={({ id }) => id}
              empty={<EmptyState icon={SearchX} title="No proxy matches" />}
              columns={[
                { header: 'Proxy', isWide: true, cell: (proxy) => <Address proxy={proxy} /> },
                {
                  header: 'Place',
                  cell: ({ city, country: code }) => [city, code].filter(Boolean).join(', '),
                },
                {
                  header: 'State',
                  cell: ({ status }) => <StatusBadge status={STATES[status][0]} tone={STATES[status][1]} />,
                },
                {
                  header: 'Success',
                  isNumeric: true,
                  cell: ({ successes, failures }) => (
                    <SuccessRate figures={{ pages: successes, failedPages: failures }} />
                  ),
                },
                { header: 'Latency', isNumeric: true, cell: ({ latencyMs }) => formatDuration(latencyMs) },
                {
                  header: 'Actions',
                  isHeaderHidden: true,
                  cell: ({ id, url }) => (
                    <ActButton size="small" aria-label={`Test ${url}`} onAct={() => onTest(id)}>
                      Test
                    </ActButton>
                  ),
                },
              ]}
            />
          )}
        </Paged>
      </Card>
    </>
  );
}

function Address({ proxy: { url, lastError, coolsUntil, refusedBy } }: { proxy: ProxyReport }): ReactNode {
  return (
    <>
      <code className="truncate">{url}</code>
      <span className="muted small">
        {lastError} {refusedBy.length > 0 && `Refused by ${refusedBy.join(', ')}. `}
        {coolsUntil && (
          <>
            Its rest ends <Time iso={coolsUntil} />.
          </>
        )}
      </span>
    </>
  );
}
