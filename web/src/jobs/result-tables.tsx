import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { Badge } from '../ui/badge.js';
import { count, formatDuration } from '../ui/format.js';
import { type Column, Table } from '../ui/table.js';
import { shortUrl } from './job-parts.js';
import { nameOf, type Result } from './result.js';

const MAX_DATA_COLUMNS = 5;
const MAX_CELL_LENGTH = 200;

type Props = { results: Result[]; empty: ReactNode; onOpen: (result: Result) => void };

export function ResultTable({ results, empty, onOpen }: Props): ReactNode {
  const has = (test: (result: Result) => unknown): boolean => results.some(test);
  return (
    <Table
      label="Results"
      rows={results}
      empty={empty}
      columns={[
        {
          header: 'Result',
          isWide: true,
          cell: (result) => (
            <>
              <Opener name={nameOf(result)} onOpen={() => onOpen(result)} />
              <span className="truncate muted small" title={result.url}>
                {shortUrl(result.url ?? '')}
              </span>
            </>
          ),
        },
        ...dataColumns(results),
        has(({ data }) => Array.isArray(data)) && {
          header: 'Records',
          isNumeric: true,
          cell: ({ data }) => Array.isArray(data) && data.length,
        },
        has(({ warnings }) => warnings?.length) && {
          header: 'Warnings',
          cell: ({ warnings = [] }) =>
            warnings.length > 0 && (
              <Badge tone="warn">
                {warnings.length > 1 ? count(warnings.length, 'warning') : warnings[0]?.code}
              </Badge>
            ),
        },
        has(({ durationMs }) => durationMs) && {
          header: 'Took',
          isNumeric: true,
          cell: ({ durationMs }) => formatDuration(durationMs),
        },
      ]}
    />
  );
}

export function FailureTable({ results, empty, onOpen }: Props): ReactNode {
  return (
    <Table
      label="Failures"
      rows={results}
      empty={empty}
      columns={[
        {
          header: 'Item',
          isWide: true,
          cell: (result) => (
            <>
              <Opener name={nameOf({ url: result.url, row: result.row })} onOpen={() => onOpen(result)} />
              <span className="muted small">{result.error?.message.split('\n')[0]}</span>
            </>
          ),
        },
        { header: 'Cause', cell: ({ error }) => <Badge tone="bad">{error?.code}</Badge> },
        {
          header: 'A retry',
          cell: ({ error }) => (
            <span className="muted">{error?.retryable ? 'may succeed' : 'is unlikely to help'}</span>
          ),
        },
      ]}
    />
  );
}

function Opener({ name, onOpen }: { name: string; onOpen: () => void }): ReactNode {
  return (
    <Button className="opener truncate entry-name" onPress={onOpen}>
      {name}
    </Button>
  );
}

/** The first fields of `data` in which these results hold something other than their title. */
function dataColumns(results: Result[]): Column<Result>[] {
  const fieldsOf = ({ data }: Result): Map<string, unknown> =>
    new Map(typeof data === 'object' && data && !Array.isArray(data) ? Object.entries(data) : []);
  const names = results.flatMap((result) =>
    [...fieldsOf(result)]
      .filter(([, value]) => cellText(value) && value !== nameOf(result))
      .map(([name]) => name),
  );
  return [...new Set(names)].slice(0, MAX_DATA_COLUMNS).map((name) => ({
    // The space keeps a field's header apart from a column of ours with the same name.
    header: `${name.slice(0, 40)} `,
    isNumeric: results.some((result) => typeof fieldsOf(result).get(name) === 'number'),
    cell: (result) => <span className="truncate data-cell">{cellText(fieldsOf(result).get(name))}</span>,
  }));
}

function cellText(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? count(value.length, 'item') : '';
  if (value == null) return '';
  return (typeof value === 'object' ? JSON.stringify(value) : String(value)).slice(0, MAX_CELL_LENGTH);
}
