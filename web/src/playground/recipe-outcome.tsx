import { useMutation, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Form } from 'react-aria-components';
import { Link } from 'wouter';
import { useGannet } from '../app/session.js';
import { Button } from '../ui/button.js';
import { TextField } from '../ui/fields.js';
import { count } from '../ui/format.js';
import { Json } from '../ui/json.js';
import { PageView } from '../ui/page/page-view.js';
import { ErrorNotice, Notice } from '../ui/states.js';
import { Card } from '../ui/view.js';
import { type Call, type Learning, saveCall, scrapeCall } from './calls.js';
import { CodeButton } from './code-button.js';
import type { Draft } from './draft.js';

type Props = {
  learning: Learning;
  /** How the examples were fetched, which is how their like must be. */
  options: object;
  trialUrl: string;
  prepare: (changes: Partial<Draft>) => void;
};

export function RecipeOutcome(props: Props): ReactNode {
  const { recipe, report } = props.learning;
  return (
    <>
      <Notice
        tone={report.problems.length === 0 ? 'good' : 'warn'}
        title={`The recipe reads ${report.matched} of your ${count(report.values, 'value')}`}
      >
        {report.problems.map(({ message, field, example }) => (
          <p key={`${example} ${field} ${message}`}>{message}</p>
        ))}
        <details>
          <summary>Show the recipe</summary>
          <Json label="Recipe" value={recipe} />
        </details>
      </Notice>
      <Trial {...props} />
      <Saving {...props} />
    </>
  );
}

function Trial({ learning: { recipe }, options, trialUrl }: Props): ReactNode {
  const gannet = useGannet();
  const [url, setUrl] = useState(trialUrl);
  const call = scrapeCall(url.trim(), { ...options, extract: { recipe } });
  const trial = useMutation({ mutationFn: () => call.send(gannet) });
  return (
    <Card title="Try it on another page" description="Any page that is built like your examples.">
      <Step verb="Try it" call={call} isPending={trial.isPending} onSubmit={trial.mutate}>
        <TextField
          label="Another page’s URL"
          inputMode="url"
          placeholder="https://example.com/products/2"
          isLabelHidden
          isRequired
          value={url}
          onChange={setUrl}
        />
      </Step>
      <ErrorNotice error={trial.error} />
      {trial.data && <PageView page={trial.data} firstTab="data" />}
    </Card>
  );
}

function Saving({ learning: { recipe }, options, prepare }: Props): ReactNode {
  const gannet = useGannet();
  const queries = useQueryClient();
  const [name, setName] = useState('');
  const call = saveCall({ name: name.trim(), recipe, options: { ...options } });
  const save = useMutation({
    mutationFn: () => call.send(gannet),
    onSuccess: () => queries.invalidateQueries({ queryKey: ['scrapers'] }),
  });
  const saved = save.data?.name;
  return (
    <Card title="Save it as a scraper" description="Run it by name, from here, the API or a schedule.">
      <Step verb="Save" call={call} isPending={save.isPending} onSubmit={save.mutate}>
        <TextField
          label="Scraper’s name"
          placeholder="shop-prices"
          isLabelHidden
          isRequired
          value={name}
          onChange={setName}
        />
      </Step>
      <ErrorNotice error={save.error} />
      {saved && (
        <Notice
          tone="good"
          action={
            <Button size="small" onPress={() => prepare({ mode: 'scraper', scraper: saved, version: '' })}>
              Run it
            </Button>
          }
        >
          Saved as <Link href={`/scrapers/${encodeURIComponent(saved)}`}>{saved}</Link>.
        </Notice>
      )}
    </Card>
  );
}

type StepProps = { verb: string; call: Call; isPending: boolean; onSubmit: () => void; children: ReactNode };

function Step({ verb, call, isPending, onSubmit, children }: StepProps): ReactNode {
  return (
    <Form
      className="step"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) onSubmit();
      }}
    >
      {children}
      <Button type="submit" variant="primary" isPending={isPending}>
        {verb}
      </Button>
      <CodeButton calls={() => [call]} />
    </Form>
  );
}
