// How an issue's state and deadlines are shown, wherever it is.
import './reviews.css';
import type { Issue, SlaClock } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { StatusBadge, type Tone } from '../ui/badge.js';
import { Time } from '../ui/time.js';
import { STATES } from './words.js';

export const CLOCKS: Record<SlaClock['sla_type'], string> = {
  initial_response: 'Response',
  resolution: 'Resolution',
  update: 'Update',
};

export function StateBadge({ state }: Pick<Issue, 'state'>): ReactNode {
  return <StatusBadge status={state.toLowerCase()} tone={STATES[state].tone} />;
}

/** A clock's `status` waits for a worker, so the time itself says whether it has run out. */
export function toneOf({ due_at, status }: SlaClock): Tone {
  if (Date.parse(due_at) <= Date.now()) return 'bad';
  return status === 'on_time' ? 'info' : 'warn';
}

export function Deadline({ clock }: { clock: SlaClock }): ReactNode {
  const tone = toneOf(clock);
  return (
    <span className={tone === 'info' ? undefined : 'toned'} data-tone={tone}>
      {CLOCKS[clock.sla_type]} {tone === 'bad' ? 'was due' : 'due'} <Time iso={clock.due_at} />
    </span>
  );
}
