import { Command } from 'commander';
import { defaultDataDir, GannetError, setting } from '../../core/index.js';
import type { CopiedTable } from '../../store/index.js';
import { withExamples } from '../help.js';
import { printJson, say, verboseLogger } from '../output/terminal.js';

type Flags = { data?: string; verbose?: boolean; keepUnreadable?: boolean; json?: boolean };

const EXAMPLES = ['GANNET_DATABASE_URL=postgres://db/gannet GANNET_SECRET="$SECRET" gannet copy-data'];

export function copyDataCommand(): Command {
  const command = new Command('copy-data')
    .description(
      'Copy the data folder into GANNET_DATABASE_URL, and its files into GANNET_S3_URL if that is set',
    )
    .option('--keep-unreadable', 'copy even if some stored secrets are under a key that is lost')
    .option('--json', 'print what was copied as JSON')
    .action((_flags, command: Command) => copyData(command.optsWithGlobals()));
  return withExamples(command, EXAMPLES);
}

/** It needs no handler for Ctrl-C: however the process ends, PostgreSQL rolls the copy back. */
async function copyData({
  data: dataDir = defaultDataDir(),
  verbose,
  keepUnreadable,
  json,
}: Flags): Promise<void> {
  const databaseUrl = required('GANNET_DATABASE_URL', 'the PostgreSQL database to copy into');
  const secret = required('GANNET_SECRET', 'the long random text that every node will have');
  const { copyFolder } = await import('../../store/index.js');
  const tables = await copyFolder({
    dataDir,
    databaseUrl,
    secret,
    s3Url: setting('GANNET_S3_URL'),
    keepUnreadable,
    logger: verbose ? verboseLogger : undefined,
    onTable: report,
  });
  if (json) printJson({ tables });
  const rows = tables.reduce((total, table) => total + table.rows, 0);
  say(`Copied and counted ${rows} rows of ${tables.length} tables. ${dataDir} keeps its data.`);
  say('Start the nodes with these same settings, and do not serve from the folder again.');
}

function report({ table, rows, to, mended }: CopiedTable): void {
  if (rows === 0) return;
  const notes = [
    to === 'bucket' && 'to the bucket',
    mended > 0 && `a NUL became U+FFFD in ${mended} of its values`,
  ];
  say([`${table}: ${rows}`, ...notes].filter(Boolean).join(', '));
}

function required(name: string, what: string): string {
  const value = setting(name);
  if (value) return value;
  throw new GannetError('invalid_request', `Set ${name} to ${what}.`);
}
