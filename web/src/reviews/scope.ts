// Whose reviews are shown, and the addresses of the pages that show them.
import { skipToken, useQuery } from '@tanstack/react-query';
import type { UrtClient } from 'gannet-scraper/client';
import { useGannet } from '../app/session.js';
import { useUrlState, withQuery } from '../ui/url-state.js';

export const REFRESH_MS = 10_000;

/** Without a business, it is all of them. Without a client, it is the key's own. */
export type Scope = { client?: string; business?: string };

export function useUrt(): { urt: UrtClient; client?: string } {
  const client = useUrlState('client')[0].client || undefined;
  return { urt: useGannet().urt.of(client), client };
}

export const businessHref = (scope: Scope, query: Record<string, string> = {}): string =>
  withQuery('/reviews', { ...scope, ...query });

export const reviewHref = (id: string, client?: string): string => withQuery(`/reviews/${id}`, { client });

export const issueHref = (id: string, client?: string): string =>
  withQuery(`/reviews/issues/${id}`, { client });

export function useBusinessName(id: string | undefined): string | undefined {
  const { urt, client } = useUrt();
  return useQuery({
    queryKey: ['business', client, id],
    queryFn: id ? ({ signal }) => urt.businesses.get(id, { signal }) : skipToken,
  }).data?.name;
}
