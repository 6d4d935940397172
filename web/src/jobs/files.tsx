import type { Job } from 'gannet-scraper/client';
import { Paperclip } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGannet } from '../app/session.js';
import { formatNumber } from '../ui/format.js';
import { SaveButton } from '../ui/page/files.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Card } from '../ui/view.js';
import { shortUrl } from './job-parts.js';
import { outputKey } from './output-key.js';

export function Files({ job }: { job: Job }): ReactNode {
  const { jobs } = useGannet();
  return (
    <Card isFlush>
      <Paged queryKey={outputKey(job.id, 'files')} list={(page) => jobs.artifacts(job.id, page)}>
        {(files) => (
          <Table
            label="Files"
            rows={files}
            keyOf={({ seq }) => seq}
            empty={
              <EmptyState icon={Paperclip} title="No files">
                A flow’s screenshots, PDFs and downloads are kept here.
              </EmptyState>
            }
            columns={[
              {
                header: 'File',
                cell: ({ seq, name }) => (
                  <SaveButton
                    file={{ kind: 'download', name, path: `/v1/jobs/${job.id}/artifacts/${seq}` }}
                  />
                ),
              },
              {
                header: 'Made by',
                isWide: true,
                cell: ({ url }) => <span className="truncate">{shortUrl(url)}</span>,
              },
              { header: 'Kind', cell: ({ kind }) => kind },
              { header: 'Size', isNumeric: true, cell: ({ size }) => `${formatNumber(size / 1000)} kB` },
            ]}
          />
        )}
      </Paged>
    </Card>
  );
}
