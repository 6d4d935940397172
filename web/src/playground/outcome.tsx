import type { Page } from 'gannet-scraper/client';
import { type ReactNode, useEffect, useRef } from 'react';
import { Button } from '../ui/button.js';
import { Screenshot } from '../ui/page/files.js';
import { PageView } from '../ui/page/page-view.js';
import { ErrorNotice, Loading } from '../ui/states.js';
import { Card } from '../ui/view.js';
import type { Draft } from './draft.js';
import { JobOutcome } from './job-outcome.js';
import { RecipeOutcome } from './recipe-outcome.js';
import { type PageRun, type Run, useAnswer } from './run.js';

type Props = {
  run: Run;
  /** Changes the form, and sends it. */
  send: (changes?: Partial<Draft>) => void;
  /** Changes the form, for the user to send. */
  prepare: (changes: Partial<Draft>) => void;
  onClear: () => void;
};

const WAITS = { page: 'Reading the page', job: 'Starting the job', recipe: 'Learning from the examples' };

export default function Outcome({ run, send, prepare, onClear }: Props): ReactNode {
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    // A long form would hide that anything happened, and the button that was pressed may be gone.
    box.current?.scrollIntoView({ block: 'nearest' });
    if (document.activeElement === document.body) box.current?.focus({ preventScroll: true });
  }, []);
  const awaiting = <Answer,>(answer: Promise<Answer>, show: (answer: Answer) => ReactNode): ReactNode => (
    <Awaited run={run} answer={answer} onClear={onClear} show={show} />
  );
  return (
    <section ref={box} className="outcome stack" aria-label="Result" tabIndex={-1}>
      {run.kind === 'page' &&
        awaiting(run.answer, (page) => <PageOutcome run={run} page={page} send={send} prepare={prepare} />)}
      {run.kind === 'job' && awaiting(run.answer, (job) => <JobOutcome submitted={job} />)}
      {run.kind === 'recipe' &&
        awaiting(run.answer, (learning) => (
          <RecipeOutcome
            learning={learning}
            options={run.options}
            trialUrl={run.trialUrl}
            prepare={prepare}
          />
        ))}
    </section>
  );
}

type AwaitedProps<Answer> = Pick<Props, 'run' | 'onClear'> & {
  answer: Promise<Answer>;
  show: (answer: Answer) => ReactNode;
};

function Awaited<Answer>({ run, answer, onClear, show }: AwaitedProps<Answer>): ReactNode {
  const { data, error } = useAnswer(run.id, answer);
  const stop = (): void => {
    run.stop();
    onClear();
  };
  return (
    <>
      <p className="visually-hidden" role="status">
        {data && 'The result is below.'}
      </p>
      <ErrorNotice error={error} />
      {data && show(data)}
      {!data && !error && (
        <Card>
          <div className="waiting">
            <Loading label={WAITS[run.kind]} />
            <Button size="small" onPress={stop}>
              Stop waiting
            </Button>
          </div>
        </Card>
      )}
    </>
  );
}

function PageOutcome({
  run,
  page,
  send,
  prepare,
}: Pick<Props, 'send' | 'prepare'> & { run: PageRun; page: Page }): ReactNode {
  const { url } = page;
  return (
    <Card>
      <PageView
        page={page}
        firstTab={run.firstTab}
        onRetry={() => send({ mode: 'scrape', url })}
        screenshot={
          run.screenshotAnswer && (
            <LateScreenshot name={`screenshot of ${run.id}`} answer={run.screenshotAnswer} />
          )
        }
        dataActions={
          <>
            <Button onPress={() => send({ mode: 'scrape', url, extraction: 'product' })}>
              Read as a product
            </Button>
            <Button onPress={() => send({ mode: 'scrape', url, extraction: 'article' })}>
              Read as an article
            </Button>
            <Button onPress={() => prepare({ mode: 'learn', url })}>Teach by example</Button>
          </>
        }
      />
    </Card>
  );
}

function LateScreenshot({ name, answer }: { name: string; answer: Promise<Page> }): ReactNode {
  const { data, error } = useAnswer(name, answer);
  if (data?.screenshot) return <Screenshot base64={data.screenshot} alt="Screenshot of the page" />;
  return data || error ? (
    <ErrorNotice error={error ?? data?.error} />
  ) : (
    <Loading label="Taking the screenshot" />
  );
}
