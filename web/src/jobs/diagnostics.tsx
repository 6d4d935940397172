import type { RowResult } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Facts } from '../ui/view.js';
import { Screenshot, seqOf } from './artifacts.js';

type Found = NonNullable<Extract<RowResult, { status: 'failed' }>['diagnostics']>;

function linesOf(lines: string[]): ReactNode {
  return lines.length > 0 && <pre className="written diagnostic">{lines.join('\n')}</pre>;
}

const controls = (all: Found['buttons']): ReactNode =>
  linesOf(
    all.map(({ selector, label, frame, disabled }) =>
      [selector, label && `“${label}”`, frame && `in ${frame}`, disabled && '(disabled)']
        .filter(Boolean)
        .join(' '),
    ),
  );

const requests = (all: Found['apiCalls']): ReactNode =>
  linesOf(all.map((request) => Object.values(request).join(' ')));

export function Diagnostics({ jobId, found }: { jobId: string; found: Found }): ReactNode {
  return (
    <section className="stack">
      <h2>What the failed step met</h2>
      {found.screenshot && (
        <Screenshot
          jobId={jobId}
          seq={seqOf(found.screenshot.path)}
          label="The page at the failure"
          size="large"
        />
      )}
      <Facts
        facts={{
          Page: found.title,
          Selector: found.selector && <code>{found.selector}</code>,
          Hints: found.hints.join(' '),
          'Closest selectors': linesOf(found.closestSelectors),
          Buttons: controls(found.buttons),
          Inputs: controls(found.inputs),
          Console: linesOf(found.consoleErrors),
          'Failed requests': requests(found.failedRequests),
          'API calls': requests(found.apiCalls),
        }}
      />
    </section>
  );
}
