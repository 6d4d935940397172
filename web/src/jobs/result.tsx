import type { ErrorInfo, Job, Warning } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { CollectionView } from '../reviews/collection.js';
import { FlowView } from '../ui/page/flow-view.js';
import { type Result as AnyResult, ResultView } from '../ui/page/result-view.js';
import { shortUrl } from './job-parts.js';
import { StepList } from './step-list.js';

/** What a list shows of a result of any type, where it has that. */
type Listed = {
  url?: string;
  row?: number;
  title?: string | null;
  metadata?: { title?: string | null };
  data?: unknown;
  warnings?: Warning[];
  error?: ErrorInfo;
  durationMs?: number;
};

export type Result = AnyResult & Listed;

export function nameOf({ row, title, metadata, url }: Listed): string {
  return row ? `Row ${row}` : (metadata?.title || title || shortUrl(url ?? '') || 'Result').slice(0, 200);
}

export function JobResult({ job, result }: { job: Job; result: AnyResult }): ReactNode {
  const other = job.client === useSession().client.id ? undefined : job.client;
  if (job.type === 'reviews' && 'reviews' in result)
    return <CollectionView collection={result} client={other} />;
  if (job.type !== 'flow' || !('stepsExecuted' in result)) return <ResultView result={result} />;
  return <FlowView result={result} steps={<StepList jobId={job.id} run={result} />} />;
}
