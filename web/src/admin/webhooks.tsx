import { useQuery } from '@tanstack/react-query';
import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { ReadOnlyNotice, useRefreshing } from '../ui/acts.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Filters } from '../ui/filters.js';
import { Segmented } from '../ui/segmented.js';
import { chosen, useUrlState } from '../ui/url-state.js';
import { Card, View } from '../ui/view.js';
import { ClientSelect } from './client-select.js';
import { DELIVERIES_REFRESH_MS, Deliveries } from './deliveries.js';

const STATUSES = [
  { id: 'dead', label: 'Dead' },
  { id: 'pending', label: 'Pending' },
  { id: 'delivered', label: 'Delivered' },
] as const;

export default function Webhooks(): ReactNode {
  const { gannet, can } = useSession();
  const refreshing = useRefreshing();
  const [values, change] = useUrlState('status', 'client');
  const status = chosen(values.status, ['pending', 'delivered']) ?? 'dead';
  const client = values.client || undefined;
  const { data: hasDead } = useQuery({
    queryKey: ['has dead webhooks', client],
    queryFn: async ({ signal }) =>
      (await gannet.webhooks.deliveries({ status: 'dead', client, limit: 1, signal }).page()).data.length > 0,
    refetchInterval: DELIVERIES_REFRESH_MS,
  });
  const sendAll = hasDead && can('submit') && (
    <ConfirmButton
      label="Send all again"
      question="Send every dead webhook again?"
      variant="primary"
      icon={RotateCcw}
      onConfirm={() => refreshing(gannet.webhooks.retryAll({ client }))}
    >
      Each one of {client ?? (can('admin') ? 'every client' : 'yours')} gets a new round of attempts. Mend the
      receiver first.
    </ConfirmButton>
  );
  return (
    <View
      title="Webhooks"
      description="A delivery is dead once all its attempts have failed. It waits here to be sent again."
      actions={sendAll}
    >
      {!can('submit') && <ReadOnlyNotice to="send a webhook again" />}
      <Card isFlush>
        <Filters>
          <Segmented
            label="Status"
            options={STATUSES}
            value={status}
            onChange={(id) => change({ status: id })}
          />
          <ClientSelect />
        </Filters>
        <Deliveries filter={{ status, client }} />
      </Card>
    </View>
  );
}
