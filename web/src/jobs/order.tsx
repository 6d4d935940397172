import type { ReactNode } from 'react';
import { Select } from '../ui/fields.js';
import { useUrlState } from '../ui/url-state.js';

const ORDERS = [
  { id: 'oldest', label: 'Oldest first' },
  { id: 'newest', label: 'Newest first' },
] as const;

export function useOrder(): 'oldest' | 'newest' {
  return useUrlState('order')[0].order === 'newest' ? 'newest' : 'oldest';
}

export function OrderSelect(): ReactNode {
  const [, change] = useUrlState('order');
  return (
    <Select
      label="Order"
      isLabelHidden
      options={ORDERS}
      value={useOrder()}
      onChange={(order) => change({ order })}
    />
  );
}
