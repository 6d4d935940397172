import type { Job } from 'gannet-scraper/client';
import { type ReactNode, useState } from 'react';
import { useGannet } from '../app/session.js';
import { FormDialog } from '../ui/acts.js';
import { Select } from '../ui/fields.js';
import { count } from '../ui/format.js';

const FORMATS = [
  { id: 'csv', label: 'CSV, for a spreadsheet' },
  { id: 'jsonl', label: 'JSON Lines, a result on each line' },
  { id: 'json', label: 'JSON, as one list' },
  { id: 'zip', label: 'ZIP of Markdown files' },
] as const;

/** The browser saves the export as it comes, so it never has to fit in this page's memory. */
export function ExportDialog({ job, onClose }: { job: Job; onClose: () => void }): ReactNode {
  const { jobs } = useGannet();
  const [format, setFormat] = useState<(typeof FORMATS)[number]['id']>('csv');
  const hasMarkdown = [job.options.formats].flat().includes('markdown');
  const download = async (): Promise<void> => {
    const { url } = await jobs.exportLink(job.id, { format });
    Object.assign(document.createElement('a'), { href: url, download: '' }).click();
  };
  return (
    <FormDialog title="Export the results" submitLabel="Download" onClose={onClose} onSubmit={download}>
      <Select
        label="Format"
        options={FORMATS.filter(({ id }) => id !== 'zip' || hasMarkdown)}
        value={format}
        onChange={setFormat}
        description={`The job has ${count(job.completed + job.failed, 'result')}${job.finishedAt ? '' : ' so far'}.`}
      />
    </FormDialog>
  );
}
