import cronstrue from 'cronstrue';
import type { Schedule, ScheduleRun } from 'gannet-scraper/client';
import { Pause, Play, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGannet } from '../app/session.js';
import { capitalised, shortUrl } from '../jobs/job-parts.js';
import { ActButton } from '../ui/acts.js';
import { Badge, StatusBadge } from '../ui/badge.js';
import { count, formatNumber } from '../ui/format.js';

export const SCHEDULES_REFRESH_MS = 2000;
export const CHANGE_TONES = { new: 'good', changed: 'warn', gone: 'bad' } as const;
export const CHANGE_KINDS = ['changed', 'new', 'gone'] as const;

/** Undefined for an expression that cannot be put in words. The server has the last word on whether it is valid. */
export function cronInWords(cron: string): string | undefined {
  try {
    return cronstrue.toString(cron, { use24HourTimeFormat: true, verbose: true });
  } catch {
    return undefined;
  }
}

export const timingOf = ({ cron, timezone }: Schedule): string =>
  `${cronInWords(cron) ?? cron} (${timezone})`;

/** Such as "Batch of 6 URLs". */
export function workOf({ job: { type, url, urlCount, scraper } }: Schedule): string {
  const target =
    typeof url === 'string' ? shortUrl(url) : typeof urlCount === 'number' && count(urlCount, 'URL');
  if (scraper) return target ? `${scraper} on ${target}` : String(scraper);
  return capitalised(target ? `${type} of ${target}` : type);
}

export const nameOf = (schedule: Schedule): string => schedule.name || workOf(schedule);

export function RunStatus({ run: { status } }: { run: ScheduleRun }): ReactNode {
  return <StatusBadge status={status} tone={status === 'running' ? 'info' : undefined} />;
}

export function ChangeCounts({ run: { changes } }: { run: ScheduleRun }): ReactNode {
  if (!changes) return null;
  const kinds = changes.isFirst ? [] : CHANGE_KINDS.filter((kind) => changes[kind] > 0);
  if (kinds.length === 0)
    return <span className="muted small">{changes.isFirst ? 'First run' : 'No change'}</span>;
  return kinds.map((kind) => (
    <span key={kind}>
      <Badge tone={CHANGE_TONES[kind]}>
        {formatNumber(changes[kind])} {kind}
      </Badge>{' '}
    </span>
  ));
}

export function ScheduleControls({
  schedule: { id, enabled },
  size,
}: {
  schedule: Schedule;
  size?: 'small';
}): ReactNode {
  const { schedules } = useGannet();
  return (
    <>
      <ActButton
        size={size}
        icon={enabled ? Pause : Play}
        onAct={() => schedules.update(id, { enabled: !enabled })}
      >
        {enabled ? 'Pause' : 'Resume'}
      </ActButton>
      <ActButton
        size={size}
        icon={Zap}
        variant={size ? 'secondary' : 'primary'}
        onAct={() => schedules.runNow(id)}
      >
        Run now
      </ActButton>
    </>
  );
}
