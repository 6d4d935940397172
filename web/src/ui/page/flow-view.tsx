import type { RowResult } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { StatusBadge } from '../badge.js';
import { count } from '../format.js';
import { Json } from '../json.js';
import { ExternalLink } from '../links.js';
import { ErrorNotice } from '../states.js';
import { Tabs } from '../tabs.js';
import { Facts } from '../view.js';
import { DataTables } from './data-tables.js';
import { Files } from './files.js';
import { Warnings } from './warnings.js';

type Diagnostics = NonNullable<Extract<RowResult, { status: 'failed' }>['diagnostics']>;

/** The result of one run of a flow. Given the list of its `steps`, it shows the diagnostics beside them. */
export function FlowView({ result, steps }: { result: RowResult; steps?: ReactNode }): ReactNode {
  const { status, data, finalUrl, stepsExecuted, warnings, artifacts = [] } = result;
  const { error, diagnostics } = result.status === 'failed' ? result : {};
  const diagnosis = diagnostics && <DiagnosticsView diagnostics={diagnostics} />;
  return (
    <div className="stack">
      <div className="page-summary">
        <div>
          <strong>{count(stepsExecuted, 'step')} run</strong>
          <ExternalLink href={finalUrl} className="truncate small" />
        </div>
        <StatusBadge status={status} />
      </div>
      {/* The rest of the message repeats the diagnostics. */}
      <ErrorNotice
        error={error && diagnostics ? { ...error, message: error.message.split('\n  ')[0] } : error}
      />
      <Warnings warnings={warnings} />
      <Tabs
        label="The run"
        tabs={[
          steps !== undefined && {
            id: 'steps',
            label: 'Steps',
            content: (
              <div className="flow-steps">
                {steps}
                {diagnosis && <div className="stack">{diagnosis}</div>}
              </div>
            ),
          },
          steps === undefined &&
            diagnosis !== undefined && { id: 'diagnostics', label: 'Diagnostics', content: diagnosis },
          Object.keys(data).length > 0 && { id: 'data', label: 'Data', content: <DataTables data={data} /> },
          artifacts.length > 0 && {
            id: 'files',
            label: 'Files',
            count: artifacts.length,
            content: <Files files={artifacts} />,
          },
          { id: 'json', label: 'JSON', content: <Json value={result} /> },
        ]}
      />
    </div>
  );
}

function DiagnosticsView({ diagnostics }: { diagnostics: Diagnostics }): ReactNode {
  const {
    step,
    awaited,
    hints,
    closestSelectors,
    buttons,
    inputs,
    consoleErrors,
    failedRequests,
    apiCalls,
    screenshot,
  } = diagnostics;
  const controlsOf = (controls: typeof buttons): string[] =>
    controls.map(({ label, selector }) => `${selector}  ${label}`);
  const requestsOf = (requests: typeof apiCalls): string[] =>
    requests.map(({ method, url, status, error }) => `${status ?? error ?? 'unanswered'} ${method} ${url}`);
  return (
    <>
      <Facts
        facts={{
          Step: `${step.path}: ${step.name ?? step.type}`,
          While: awaited,
          Hints: hints.join(' '),
          'Closest selectors': lines(closestSelectors),
          Buttons: lines(controlsOf(buttons)),
          Fields: lines(controlsOf(inputs)),
          'Console errors': lines(consoleErrors),
          'Failed requests': lines(requestsOf(failedRequests)),
          'API calls': lines(requestsOf(apiCalls)),
        }}
      />
      {screenshot && <Files files={[screenshot]} />}
    </>
  );
}

function lines(texts: string[]): ReactNode {
  return texts.length > 0 && <pre className="lines">{texts.join('\n')}</pre>;
}
