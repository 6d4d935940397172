import { Command } from 'commander';
import type { BrowserReport } from '../../browser/index.js';
import { GannetError, Operation, silentLogger, VERSION } from '../../core/index.js';
import { withExamples } from '../help.js';
import { EXIT, print, printJson } from '../output/terminal.js';
import { checkServices, type Finding } from '../services.js';

const SOURCES: Record<BrowserReport['source'], string> = {
  setting: 'named by GANNET_BROWSER',
  remote: 'named by GANNET_BROWSER',
  machine: 'installed on this machine',
  playwright: "in Playwright's cache",
  bundled: 'from @sparticuz/chromium',
  camoufox: 'GANNET_CAMOUFOX',
};

const EXAMPLES = ['gannet doctor', 'GANNET_BROWSER=/usr/bin/chromium gannet doctor --json'];

export function doctorCommand(): Command {
  const command = new Command('doctor')
    .description('Try the browser, database, queue and bucket, and say what to do about any that fails')
    .option('--json', 'print the findings as JSON')
    .action(doctor);
  return withExamples(command, EXAMPLES);
}

async function doctor({ json }: { json?: boolean }, command: Command): Promise<void> {
  const { checkBrowser } = await import('../../browser/index.js');
  const notes: string[] = [];
  const logger = { ...silentLogger, warn: (note: string) => void notes.push(note) };
  const outcome = await Operation.run({ logger }, checkBrowser).catch(GannetError.from);
  const hasFailed = outcome instanceof GannetError;
  const services = await checkServices(command);
  if (hasFailed || Object.values(services).some(({ ok }) => !ok)) process.exitCode = EXIT.failed;

  const versions = { gannet: VERSION, node: process.versions.node };
  if (json)
    return printJson({
      ...versions,
      ...services,
      ...(hasFailed ? { error: outcome } : { browser: outcome, notes }),
    });
  print(`Gannet   ${VERSION}, on Node ${versions.node} (${process.platform} ${process.arch})`);
  print(`Database ${describeService(services.database)}`);
  print(`Queue    ${describeService(services.queue)}`);
  print(`Bucket   ${describeService(services.bucket)}`);
  if (hasFailed) {
    print(`Browser  none that works. ${outcome.message}`);
    print('         Pages that need no scripts can be scraped without one.');
    return;
  }
  print(`Browser  ${outcome.name} (${SOURCES[outcome.source]})`);
  print(`         version ${outcome.version}; opened a page in ${outcome.startMs} ms`);
  print(`Sandbox  ${describeSandbox(outcome)}`);
  for (const note of notes) print(`Note     ${note}`);
}

function describeService({ name, problem }: Finding): string {
  return problem ? `${name}: not working. ${problem}` : name;
}

function describeSandbox({ sandboxed }: BrowserReport): string {
  if (sandboxed === undefined)
    return "up to the remote browser, whose requests also bypass Gannet's address guard";
  if (sandboxed) return 'on';
  if (process.getuid?.() === 0)
    return 'off, because Chromium has none for root. Run Gannet as another user to turn it on.';
  return 'off. Allow unprivileged user namespaces, or install the package chromium-sandbox, to turn it on.';
}
