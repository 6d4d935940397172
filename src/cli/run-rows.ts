import { resolve } from 'node:path';
import type { Command } from 'commander';
import {
  GannetError,
  invalidInput,
  isRecord,
  type Problem,
  parseJson,
  type Row,
  readTable,
} from '../core/index.js';
import { isFormInstructions, obstaclesOf, parseFlow, variableNamesOf } from '../flow/index.js';
import type { FlowOptions, Gannet } from '../index.js';
import { LocalAccess, MAX_ROWS, type RowResult } from '../jobs/index.js';
import type { RowFlags } from './flags/rows.js';
import { given } from './flags/values.js';
import { runJob } from './output/job-results.js';
import { say } from './output/terminal.js';

const MAX_NAME_LENGTH = 200;
/** What a spreadsheet leaves of a long number. */
const SHORTENED_NUMBER = /^\d[.,]\d+E\+\d\d$/;

const FORMULA_ERROR = /^#(?:N\/A|(?:DIV\/0|NULL|NUM|REF|SPILL|VALUE)!|NAME\?)$/;

const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt):?$/i;

type Values = Record<string, unknown>;

/** What every row shares. */
type Work = { flow: unknown; variables: unknown; options: FlowOptions };

/** Checks every row of a file, and then runs them as a durable job. */
export async function runRows(
  work: Work,
  flags: RowFlags & { rows: string; check?: boolean },
  command: Command,
): Promise<void> {
  const rows = await readRows(flags.rows, work);
  if (flags.check)
    return say(`The file and its ${rows.length} ${rows.length === 1 ? 'row' : 'rows'} are valid.`);

  const { flowDir, outputDir, fallbackDir, debugFolders, ...options } = work.options;
  const local = new LocalAccess({
    flowDir: flowDir && resolve(flowDir),
    outputDir: outputDir && resolve(outputDir),
    fallbackDir,
    debugFolders: debugFolders?.map((folder) => resolve(folder)),
  });
  const { flow, variables } = work;
  const { concurrency, idempotent, resume } = flags;
  const name = resolve(flags.rows).slice(-MAX_NAME_LENGTH);
  const request = given({
    flow,
    variables,
    ...options,
    rows,
    local,
    concurrency,
    idempotent,
    name,
  });
  await runJob(command, flags, async (gannet) => {
    if (!resume && !idempotent) await refuseSecondStart(gannet, name);
    return gannet.jobs.start<RowResult>('flow', request, { resume });
  });
}

/** To type the same command again after a crash would send the finished rows a second time. */
async function refuseSecondStart({ jobs }: Gannet, name: string): Promise<void> {
  const unfinished = (await jobs.list({ type: 'flow', status: 'paused' })).find((job) => job.name === name);
  if (!unfinished) return;
  const { id, completed, failed, total } = unfinished;
  throw new GannetError(
    'invalid_request',
    `Job ${id} stopped after ${completed + failed} of the ${total} rows of this file. Add --resume to carry on, or run "gannet jobs cancel ${id}" and then start over.`,
  );
}

async function readRows(path: string, { flow, variables = {}, options }: Work): Promise<Values[]> {
  if (!isRecord(variables))
    throw new GannetError('invalid_request', '--vars must name a file that holds one object.');
  const isForm = isFormInstructions(flow);
  if (isForm) parseFlow(flow);
  const names = variableNamesOf(flow);
  const table = await readTable(path, { columns: names });
  const subject = `rows in ${path === '-' ? 'standard input' : path}`;
  if (table.rows.length === 0)
    throw invalidInput(subject, [{ path: '', message: 'there is only a header. Add a row.' }]);
  if (table.rows.length > MAX_ROWS)
    throw invalidInput(subject, [
      { path: '', message: `a job takes ${MAX_ROWS} rows, and there are ${table.rows.length}. Split them.` },
    ]);

  const rows: Values[] = [];
  const linesByFault = new Map<string, number[]>();
  const take = async (row: Row): Promise<string[]> => {
    const label = Object.values(row.values).find(Boolean) ?? '';
    if (row === table.rows.at(-1) && rows.length > 0 && TOTAL.test(label.trim()))
      return [`"${label}" looks like a sum of the rows above, not a row to send. Remove it.`];
    const values = valuesOf(row, names, variables, isForm);
    const obstacles = await obstaclesOf(parseFlow(flow, { ...variables, ...values }, options), options);
    rows.push(values);
    return obstacles.map(({ message }) => message);
  };
  for (const row of table.rows) {
    for (const fault of await take(row).catch(faultsOf))
      linesByFault.set(fault, (linesByFault.get(fault) ?? []).concat(row.line));
  }
  if (linesByFault.size === 0) return rows;
  const problems = [...linesByFault].map(([message, lines]) => ({
    path: placeOf(lines, table.rows.length),
    message,
  }));
  throw invalidInput(subject, problems);
}

function valuesOf({ values: cells }: Row, names: string[], variables: Values, isForm: boolean): Values {
  const entries = Object.entries(cells).flatMap(([name, cell]): [string, unknown][] => {
    const text = cell.trim();
    if (text === '') return name in variables ? [] : [[name, isForm ? null : '']];
    if (names.includes(name) && SHORTENED_NUMBER.test(text)) {
      const message = `"${name}" is ${text}, which has lost digits. Format the column as text, and enter it again.`;
      throw new GannetError('invalid_request', message);
    }
    if (names.includes(name) && FORMULA_ERROR.test(text)) {
      const message = `"${name}" is ${text}: a formula gave no value. Mend it in a spreadsheet, and save the file there.`;
      throw new GannetError('invalid_request', message);
    }
    const holdsOthers = /^[{[]/.test(text) && names.some((other) => other.startsWith(`${name}.`));
    return [[name, holdsOthers ? parseJson(text, `"${name}"`, { keepsDigits: true }) : cell]];
  });
  return Object.fromEntries(entries);
}

function faultsOf(error: unknown): string[] {
  if (!(error instanceof GannetError)) throw error;
  const problems = error.details?.problems as Problem[] | undefined;
  return problems?.map(({ path, message }) => (path ? `${path}: ${message}` : message)) ?? [error.message];
}

function placeOf([first, ...others]: number[], rowCount: number): string {
  if (others.length === 0) return `line ${first}`;
  return others.length + 1 === rowCount ? 'every row' : `line ${first} and ${others.length} more`;
}
