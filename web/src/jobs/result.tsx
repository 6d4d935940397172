import type { ErrorInfo, Job, Page, RowResult, Warning } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { CodeBlock } from '../ui/code.js';
import { ErrorNotice } from '../ui/states.js';
import { FlowRun } from './flow-run.js';
import { shortUrl } from './job-parts.js';

/** What the results of all job types have in common, if they have it at all. */
export type Result = {
  url?: string;
  row?: number;
  title?: string | null;
  metadata?: { title?: string | null };
  data?: unknown;
  warnings?: Warning[];
  error?: ErrorInfo;
  durationMs?: number;
};

const isPage = (result: object): result is Page => 'engine' in result && 'fetchedAt' in result;
const isRun = (result: object): result is RowResult => 'stepsExecuted' in result && 'url' in result;

export function nameOf({ row, title, metadata, url }: Result): string {
  return row ? `Row ${row}` : (metadata?.title || title || shortUrl(url ?? '') || 'Result').slice(0, 200);
}

export function ResultView({ job, result }: { job: Job; result: Result }): ReactNode {
  if (isRun(result)) return <FlowRun jobId={job.id} run={result} />;
  if (isPage(result)) return <CodeBlock label="Page" text={JSON.stringify(result, null, 2)} />;
  return (
    <>
      <ErrorNotice error={result.error} />
      <CodeBlock label="Result" text={JSON.stringify(result, null, 2)} />
    </>
  );
}
