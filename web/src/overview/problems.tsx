import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Problems as Found } from 'gannet-scraper/client';
import {
  ChevronRight,
  CircleAlert,
  CircleCheck,
  Hourglass,
  type LucideIcon,
  UserX,
  Webhook,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../app/session.js';
import { jobHref, titleOf } from '../jobs/job-parts.js';
import { explain } from '../ui/failures.js';
import { count, formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { useShowAll } from '../ui/show-all.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { withQuery } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { type Scope, SLOW_REFRESH_MS } from './scope.js';

const SHOWN_AT_FIRST = 6;

type Problem = { icon: LucideIcon; tone: 'bad' | 'warn'; title: string; detail: string; href: string };

export function Problems({ scope, since }: { scope: Scope; since?: string }): ReactNode {
  const { gannet, can, client: own } = useSession();
  const query = useQuery({
    queryKey: ['problems', scope],
    queryFn: ({ signal }) => gannet.stats.problems({ ...scope, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: SLOW_REFRESH_MS,
  });
  const problems = query.data
    ? listOf(query.data, can('admin') ? scope : { ...scope, client: own.id }, since)
    : [];
  const [shown, toggle] = useShowAll(problems, SHOWN_AT_FIRST);
  return (
    <Card title="Needs attention" actions={toggle}>
      <Loaded query={query}>
        {() =>
          problems.length === 0 ? (
            <EmptyState icon={CircleCheck} tone="good" title="All is well">
              No failures, slow jobs or dead webhooks.
            </EmptyState>
          ) : (
            <ul className="problems">
              {shown.map(({ icon: Icon, tone, title, detail, href }) => (
                <li key={href} data-tone={tone}>
                  <Link href={href}>
                    <span className="toned-icon">
                      <Icon />
                    </span>
                    <span>
                      <strong className="truncate">{title}</strong>{' '}
                      <span className="truncate muted small">{detail}</span>
                    </span>
                    <ChevronRight />
                  </Link>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

function listOf(
  { webhooks, clients, failures, slowJobs }: Found,
  { period, client }: Scope,
  since?: string,
): Problem[] {
  const dead: Problem = {
    icon: Webhook,
    tone: 'bad',
    title: `${count(webhooks.dead, 'webhook')} could not be delivered`,
    detail: `The latest was for ${webhooks.latest[0]?.url}`,
    href: withQuery('/webhooks', { status: 'dead', client }),
  };
  return [
    ...(webhooks.dead > 0 ? [dead] : []),
    ...clients.map(
      ({ client: id, errorRate, pages, failedPages }): Problem => ({
        icon: UserX,
        tone: 'bad',
        title: `${formatPercent(errorRate)} of ${id}’s pages failed`,
        detail: `${formatNumber(failedPages)} of ${formatNumber(pages + failedPages)}`,
        href: id === client ? withQuery('/jobs', { client }) : withQuery('/overview', { client: id, period }),
      }),
    ),
    ...failures.map((failure) => causeOf(failure, client, since)),
    ...slowJobs.map(
      (job): Problem => ({
        icon: Hourglass,
        tone: 'warn',
        title: `Slow: ${titleOf(job)}`,
        detail: `${formatDuration(job.durationMs)}, where ${formatDuration(job.expectedMs)} is usual`,
        href: jobHref(job.id),
      }),
    ),
  ];
}

/** A cause met in one job leads to its failures, and one met in several to the list of them. */
function causeOf(
  { code, count: times, jobs }: Found['failures'][number],
  client: string | undefined,
  since?: string,
): Problem {
  const [latest] = jobs;
  const place = latest ? `, latest in ${titleOf(latest)}` : ', in jobs since retried or removed';
  return {
    icon: CircleAlert,
    tone: 'warn',
    title: explain({ code }).title,
    detail: `${formatNumber(times)} × ${code}${place}`,
    href:
      latest && jobs.length === 1
        ? jobHref(latest.id, { tab: 'failures', code })
        : withQuery('/jobs', { errorCode: code, client, from: since }),
  };
}
