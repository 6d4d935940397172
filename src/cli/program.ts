import { Command } from 'commander';
import { VERSION } from '../core/index.js';
import { batchCommand } from './commands/batch.js';
import { checkModelCommand } from './commands/check-model.js';
import { copyDataCommand } from './commands/copy-data.js';
import { crawlCommand } from './commands/crawl.js';
import { demoCommand } from './commands/demo.js';
import { discoverCommand } from './commands/discover.js';
import { doctorCommand } from './commands/doctor.js';
import { generateCommand } from './commands/generate.js';
import { jobsCommand } from './commands/jobs.js';
import { keysCommand } from './commands/keys.js';
import { learnCommand } from './commands/learn.js';
import { loginCommand } from './commands/login.js';
import { mapCommand } from './commands/map.js';
import { mcpCommand } from './commands/mcp.js';
import { proxiesCommand } from './commands/proxies.js';
import { researchCommand } from './commands/research.js';
import { reviewsCommand } from './commands/reviews.js';
import { runCommand } from './commands/run.js';
import { scrapeCommand } from './commands/scrape.js';
import { serveCommand } from './commands/serve.js';
import { sessionsCommand } from './commands/sessions.js';
import { workerCommand } from './commands/worker.js';

const COMMANDS = [
  scrapeCommand,
  crawlCommand,
  batchCommand,
  mapCommand,
  learnCommand,
  runCommand,
  discoverCommand,
  generateCommand,
  researchCommand,
  reviewsCommand,
  loginCommand,
  sessionsCommand,
  jobsCommand,
  serveCommand,
  workerCommand,
  keysCommand,
  mcpCommand,
  proxiesCommand,
  demoCommand,
  copyDataCommand,
  doctorCommand,
  checkModelCommand,
];

export function createProgram(): Command {
  const program = new Command('gannet')
    .description('Turns websites into clean Markdown and JSON.')
    .version(VERSION)
    .option('--data <dir>', "the data folder (default: GANNET_DATA_DIR, or the platform's usual one)")
    .option('--verbose', 'say on stderr what is being done')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the options.')
    .exitOverride();
  for (const createCommand of COMMANDS) program.addCommand(inheriting(program, createCommand()));
  return program;
}

function inheriting(parent: Command, command: Command): Command {
  command.copyInheritedSettings(parent);
  for (const child of command.commands) inheriting(command, child);
  return command;
}
