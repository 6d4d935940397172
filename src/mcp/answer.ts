import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import type { ErrorInfo } from '../core/index.js';
import type { Job } from '../store/index.js';
import { formatCursor, type Portion } from './paging.js';
import { errorText } from './rendering.js';

/** What sites wrote and what Gannet says about it are separate blocks. Gannet's is always the last. */
export function answerOf(job: Job, portion: Portion): CallToolResult {
  const { text, images } = portion;
  const error = job.error && !text.includes(errorText(job.error)) ? [errorText(job.error)] : [];
  const note = [countsOf(job), ...skipsOf(job), ...error, ...adviceOn(job, portion)].join('\n');
  return {
    content: [...(text ? [{ type: 'text', text } as const] : []), ...images, { type: 'text', text: note }],
    isError: job.status === 'failed' || (job.status === 'cancelled' && job.completed === 0),
  };
}

export function refusalOf(error: ErrorInfo): CallToolResult {
  return { content: [{ type: 'text', text: errorText(error) }], isError: true };
}

export function countsOf({ id, status, total, completed, failed }: Job): string {
  const counts = `: ${completed} of ${total} done${failed > 0 ? `, ${failed} failed` : ''}`;
  return `Job ${id} ${status === 'failed' ? 'has' : 'is'} ${status}${total > 1 ? counts : ''}.`;
}

function skipsOf({ summary }: Job): string[] {
  const reasons = Object.entries(summary.skips).map(([reason, count]) => `${count} ${reason}`);
  return reasons.length > 0 ? [`URLs skipped: ${reasons.join(', ')}.`] : [];
}

function adviceOn({ id, finishedAt }: Job, { next, hasMore }: Portion): string[] {
  if (!hasMore && finishedAt !== null) return [];
  const call = JSON.stringify({ jobId: id, cursor: formatCursor(next) });
  return [`${hasMore ? 'There is more. To read on' : 'To wait for the rest'}, call get_job with ${call}`];
}
