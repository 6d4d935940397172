import type { Job } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { CodeBlock } from '../ui/code.js';
import { count, formatCost, formatDuration, formatMoment, formatNumber } from '../ui/format.js';
import { ExternalLink } from '../ui/links.js';
import { withQuery } from '../ui/url-state.js';
import { Card, Facts } from '../ui/view.js';
import { jobHref, scraperHref } from './job-parts.js';

const PRIORITIES = ['Normal', 'High', 'Urgent'];

const tally = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([name, amount]) => `${formatNumber(amount)} ${name}`)
    .join(', ');

export function JobDetails({ job }: { job: Job }): ReactNode {
  const { requester, scraper, client, usage, summary, options } = job;
  const tokens = usage.inputTokens + usage.outputTokens;
  return (
    <>
      <div className="columns wide-columns">
        <Card title="The job">
          <Facts
            facts={{
              Id: <code>{job.id}</code>,
              Start: job.url && <ExternalLink href={job.url} />,
              Priority: PRIORITIES[job.priority],
              Submitted: formatMoment(job.createdAt),
              Started: job.startedAt && formatMoment(job.startedAt),
              Ended: job.finishedAt && formatMoment(job.finishedAt),
              Engines: tally(summary.engines),
              Warnings: tally(summary.warnings),
              'Browser time': usage.browserMs > 0 && formatDuration(usage.browserMs),
              Model:
                tokens > 0 &&
                `${count(tokens, 'token')}, ${usage.costUsd === null ? 'at an unknown cost' : formatCost(usage.costUsd)}`,
              'Saved by recipes': summary.model?.callsSaved
                ? `${count(summary.model.callsSaved, 'call')}, ${formatCost(summary.model.costSavedUsd)}`
                : null,
            }}
          />
        </Card>
        <Card title="Who asked for it">
          <Facts
            facts={{
              Client: <Link href={withQuery('/jobs', { client })}>{client}</Link>,
              'On behalf of': requester.client !== client && requester.client,
              Source: requester.source,
              Purpose: requester.purpose,
              Metadata: requester.metadata && <code>{JSON.stringify(requester.metadata)}</code>,
              Scraper: scraper && <Link href={scraperHref(scraper.name, client)}>{scraper.name}</Link>,
              Version: scraper && (
                <Link
                  href={withQuery('/jobs', {
                    client,
                    scraper: scraper.name,
                    scraperVersion: scraper.version,
                  })}
                >
                  {scraper.version} ({scraper.variant})
                </Link>
              ),
              Schedule: job.scheduleId && <Link href={`/schedules/${job.scheduleId}`}>{job.scheduleId}</Link>,
              'Pages from': typeof options.jobId === 'string' && (
                <Link href={jobHref(options.jobId)}>{options.jobId}</Link>
              ),
              Request: job.requestId && <code>{job.requestId}</code>,
            }}
          />
        </Card>
      </div>
      <Card title="Options" description="Those that may hold a secret are hidden.">
        <CodeBlock label="Options" text={JSON.stringify(options, null, 2)} />
      </Card>
    </>
  );
}
