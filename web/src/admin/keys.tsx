import type { ApiKey } from 'gannet-scraper/client';
import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { useRefreshing } from '../ui/acts.js';
import { Badge } from '../ui/badge.js';
import { ConfirmButton } from '../ui/dialog.js';
import { formatNumber } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { Card } from '../ui/view.js';

/** The router decodes with `decodeURI`, and a client's name has no character that this leaves unsafe. */
export const clientHref = (id: string): string => `/clients/${encodeURI(id)}`;

export function Keys({ client }: { client?: string }): ReactNode {
  const { gannet, key: own } = useSession();
  return (
    <Card title="Keys" isFlush>
      <Paged queryKey={['keys', client]} list={(page) => gannet.admin.keys({ client, ...page })}>
        {(keys) => (
          <Table
            label="Keys"
            rows={keys}
            keyOf={({ id }) => id}
            empty={
              <EmptyState icon={KeyRound} title="No keys">
                Make one, so that this client can call the API.
              </EmptyState>
            }
            columns={[
              {
                header: 'Key',
                isWide: true,
                cell: ({ id, name }) => (
                  <>
                    <span className="row">
                      <span className="truncate entry-name">{name || 'Unnamed'}</span>
                      {id === own.id && <Badge tone="info">in use here</Badge>}
                    </span>
                    <code className="truncate muted">{id}</code>
                  </>
                ),
              },
              !client && { header: 'Client', cell: (key) => key.client },
              { header: 'Scopes', cell: ({ scopes }) => scopes.join(', ') },
              {
                header: 'Requests a minute',
                isNumeric: true,
                cell: ({ rateLimit }) => formatNumber(rateLimit),
              },
              {
                header: 'Last used',
                cell: ({ lastUsedAt }) => (lastUsedAt ? <Time iso={lastUsedAt} /> : 'Never'),
              },
              {
                header: 'Actions',
                isHeaderHidden: true,
                isNumeric: true,
                cell: (key) => <Revoke apiKey={key} />,
              },
            ]}
          />
        )}
      </Paged>
    </Card>
  );
}

function Revoke({ apiKey: { id, name, client, revokedAt } }: { apiKey: ApiKey }): ReactNode {
  const { gannet, key: own } = useSession();
  const refreshing = useRefreshing();
  if (revokedAt) return <Badge>revoked</Badge>;
  return (
    <ConfirmButton
      label="Revoke"
      question={`Revoke ${name || 'this key'} of ${client}?`}
      size="small"
      variant="danger"
      onConfirm={() => refreshing(gannet.admin.revokeKey(id))}
    >
      Every request with it is refused from now on, for good. Its jobs and schedules run on.
      {id === own.id && <strong> You are signed in with this key, and will be signed out.</strong>}
    </ConfirmButton>
  );
}
