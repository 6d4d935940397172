import './data-tables.css';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Dialog, Popover } from 'react-aria-components';
import { IconButton } from '../button.js';
import { count, formatNumber } from '../format.js';
import { Table } from '../table.js';
import { type Cell, cellsOf, isRecordList, nearestEntry, textOf } from './cells.js';
import { type Evidence, EvidenceDetails } from './evidence.js';

const ROWS_AT_ONCE = 50;
const MAX_COLUMNS = 60;
const MAX_ITEMS_IN_CELL = 10;
const MAX_CELL_CHARACTERS = 400;

type Show = (cell: Cell) => ReactNode;
type Chosen = { cell: Cell; evidence: Evidence; anchor: Element };

/** Extracted data as tables. Choosing a value that has evidence shows it. */
export function DataTables({
  data,
  evidence = {},
}: {
  data: unknown;
  evidence?: Record<string, Evidence>;
}): ReactNode {
  const [chosen, setChosen] = useState<Chosen>();
  const show: Show = (cell) =>
    Array.isArray(cell.value) && cell.value.length > 0 ? (
      <Items cell={cell} items={cell.value} show={show} />
    ) : (
      <Value
        cell={cell}
        evidence={nearestEntry(evidence, cell.pointer)}
        isChosen={chosen?.cell.pointer === cell.pointer}
        onChoose={setChosen}
      />
    );
  const cells = cellsOf(data);
  const fields = cells.filter(
    ({ value, pointer }) => !isRecordList(value) && !(pointer === '' && Array.isArray(value)),
  );
  return (
    <div className="data-tables stack">
      {Object.keys(evidence).length > 0 && (
        <p className="muted small">Choose a value to see where on the page it came from.</p>
      )}
      {fields.length > 0 && (
        <Table
          label="Fields"
          rows={fields}
          columns={[
            { header: 'Field', cell: ({ name }) => <span className="muted">{name}</span> },
            { header: 'Value', cell: show, isWide: true },
          ]}
        />
      )}
      {cells.map(
        (cell) =>
          Array.isArray(cell.value) &&
          !fields.includes(cell) && (
            <Records key={cell.pointer} cell={cell} records={cell.value} show={show} />
          ),
      )}
      {chosen && (
        <Popover
          className="evidence"
          isOpen
          triggerRef={{ current: chosen.anchor }}
          placement="bottom start"
          onOpenChange={() => setChosen(undefined)}
        >
          <Dialog aria-label={`Evidence for ${chosen.cell.name}`} className="stack">
            <EvidenceDetails {...chosen} />
          </Dialog>
        </Popover>
      )}
    </div>
  );
}

function Records({ cell, records, show }: { cell: Cell; records: unknown[]; show: Show }): ReactNode {
  const [first, setFirst] = useState(0);
  const rows = records
    .slice(first, first + ROWS_AT_ONCE)
    .map((record, index) => cellsOf(record, `${cell.pointer}/${first + index}`));
  const names = [...new Set(rows.flat().map(({ name }) => name))];
  const columns = names.slice(0, MAX_COLUMNS).map((name) => ({
    header: name,
    cell: (row: Cell[]) => {
      const found = row.find((one) => one.name === name);
      return found && show(found);
    },
  }));
  const last = first + rows.length;
  return (
    <>
      <div className="records-head">
        <p>
          <strong>
            {cell.pointer ? `${cell.name}: ` : ''}
            {count(records.length, 'record')}
          </strong>
          {names.length > MAX_COLUMNS && (
            <span className="muted">
              {' '}
              · the first {MAX_COLUMNS} of {names.length} fields
            </span>
          )}
        </p>
        {records.length > ROWS_AT_ONCE && (
          <div className="row muted small">
            {formatNumber(first + 1)}–{formatNumber(last)}
            <IconButton
              label="Earlier records"
              icon={ChevronLeft}
              size="small"
              isDisabled={first === 0}
              onPress={() => setFirst(first - ROWS_AT_ONCE)}
            />
            <IconButton
              label="Later records"
              icon={ChevronRight}
              size="small"
              isDisabled={last === records.length}
              onPress={() => setFirst(last)}
            />
          </div>
        )}
      </div>
      <Table label={cell.pointer ? cell.name : 'Records'} rows={rows} columns={columns} />
    </>
  );
}

function Items({ cell, items, show }: { cell: Cell; items: unknown[]; show: Show }): ReactNode {
  const shown = items
    .slice(0, MAX_ITEMS_IN_CELL)
    .map((value, index) => ({ ...cell, pointer: `${cell.pointer}/${index}`, value }));
  return (
    <ul className="value-list">
      {shown.map((item) => (
        <li key={item.pointer}>{show(item)}</li>
      ))}
      {items.length > shown.length && <li className="muted">and {items.length - shown.length} more</li>}
    </ul>
  );
}

type ValueProps = { cell: Cell; evidence?: Evidence; isChosen: boolean; onChoose: (chosen: Chosen) => void };

function Value({ cell, evidence, isChosen, onChoose }: ValueProps): ReactNode {
  const whole = textOf(cell.value).trim() || '""';
  const text = whole.length > MAX_CELL_CHARACTERS ? `${whole.slice(0, MAX_CELL_CHARACTERS)}…` : whole;
  const className = cell.value === null ? 'value muted' : 'value';
  if (!evidence) return <span className={className}>{text}</span>;
  return (
    <button
      type="button"
      className={className}
      aria-haspopup="dialog"
      aria-expanded={isChosen}
      onClick={({ currentTarget }) => onChoose({ cell, evidence, anchor: currentTarget })}
    >
      {text}
    </button>
  );
}
