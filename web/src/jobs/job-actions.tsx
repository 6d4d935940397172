import type { Job } from 'gannet-scraper/client';
import { Ban, Download, Pause, Play, RotateCcw, ScanText } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { ActButton, DialogButton, useRefreshing } from '../ui/acts.js';
import { ConfirmButton } from '../ui/dialog.js';
import { count } from '../ui/format.js';
import { ExportDialog } from './export-dialog.js';
import { ExtractDialog } from './extract-dialog.js';

const KEEPS_PAGES = ['scrape', 'batch', 'crawl'];

export function JobActions({ job }: { job: Job }): ReactNode {
  const { can } = useSession();
  return (
    <>
      {can('submit') && (job.finishedAt ? <Retry job={job} /> : <Controls job={job} />)}
      {can('submit') && job.completed > 0 && KEEPS_PAGES.includes(job.type) && (
        <DialogButton icon={ScanText} dialog={(close) => <ExtractDialog job={job} onClose={close} />}>
          Extract again
        </DialogButton>
      )}
      {job.completed + job.failed > 0 && (
        <DialogButton icon={Download} dialog={(close) => <ExportDialog job={job} onClose={close} />}>
          Export
        </DialogButton>
      )}
    </>
  );
}

function Controls({ job: { id, status } }: { job: Job }): ReactNode {
  const { jobs } = useSession().gannet;
  const refreshing = useRefreshing();
  const isPaused = status === 'paused';
  return (
    <>
      <ActButton
        icon={isPaused ? Play : Pause}
        variant={isPaused ? 'primary' : 'secondary'}
        onAct={() => (isPaused ? jobs.resume(id) : jobs.pause(id))}
      >
        {isPaused ? 'Resume' : 'Pause'}
      </ActButton>
      <ConfirmButton
        label="Cancel job"
        question="Cancel this job?"
        variant="danger"
        icon={Ban}
        onConfirm={() => refreshing(jobs.cancel(id))}
      >
        Its results so far stay. A cancelled job cannot be resumed or retried.
      </ConfirmButton>
    </>
  );
}

function Retry({ job }: { job: Job }): ReactNode {
  const { jobs } = useSession().gannet;
  const refreshing = useRefreshing();
  const left = job.total - job.completed;
  if (job.status === 'cancelled' || left === 0) return null;
  const hasSteps = job.type === 'flow' || 'actions' in job.options;
  return (
    <ConfirmButton
      label="Retry"
      question={`Retry ${count(left, 'item')}?`}
      icon={RotateCcw}
      onConfirm={() => refreshing(jobs.retry(job.id))}
    >
      What succeeded stays, and the new results replace the failures.
      {hasSteps && ' The steps run again from the first, so a form that was already sent may be sent twice.'}
    </ConfirmButton>
  );
}
