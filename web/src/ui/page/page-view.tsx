import './page-view.css';
import type { Page } from 'gannet-scraper/client';
import { FileText, Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Badge } from '../badge.js';
import { CodeBlock, CopyButton } from '../code.js';
import { formatCost, formatDuration } from '../format.js';
import { Json } from '../json.js';
import { ExternalLink } from '../links.js';
import { Segmented } from '../segmented.js';
import { EmptyState, ErrorNotice } from '../states.js';
import { Tabs } from '../tabs.js';
import { DataTables } from './data-tables.js';
import { type File, Files, Screenshot } from './files.js';
import { Markdown } from './markdown.js';
import { Warnings } from './warnings.js';

type Props = {
  page: Page;
  /** The tab to open on, if the Page has it. */
  firstTab?: 'markdown' | 'data';
  /** Fills the Screenshot tab of a Page that has none of its own. */
  screenshot?: ReactNode;
  /** Offered where no data was found. */
  dataActions?: ReactNode;
  onRetry?: () => void;
};

/** What a preset says of a page that is not of its kind. The empty Data tab shows it. */
const NOTHING_FOUND = /^(?:records|product|article|reviews)_not_found$/;

/** One Page, with a tab for each thing that it holds. */
export function PageView({
  page,
  firstTab = 'markdown',
  screenshot,
  dataActions,
  onRetry,
}: Props): ReactNode {
  const [tab, setTab] = useState<string>(firstTab);
  const { markdown, text, html, rawHtml, data, warnings, actions } = page;
  const isOk = page.status === 'ok';
  const shot = page.screenshot ? (
    <Screenshot base64={page.screenshot} alt="Screenshot of the page" />
  ) : (
    isOk && screenshot
  );
  const files: File[] = [
    ...(page.pdf ? [{ kind: 'pdf' as const, name: 'page.pdf', base64: page.pdf }] : []),
    ...(actions?.artifacts ?? []),
  ];
  const source = html ?? rawHtml;
  return (
    <div className="stack">
      <Summary page={page} />
      <ErrorNotice error={page.error} onRetry={page.error?.retryable ? onRetry : undefined} />
      <Warnings warnings={warnings.filter(({ code }) => !NOTHING_FOUND.test(code))} />
      <Tabs
        label="The page"
        value={tab}
        onChange={setTab}
        tabs={[
          markdown !== undefined && {
            id: 'markdown',
            label: 'Markdown',
            content: <MarkdownTab text={markdown} />,
          },
          data !== undefined && {
            id: 'data',
            label: Array.isArray(data) ? 'Records' : 'Data',
            count: Array.isArray(data) ? data.length : undefined,
            content: <DataTab page={page} actions={dataActions} />,
          },
          text !== undefined && {
            id: 'text',
            label: 'Text',
            content: <CodeBlock label="Text" text={text} />,
          },
          source !== undefined && {
            id: 'html',
            label: 'HTML',
            content: <CodeBlock label="HTML" text={source} />,
          },
          Boolean(shot) && { id: 'screenshot', label: 'Screenshot', content: shot },
          files.length > 0 && {
            id: 'files',
            label: 'Files',
            count: files.length,
            content: <Files files={files} />,
          },
          { id: 'json', label: 'JSON', content: <Json value={page} /> },
        ]}
      />
    </div>
  );
}

function Summary({ page }: { page: Page }): ReactNode {
  const { metadata, finalUrl, status, statusCode, engine, cache, durationMs, usage } = page;
  return (
    <div className="page-summary">
      <div>
        {metadata.title && <strong className="truncate">{metadata.title}</strong>}
        <ExternalLink href={finalUrl} className="truncate small" />
      </div>
      <div className="row">
        <Badge tone={status === 'ok' ? 'good' : 'bad'}>
          {statusCode ? `${statusCode} ${status}` : status}
        </Badge>
        <Badge>{engine === 'http' ? 'HTTP' : 'Browser'}</Badge>
        {cache && <Badge>Cached</Badge>}
        <Badge>{formatDuration(durationMs)}</Badge>
        {usage?.costUsd != null && <Badge>{formatCost(usage.costUsd)}</Badge>}
      </div>
    </div>
  );
}

const MARKDOWN_FORMS = [
  { id: 'rendered', label: 'Rendered' },
  { id: 'source', label: 'Source' },
];

function MarkdownTab({ text }: { text: string }): ReactNode {
  const [form, setForm] = useState('rendered');
  if (!text.trim()) {
    return (
      <EmptyState icon={FileText} title="This page gave no text">
        Try it with the browser, or without “Main content only”.
      </EmptyState>
    );
  }
  return (
    <>
      <div className="page-tools">
        <Segmented label="Show the Markdown as" options={MARKDOWN_FORMS} value={form} onChange={setForm} />
        {form === 'rendered' && <CopyButton text={text} />}
      </div>
      {form === 'rendered' ? <Markdown text={text} /> : <CodeBlock label="Markdown" text={text} />}
    </>
  );
}

function DataTab({
  page: { data, evidence, warnings },
  actions,
}: {
  page: Page;
  actions: ReactNode;
}): ReactNode {
  const isEmpty = data === null || (Array.isArray(data) && data.length === 0);
  if (!isEmpty) return <DataTables data={data} evidence={evidence} />;
  return (
    <EmptyState icon={Table2} title="Nothing of this kind was found" action={actions}>
      {warnings.find(({ code }) => NOTHING_FOUND.test(code))?.message}
    </EmptyState>
  );
}
