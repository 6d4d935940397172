import './badge.css';
import type { ReactNode } from 'react';

export type Tone = 'neutral' | 'info' | 'good' | 'warn' | 'bad';

const STATUS_TONES: Record<string, Tone> = {
  ok: 'good',
  completed: 'good',
  processing: 'info',
  paused: 'warn',
  failed: 'bad',
};

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

/** The status of a job or a page in its usual colour. Any other status needs a `tone`. */
export function StatusBadge({ status, tone }: { status: string; tone?: Tone }): ReactNode {
  return (
    <span className="badge status-badge" data-tone={tone ?? STATUS_TONES[status] ?? 'neutral'}>
      {status.replaceAll('_', ' ')}
    </span>
  );
}
