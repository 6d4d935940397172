import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { Select } from '../ui/fields.js';
import { choices } from '../ui/filters.js';
import { useUrlState } from '../ui/url-state.js';

type Props = {
  /** What is shown when no client is chosen. */
  usual?: string;
  /** By default, the rest of the address stays. */
  onChange?: (client: string) => void;
};

/** The address's `client` filter. Only an admin has more than one to choose from. */
export function ClientSelect({ usual = 'All clients', onChange }: Props): ReactNode {
  const { gannet, can } = useSession();
  const [{ client }, change] = useUrlState('client');
  const { data = [] } = useQuery({
    queryKey: ['client names'],
    queryFn: async ({ signal }) =>
      (await gannet.admin.clients({ limit: 1000, signal }).all()).map(({ id }) => id),
    enabled: can('admin'),
  });
  if (!can('admin')) return null;
  return (
    <Select
      label="Client"
      isLabelHidden
      options={choices(usual, data, client)}
      value={client}
      onChange={onChange ?? ((id) => change({ client: id }))}
    />
  );
}
