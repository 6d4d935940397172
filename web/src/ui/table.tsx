import './table.css';
import type { ReactNode } from 'react';

export type Column<Row> = {
  header: string;
  cell: (row: Row, index: number) => ReactNode;
  isNumeric?: boolean;
  /** For a column of buttons, whose header only a screen reader needs. */
  isHeaderHidden?: boolean;
  /** Takes the width that the others leave, so that a `.truncate` in it is cut to fit. */
  isWide?: boolean;
};

type Props<Row> = {
  label: string;
  /** Entries that are `false` are left out. */
  columns: (Column<Row> | false)[];
  rows: readonly Row[];
  /** By default, the row's place. */
  keyOf?: (row: Row) => string | number;
  /** Shown in place of a table with no rows. */
  empty?: ReactNode;
};

/** On a narrow screen it scrolls sideways, by keyboard too. */
export function Table<Row>({ label, columns, rows, keyOf, empty }: Props<Row>): ReactNode {
  if (rows.length === 0 && empty) return empty;
  const shown = columns.filter((column) => column !== false);
  const kindOf = ({ isNumeric, isWide }: Column<Row>): string | undefined =>
    isNumeric ? 'numeric' : isWide ? 'wide' : undefined;
  return (
    <Scroller label={label}>
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {shown.map((column) => (
              <th key={column.header} scope="col" className={kindOf(column)}>
                <span className={column.isHeaderHidden ? 'visually-hidden' : undefined}>{column.header}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index}>
              {shown.map((column) => (
                <td
                  key={column.header}
                  className={kindOf(column)}
                  data-header={column.isHeaderHidden ? undefined : column.header}
                >
                  {column.cell(row, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

/** A box that may overflow, and that the arrow keys can so scroll. */
export function Scroller({
  label,
  className = '',
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const reachable = { role: 'group', 'aria-label': label, tabIndex: 0 };
  return (
    <div className={`scroller ${className}`} {...reachable}>
      {children}
    </div>
  );
}
