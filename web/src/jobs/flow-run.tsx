import '../ui/lists.css';
import './jobs.css';
import { useQuery } from '@tanstack/react-query';
import type { RowResult } from 'gannet-scraper/client';
import { CircleCheck, CircleMinus, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGannet } from '../app/session.js';
import { CodeBlock } from '../ui/code.js';
import { count, formatDuration } from '../ui/format.js';
import { ExternalLink } from '../ui/links.js';
import { ErrorNotice, Loaded, Notice } from '../ui/states.js';
import { Screenshot, seqOf } from './artifacts.js';
import { Diagnostics } from './diagnostics.js';
import { outputKey } from './output-key.js';
import { type Step, stepsOf } from './steps.js';

/** As many as the server logs of one run. */
const MAX_STEPS = 200;

type Props = { jobId: string; run: RowResult };

/** One run of a flow: its steps with their screenshots, what a failed one met, and the data. */
export function FlowRun({ jobId, run }: Props): ReactNode {
  const failure = run.status === 'failed' ? run : undefined;
  // The rest of the message repeats the diagnostics.
  const error = failure?.diagnostics
    ? { ...failure.error, message: failure.error.message.split('\n')[0] }
    : failure?.error;
  return (
    <div className="stack">
      <ErrorNotice error={error} />
      {run.warnings.map(({ code, message }) => (
        <Notice key={code + message} tone="warn">
          {message}
        </Notice>
      ))}
      <div className="columns wide-columns flow-run">
        <section className="stack">
          <h2>Steps</h2>
          <Steps jobId={jobId} run={run} />
          <p className="muted small breakable">
            {count(run.stepsExecuted, 'step')} carried out. It ended at <ExternalLink href={run.finalUrl} />
          </p>
        </section>
        <div className="stack">
          {failure?.diagnostics && <Diagnostics jobId={jobId} found={failure.diagnostics} />}
          <h2>{failure ? 'Data gathered before the failure' : 'Data'}</h2>
          <CodeBlock label="Data" text={JSON.stringify(run.data, null, 2)} />
        </div>
      </div>
    </div>
  );
}

function Steps({ jobId, run }: Props): ReactNode {
  const { jobs } = useGannet();
  const query = useQuery({
    queryKey: outputKey(jobId, 'steps', run.row),
    queryFn: ({ signal }) =>
      jobs.logs(jobId, { category: 'step', row: run.row, order: 'newest', limit: MAX_STEPS, signal }).page(),
  });
  return (
    <Loaded query={query}>
      {({ data }) => {
        const { steps, others } = stepsOf(data, run);
        return (
          <>
            {steps.length === MAX_STEPS && <p className="muted small">Only the last {MAX_STEPS} are kept.</p>}
            <ol className="steps">
              {steps.map((step) => (
                <StepEntry key={step.seq} jobId={jobId} step={step} />
              ))}
            </ol>
            {others.length > 0 && (
              <div className="row">
                {others.map(({ name, path }) => (
                  <figure key={path} className="muted small">
                    <Screenshot jobId={jobId} seq={seqOf(path)} label={name} />
                    <figcaption className="truncate data-cell">{name}</figcaption>
                  </figure>
                ))}
              </div>
            )}
            {!steps.some(({ screenshot }) => screenshot) && (
              <p className="muted small">
                For a screenshot after every step, run the flow with <code>"debug": "all"</code>.
              </p>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

function StepEntry({ jobId, step }: { jobId: string; step: Step }): ReactNode {
  const { label, path, status, durationMs, screenshot } = step;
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
      {screenshot && <Screenshot jobId={jobId} seq={seqOf(screenshot.path)} label={`After ${path}`} />}
    </li>
  );
}
