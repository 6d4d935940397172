// The outbox's events, in Firecrawl's shape and with its signature.
import { createHmac } from 'node:crypto';
import type { Gannet } from '../../gannet.js';
import type { Jobs, WebhookFormat } from '../../jobs/index.js';
import type { Page } from '../../scrape/index.js';
import { documentOf } from './document.js';
import { type ViewedJob, viewed } from './view.js';

export const WEBHOOK_FORMAT = 'firecrawl';

/** A large `page` is `truncated` to its outline. */
type Event = {
  type: string;
  data: { jobId: string; seq?: number; page?: Page; truncated?: boolean; error?: Page['error'] | null };
};

export function webhookFormatOf(gannet: Gannet): WebhookFormat {
  return async (delivery, { secret }) => {
    const { type, data }: Event = JSON.parse(delivery.body);
    const jobs = gannet.jobsOf({ client: delivery.client_id });
    const job = viewed(await jobs.get(data.jobId), 'crawl', 'batch_scrape');
    const { seq = 0 } = data;
    const page = (data.truncated && (await wholePage(jobs, job, seq))) || data.page;
    const error = page?.error ?? data.error;
    const body = JSON.stringify({
      success: !error,
      type: type.replace('job', job.kind),
      id: job.id,
      webhookId: delivery.id,
      data: page?.metadata ? [await documentOf(gannet, job, { seq, result: page })] : [],
      error: error?.message,
      metadata: job.view.webhookMetadata,
    });
    const signature = createHmac('sha256', secret).update(body).digest('hex');
    return { body, headers: { 'x-firecrawl-signature': `sha256=${signature}` } };
  };
}

async function wholePage(jobs: Jobs, { id }: ViewedJob, seq: number): Promise<Page | undefined> {
  for await (const row of jobs.numberedResults(id, { after: seq - 1 }))
    return row.seq === seq ? (row.result as Page) : undefined;
  return undefined;
}
