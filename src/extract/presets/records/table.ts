import { layOut, textOf } from '../../../content/index.js';
import { type Money, parseMoney, saysNothing } from '../../values/index.js';
import { type Finding, type Findings, refine } from '../finding.js';
import { MAX_RECORD_FIELDS } from '../limits.js';
import { type Box, type PageView, shown } from '../page-view.js';
import { PRICE_NAME, pricesIn } from '../prices.js';
import { share } from '../ranking.js';
import type { Item } from './groups.js';
import { firstWithin, imageOf, linkOf } from './links.js';
import { claimName, fieldName } from './names.js';

type Cell = { box: Box; length: number };
type Column = (Box | undefined)[];

const LONGEST_PRICE_CELL = 30;

/** The rows that name the columns, if the items are the rows of a table that has such. */
export function headerOf(items: Item[]): Box[] | undefined {
  const [first] = items;
  const table = first?.length === 1 && first[0].tag === 'tr' ? first[0].parent?.parent : undefined;
  const top = table?.children.flatMap(({ children }) => children.slice(0, 4)).filter(isRow) ?? [];
  const end = top.findIndex((row) => row.children.length > 1 && !isHeader(row));
  const header = top.slice(0, end < 0 ? top.length : end).filter((row) => row.children.length > 1);
  return header.length > 0 ? header : undefined;
}

/** A record for each row, with fields named by the header. */
export function readTable(page: PageView, header: Box[], items: Item[]): Findings[] | undefined {
  const tables = new Set(items.map(([row]) => row.parent?.parent));
  const headerText = (rows: Box[] = []): string => rows.map((row) => page.textOf(row)).join();
  const rows = [...tables]
    .map(
      (table) =>
        table?.children
          .filter(({ tag }) => tag !== 'tfoot')
          .flatMap(({ children }) => children.filter(isRow)) ?? [],
    )
    .filter(([top]) => top && headerText(headerOf([[top]])) === headerText(header))
    .flat()
    .filter((row) => !isHeader(row) && !row.isHidden && row.length > 0);
  const [names, grid] = [gridOf(header), gridOf(rows)];
  if (!names || !grid) return undefined;

  const body = grid.filter((cells) => new Set(cells.filter(Boolean)).size > 1);
  const records = body.map((): Findings => ({}));
  const taken = new Set<string>();
  const addField = (wanted: string, values: (Finding<unknown> | undefined)[]): void => {
    if (!values.some(Boolean) || taken.size >= MAX_RECORD_FIELDS) return;
    const name = claimName(wanted, taken);
    for (const [index, record] of records.entries()) record[name] = values[index];
  };
  let currencies: (Finding | undefined)[] = [];
  for (const index of (body[0] ?? []).keys()) {
    const label = [...new Set(names.map((cells) => cells[index]))]
      .map((cell) => (cell ? textOf(cell.element) : ''))
      .join(' ');
    const column = body.map((cells) => cells[index]);
    const money = moneyOf(page, column, label);
    const texts = column.map(
      (cell) => cell && refine(shown(textOf(cell.element), cell), (text) => text || null),
    );
    addField(
      fieldName(label) || `column${index + 1}`,
      money?.map((one) => refine(one, ({ amount }) => amount)) ?? texts,
    );
    if (money && !currencies.some(Boolean))
      currencies = money.map((one) => refine(one, ({ currency }) => currency));
  }
  const within = (read: typeof linkOf): (Finding | undefined)[] =>
    body.map((cells) =>
      firstWithin(
        cells.flatMap((cell) => cell ?? []),
        (box) => read(page, box),
      ),
    );
  addField('currency', currencies);
  addField('url', within(linkOf));
  addField('image', within(imageOf));
  return records;
}

function isRow({ tag }: Box): boolean {
  return tag === 'tr';
}

/** Older pages make a header of plain cells in bold. */
function isHeader(row: Box): boolean {
  const filled = row.children.filter(({ length }) => length > 0);
  const isTop =
    row.parent?.children[0] === row &&
    row.parent.parent?.children.find(({ children }) => children.some(isRow)) === row.parent;
  const isBold = (cell: Box): boolean =>
    cell.find(({ tag, length }) => /^(?:b|strong)$/.test(tag) && length === cell.length) !== undefined;
  return (
    filled.length > 0 &&
    (row.parent?.tag === 'thead' ||
      (row.children.every(({ tag, length }) => tag === 'th' || length === 0) && filled.length > 1) ||
      (isTop && filled.length > 1 && filled.every(isBold)))
  );
}

function gridOf(rows: Box[]): Column[] | undefined {
  const spanOf = (box: Box, name: string): number =>
    Math.max(1, Number.parseInt(box.element.attribs[name] ?? '', 10) || 1);
  const grid = layOut<Cell>(
    rows.map((row) => ({
      group: row.parent,
      cells: row.children
        .filter(({ tag }) => tag === 'td' || tag === 'th')
        .map((box) => ({
          box,
          length: box.length,
          colspan: spanOf(box, 'colspan'),
          rowspan: spanOf(box, 'rowspan'),
        })),
    })),
  );
  return grid?.map((cells) => cells.map((cell) => cell?.box));
}

/** A column's amounts, if every cell that says anything is a price. */
function moneyOf(page: PageView, column: Column, label: string): (Finding<Money> | undefined)[] | undefined {
  const isNamed = PRICE_NAME.test(label.toLowerCase());
  const amounts = column.map((cell) => {
    if (!cell || cell.length > LONGEST_PRICE_CELL) return undefined;
    const [price, another] = pricesIn(page, cell).filter(({ role }) => role !== 'former');
    const money = price ?? (isNamed ? parseMoney(page.textOf(cell), page.language).value : null);
    return money && !another ? shown({ amount: money.amount, currency: money.currency }, cell) : undefined;
  });
  const filled = [...column.keys()].filter(
    (index) => column[index] && !saysNothing(page.textOf(column[index])),
  );
  return share(filled, (index) => amounts[index]) >= (isNamed ? 0.7 : 1) ? amounts : undefined;
}
