import { useMutation, useQuery } from '@tanstack/react-query';
import type { Job } from 'gannet-scraper/client';
import { ArrowUpRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useSession } from '../app/session.js';
import { StatusBadge } from '../ui/badge.js';
import { Button, LinkButton } from '../ui/button.js';
import { Select } from '../ui/fields.js';
import { JobProgress } from '../ui/job-progress.js';
import { type Result, ResultView } from '../ui/page/result-view.js';
import { ErrorNotice } from '../ui/states.js';
import { Card } from '../ui/view.js';

const POLL_MS = 700;
/** The job's own page has the rest. */
const MAX_RESULTS = 25;

/** A job as it runs, with its first results. */
export function JobOutcome({ submitted }: { submitted: Job }): ReactNode {
  const { gannet, can } = useSession();
  const { id } = submitted;
  const progress = useQuery({
    queryKey: ['playground', id],
    queryFn: ({ signal }) => gannet.jobs.get(id, { signal }),
    refetchInterval: ({ state }) => (state.data?.finishedAt || !can('read') ? false : POLL_MS),
  });
  const job = progress.data ?? submitted;
  const cancel = useMutation({
    mutationFn: () => gannet.jobs.cancel(id),
    onSettled: () => progress.refetch(),
  });
  const ready = Math.min(MAX_RESULTS, job.completed + job.failed);
  const results = useQuery<Result[]>({
    queryKey: ['playground', id, ready],
    queryFn: async ({ signal }) =>
      (await gannet.jobs.results<Result>(id, { limit: MAX_RESULTS, signal }).page()).data,
    enabled: ready > 0,
    placeholderData: (earlier) => earlier,
    staleTime: Infinity,
    gcTime: 0,
  });
  const shown = results.data ?? [];
  return (
    <>
      <Card>
        <div className="page-tools">
          <div className="row" role="status">
            <h2>
              {job.scraper ? `${job.scraper.name}, version ${job.scraper.version}` : `Your ${job.type} job`}
            </h2>
            <StatusBadge status={job.status} />
          </div>
          <div className="row">
            {!job.finishedAt && (
              <Button
                size="small"
                variant="danger"
                isPending={cancel.isPending}
                onPress={() => cancel.mutate()}
              >
                Cancel
              </Button>
            )}
            <LinkButton size="small" icon={ArrowUpRight} href={`/jobs/${id}`}>
              Open the job
            </LinkButton>
          </div>
        </div>
        <JobProgress job={job} />
        <ErrorNotice
          error={progress.error ?? cancel.error ?? results.error ?? (shown.length !== 1 && job.error)}
        />
      </Card>
      {shown.length > 0 && <Results results={shown} total={job.completed + job.failed} />}
    </>
  );
}

function Results({ results, total }: { results: Result[]; total: number }): ReactNode {
  const [place, setPlace] = useState('0');
  const result = results[Number(place)];
  const options = results.map(({ url, status }, index) => ({
    id: String(index),
    label: `${index + 1}. ${url}${status === 'failed' ? ' (failed)' : ''}`,
  }));
  return (
    <Card>
      {results.length > 1 && (
        <Select
          label={total > results.length ? `The first ${results.length} results` : 'Results'}
          options={options}
          value={place}
          onChange={setPlace}
        />
      )}
      {result && <ResultView key={place} result={result} />}
    </Card>
  );
}
