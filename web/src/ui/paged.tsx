import './lists.css';
import './paged.css';
import { hashKey, keepPreviousData, useQuery } from '@tanstack/react-query';
import type { List, Paginated } from 'gannet-scraper/client';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useHistoryState } from 'wouter/use-browser-location';
import { Button } from './button.js';
import { Loaded } from './states.js';

const PAGE_LENGTH = 25;

type Props<Row> = {
  /** Names the list with its filters. A new key starts at the first page. */
  queryKey: unknown[];
  list: (options: { limit: number; signal: AbortSignal }) => {
    page: (cursor?: string) => Promise<List<Row> | Paginated<Row>>;
  };
  limit?: number;
  refreshMs?: number;
  children: (rows: Row[]) => ReactNode;
};

/** One page of a list at a time, however long the list. The browser's history remembers which. */
export function Paged<Row>({
  queryKey,
  list,
  limit = PAGE_LENGTH,
  refreshMs,
  children,
}: Props<Row>): ReactNode {
  const name = hashKey(queryKey);
  const cursors = useHistoryState<Record<string, string[]> | null>()?.[name] ?? [];
  const query = useQuery({
    queryKey: [...queryKey, cursors.at(-1)],
    queryFn: ({ signal }) => list({ limit, signal }).page(cursors.at(-1)),
    placeholderData: keepPreviousData,
    refetchInterval: refreshMs,
    // Pages of results can be large, and a reader may turn hundreds.
    gcTime: 30_000,
  });
  const top = useRef<HTMLDivElement>(null);
  const next = query.data && ('next' in query.data ? query.data.next : query.data.pagination.cursor);
  const turnTo = (trail: string[]): void => {
    if (query.isPlaceholderData) return;
    history.replaceState({ ...history.state, [name]: trail }, '');
    if (top.current && top.current.getBoundingClientRect().top < 0) top.current.scrollIntoView();
  };
  return (
    <>
      <div ref={top} className="paged" aria-busy={query.isPlaceholderData}>
        <Loaded query={query}>{({ data }) => children(data)}</Loaded>
      </div>
      {(next || cursors.length > 0) && (
        <div className="pager">
          <span className="muted small" role="status">
            Page {cursors.length + 1}
          </span>
          <Button
            size="small"
            icon={ChevronLeft}
            isDisabled={cursors.length === 0}
            onPress={() => turnTo(cursors.slice(0, -1))}
          >
            Previous
          </Button>
          <Button size="small" isDisabled={!next} onPress={() => next && turnTo([...cursors, next])}>
            Next <ChevronRight />
          </Button>
        </div>
      )}
    </>
  );
}
