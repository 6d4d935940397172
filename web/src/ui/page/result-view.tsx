import type { ErrorInfo, Page, RowResult } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { type Collection, CollectionView } from '../../reviews/collection.js';
import { Json } from '../json.js';
import { ErrorNotice } from '../states.js';
import { Tabs } from '../tabs.js';
import { DataTables } from './data-tables.js';
import { FlowView } from './flow-view.js';
import { PageView } from './page-view.js';
import { Warnings } from './warnings.js';

type OtherResult = { url: string; status: string; error?: ErrorInfo; warnings?: { message: string }[] };

export type Result = Page | RowResult | Collection | OtherResult;

/** One result of any type of job. */
export function ResultView({ result }: { result: Result }): ReactNode {
  if ('stepsExecuted' in result) return <FlowView result={result} />;
  if ('stoppedBy' in result && 'reviews' in result) return <CollectionView collection={result} />;
  if ('fetchedAt' in result) return <PageView page={result} firstTab={result.data ? 'data' : 'markdown'} />;
  const { url: _, status, error, warnings = [], ...data } = result;
  return (
    <div className="stack">
      <ErrorNotice error={error} />
      <Warnings warnings={warnings} />
      <Tabs
        label="The result"
        tabs={[
          status !== 'failed' && { id: 'data', label: 'Data', content: <DataTables data={data} /> },
          { id: 'json', label: 'JSON', content: <Json value={result} /> },
        ]}
      />
    </div>
  );
}
