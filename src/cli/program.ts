import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { packageFile, VERSION } from '../core/index.js';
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

/** Under their headings in the help. */
const COMMANDS = {
  'Read pages:': [scrapeCommand, crawlCommand, batchCommand, mapCommand],
  'Extract data:': [learnCommand, researchCommand, reviewsCommand],
  'Act on pages:': [runCommand, discoverCommand, generateCommand],
  'Reach sites:': [loginCommand, sessionsCommand, proxiesCommand],
  'Serve:': [serveCommand, workerCommand, keysCommand, mcpCommand],
  'Look after it:': [jobsCommand, copyDataCommand, doctorCommand, checkModelCommand],
  'Get started:': [demoCommand],
};

const REFERENCE = `
Examples:
  gannet demo
  gannet scrape https://example.com/post
  gannet scrape https://example.com/shop --preset records
  gannet crawl https://example.com --out site/
  gannet help crawl

Data goes to stdout, and messages to stderr. Exit codes:
  0    success, also of a job that ran to its end with some failed pages
  1    a failed page, flow or job
  2    a wrong call
  130  interrupted

Main settings, from the environment:
  GANNET_DATA_DIR      the data folder
  GANNET_BROWSER       a browser's path, or the address of a remote one
  GANNET_PROXIES       a list of proxies, as a file or a URL
  GANNET_LLM_URL       an OpenAI-compatible API, with GANNET_LLM_MODEL and
                       GANNET_LLM_KEY
  GANNET_API_KEY       an admin key for serve
  GANNET_ALLOW_HOSTS   private hosts that serve, worker and mcp may reach
  GANNET_DATABASE_URL  PostgreSQL in place of SQLite, with GANNET_SECRET
  GANNET_REDIS_URL     Redis, for the queue
  GANNET_S3_URL        a bucket, for files

The manual is in ${fileURLToPath(packageFile('docs'))}`;

export function createProgram(): Command {
  const program = new Command('gannet')
    .description('Turns websites into clean Markdown and JSON.')
    .version(VERSION, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .addHelpText('after', REFERENCE)
    .option('--data <dir>', "the data folder (default: GANNET_DATA_DIR, or the platform's usual one)")
    .option('--verbose', 'say on stderr what is being done')
    .configureHelp({ showGlobalOptions: true, subcommandTerm })
    .showHelpAfterError('Add --help to see the options.')
    .exitOverride();
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const createCommand of commands) program.addCommand(inheriting(program, createCommand()));
  }
  return program.helpCommand('help [command]', "Print a command's options and examples");
}

function inheriting(parent: Command, command: Command): Command {
  command.copyInheritedSettings(parent);
  for (const child of command.commands) inheriting(command, child);
  return command;
}

/** Leaves out "[options]", so that the descriptions have room. */
function subcommandTerm(command: Command): string {
  return `${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim();
}
