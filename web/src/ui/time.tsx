import { type ReactNode, useSyncExternalStore } from 'react';
import { formatMoment, formatRelative } from './format.js';

const TICK_MS = 10_000;

function onTick(listener: () => void): () => void {
  const timer = setInterval(listener, TICK_MS);
  return () => clearInterval(timer);
}

/** How long ago or how soon, kept up to date. The exact time is its tooltip. */
export function Time({ iso }: { iso: string }): ReactNode {
  const relative = useSyncExternalStore(onTick, () => formatRelative(iso));
  return (
    <time dateTime={iso} title={formatMoment(iso)}>
      {relative}
    </time>
  );
}
