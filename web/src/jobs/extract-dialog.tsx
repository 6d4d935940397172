import type { Job } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useGannet } from '../app/session.js';
import { FormDialog } from '../ui/acts.js';
import { count } from '../ui/format.js';
import { useExtraction } from './extraction-fields.js';
import { jobHref, titleOf } from './job-parts.js';

export function ExtractDialog({ job, onClose }: { job: Job; onClose: () => void }): ReactNode {
  const gannet = useGannet();
  const { fields, extract } = useExtraction('fields');
  const name = `${titleOf(job).slice(0, 150)}, extracted again`;
  return (
    <FormDialog
      title="Extract again"
      submitLabel="Extract"
      onClose={onClose}
      onSubmit={() => gannet.extract(job.id, { name, extract }).job()}
      onDone={({ id }) => navigate(jobHref(id))}
    >
      <p className="muted">
        A new job reads the {count(job.completed, 'stored page')} again, and fetches nothing.
      </p>
      {fields}
    </FormDialog>
  );
}
