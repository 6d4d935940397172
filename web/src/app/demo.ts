import { useQuery } from '@tanstack/react-query';
import { useSession } from './session.js';

/** `site` is the demo site's address, if the server runs one and this key may send work to it. */
export function useDemo(): { site?: string; isPending: boolean } {
  const { gannet, can } = useSession();
  const { data, isPending } = useQuery({
    queryKey: ['demo'],
    queryFn: () => gannet.demo(),
    staleTime: Infinity,
  });
  return { site: (can('submit') && data?.url) || undefined, isPending };
}
