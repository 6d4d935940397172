import { useQuery } from '@tanstack/react-query';
import type { RowResult } from 'gannet-scraper/client';
import { CircleCheck, CircleMinus, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGannet } from '../app/session.js';
import { formatDuration } from '../ui/format.js';
import { Loaded } from '../ui/states.js';
import { outputKey } from './output-key.js';
import { type Step, stepsOf } from './steps.js';
import { Thumbnail } from './thumbnail.js';

/** As many as the server logs of one run. */
const MAX_STEPS = 200;

/** The steps of one run of a flow, each with the screenshot taken after it. */
export function StepList({ jobId, run }: { jobId: string; run: RowResult }): ReactNode {
  const { jobs } = useGannet();
  const query = useQuery({
    queryKey: outputKey(jobId, 'steps', run.row),
    queryFn: async ({ signal }) =>
      (
        await jobs
          .logs(jobId, { category: 'step', row: run.row, order: 'newest', limit: MAX_STEPS, signal })
          .page()
      ).data,
    select: (lines) => stepsOf(lines, run),
  });
  return (
    <Loaded query={query}>
      {(steps) => (
        <div className="stack">
          {steps.length === 0 && <p className="muted">The run ended before its first step.</p>}
          {steps.length === MAX_STEPS && <p className="muted small">Only the last {MAX_STEPS} are kept.</p>}
          <ol className="steps">
            {steps.map((step) => (
              <StepEntry key={step.seq} step={step} />
            ))}
          </ol>
          {steps.length > 0 && !steps.some(({ screenshot }) => screenshot) && (
            <p className="muted small">
              For a screenshot after every step, run the flow with <code>"debug": "all"</code>.
            </p>
          )}
        </div>
      )}
    </Loaded>
  );
}

function StepEntry({ step: { label, path, status, durationMs, screenshot } }: { step: Step }): ReactNode {
  const [Icon, tone] =
    status === 'completed'
      ? [CircleCheck, 'good']
      : status === 'failed'
        ? [CircleX, 'bad']
        : [CircleMinus, 'neutral'];
  return (
    <li data-tone={tone}>
      <Icon />
      <p>
        <strong>{label}</strong> <code className="muted">{path}</code>
        <span className="truncate muted small">
          {status}
          {durationMs !== undefined && ` in ${formatDuration(durationMs)}`}
        </span>
      </p>
      {screenshot && <Thumbnail file={screenshot} label={`After ${path}`} />}
    </li>
  );
}
