import './states.css';
import type { UseQueryResult } from '@tanstack/react-query';
import { GannetClientError } from 'gannet-scraper/client';
import { CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from './badge.js';
import { Button } from './button.js';
import { explain } from './failures.js';

const ICONS = { neutral: Info, info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

type Message = { tone?: Tone; title?: string; action?: ReactNode; children?: ReactNode };

/** Says why there is nothing to show, and what to do about it. */
export function EmptyState({
  icon: Icon,
  tone = 'info',
  title,
  action,
  children,
}: Message & { icon: LucideIcon; title: string }): ReactNode {
  return (
    <div className="empty-state" data-tone={tone}>
      <span className="empty-state-icon">
        <Icon />
      </span>
      <p className="empty-state-title">{title}</p>
      {children && <div className="muted">{children}</div>}
      {action && <div className="row">{action}</div>}
    </div>
  );
}

/** It fades in late, so that a quick answer causes no flicker. */
export function Loading({ label = 'Loading' }: { label?: string }): ReactNode {
  return (
    <p className="loading" role="status">
      <LoaderCircle className="spinner" /> {label}…
    </p>
  );
}

export function Notice({ tone = 'info', title, action, children }: Message): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon />
      <div className="notice-text">
        {title && <strong>{title}</strong>}
        {children && <div>{children}</div>}
      </div>
      {action}
    </div>
  );
}

/** A failed call, or the `error` of a page, flow or job, with its cause and remedy. Without an error it shows nothing. */
export function ErrorNotice({ error, onRetry }: { error: unknown; onRetry?: () => void }): ReactNode {
  if (!error) return null;
  const { title, message, advice, code } = explain(error);
  const requestId = error instanceof GannetClientError && error.requestId;
  const retry = onRetry && (
    <Button size="small" onPress={onRetry}>
      Try again
    </Button>
  );
  return (
    <Notice tone="bad" title={title} action={retry}>
      <p className="notice-message">{message}</p>
      {advice && <p>{advice}</p>}
      {code && <code className="muted">{requestId ? `${code} · request ${requestId}` : code}</code>}
    </Notice>
  );
}

type LoadedProps<Data> = {
  query: Pick<UseQueryResult<Data, unknown>, 'data' | 'error'> & { refetch: () => unknown };
  children: (data: Data) => ReactNode;
};

/** A query's loading and error states. When a refresh fails, what was loaded stays below the error. */
export function Loaded<Data>({ query: { data, error, refetch }, children }: LoadedProps<Data>): ReactNode {
  return (
    <>
      <ErrorNotice error={error} onRetry={() => refetch()} />
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}
