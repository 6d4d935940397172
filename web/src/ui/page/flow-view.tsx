import type { RowResult } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { StatusBadge } from '../badge.js';
import { count } from '../format.js';
import { ExternalLink } from '../links.js';
import { ErrorNotice } from '../states.js';
import { Tabs } from '../tabs.js';
import { Facts } from '../view.js';
import { DataTables } from './data-tables.js';
import { Files } from './files.js';
import { Json } from './page-view.js';
import { Warnings } from './warnings.js';

type Diagnostics = NonNullable<Extract<RowResult, { status: 'failed' }>['diagnostics']>;

/** The result of one run of a flow. */
export function FlowView({ result }: { result: RowResult }): ReactNode {
  const { status, data, finalUrl, stepsExecuted, warnings, artifacts = [] } = result;
  const { error, diagnostics } = result.status === 'failed' ? result : {};
  return (
    <div className="stack">
      <div className="page-summary">
        <div>
          <strong>{count(stepsExecuted, 'step')} run</strong>
          <ExternalLink href={finalUrl} className="truncate small" />
        </div>
        <StatusBadge status={status} />
      </div>
      <ErrorNotice error={error} />
      <Warnings warnings={warnings} />
      <Tabs
        label="The run"
        tabs={[
          diagnostics !== undefined && {
            id: 'diagnostics',
            label: 'Diagnostics',
            content: <DiagnosticsView diagnostics={diagnostics} />,
          },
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
    screenshot,
  } = diagnostics;
  const controlsOf = (controls: typeof buttons): string[] =>
    controls.map(({ label, selector }) => `${selector}  ${label}`);
  return (
    <>
      <Facts
        facts={{
          Step: `${step.path}: ${step.name ?? step.type}`,
          'Waited for': awaited,
          Hints: hints.join(' '),
          'Closest selectors': lines(closestSelectors),
          Buttons: lines(controlsOf(buttons)),
          Fields: lines(controlsOf(inputs)),
          'Console errors': lines(consoleErrors),
          'Failed requests': lines(
            failedRequests.map(({ method, url, status, error }) => `${status ?? error} ${method} ${url}`),
          ),
        }}
      />
      {screenshot && <Files files={[screenshot]} />}
    </>
  );
}

function lines(texts: string[]): ReactNode {
  return texts.length > 0 && <pre className="lines">{texts.join('\n')}</pre>;
}
