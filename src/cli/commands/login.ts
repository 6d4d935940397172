import { Command } from 'commander';
import { given, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = { session: string; waitFor?: string; timeout?: number; proxy?: string };

const EXAMPLES = [
  'gannet login https://example.com/login --session work',
  'gannet scrape https://example.com/account --session work',
];

export function loginCommand(): Command {
  const command = new Command('login')
    .description('Open a window to sign in, and save that as a session')
    .argument('<url>', 'the sign-in page')
    .requiredOption('--session <name>', 'what to call the session')
    .option('--wait-for <selector>', 'finish when this is on the page')
    .option('--timeout <ms>', 'time allowed (default: 600000)', wholeNumber)
    .option('--proxy <url>', 'a proxy, which the session keeps')
    .action(login);
  return withExamples(command, EXAMPLES);
}

async function login(url: string, { timeout, ...flags }: Flags, command: Command): Promise<void> {
  const done = new AbortController();
  const onOpen = (): void => {
    say(`Sign in in the window, then close it${process.stdin.isTTY ? ' or press Enter here' : ''}.`);
    if (process.stdin.isTTY) process.stdin.once('data', () => done.abort()).unref();
  };
  const { name, sites } = await withGannet(command, (gannet, signal) =>
    gannet.login(url, { ...flags, ...given({ timeoutMs: timeout }), signal, onOpen, done: done.signal }),
  );
  say(`Saved the session for ${sites.join(', ')}. Use it with --session ${name}.`);
}
