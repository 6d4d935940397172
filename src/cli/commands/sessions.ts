import { Command } from 'commander';
import { readJsonFile, readVariablesFile } from '../../core/index.js';
import type { SessionRequest } from '../../index.js';
import { COOKIES_HELP, cookiesOf } from '../flags/session.js';
import { given } from '../flags/values.js';
import { withExamples } from '../help.js';
import { print, printJson, say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type SetFlags = {
  cookies?: string;
  url?: string;
  renew?: string | false;
  vars?: string;
  signedOut?: string | false;
};

const EXAMPLES = [
  'gannet sessions list',
  'gannet sessions set work --cookies cookies.txt',
  'gannet sessions set work --renew login.json --vars account.json',
  'gannet sessions delete work',
];

export function sessionsCommand(): Command {
  const sessions = new Command('sessions').description('List, import, change and delete saved sessions');
  sessions
    .command('list', { isDefault: true })
    .description('List sessions')
    .option('--json', 'print JSON')
    .action(list);
  sessions
    .command('set')
    .description('Make or change a session')
    .argument('<name>', 'what to call it')
    .option('--cookies <file|text>', `replace what it holds: ${COOKIES_HELP}`)
    .option('--url <url>', 'the site, for cookies that name no domain')
    .option('--renew <file>', 'a flow that signs in again when it has expired')
    .option('--no-renew', 'forget that flow')
    .option('--vars <file>', "that flow's variables, which are kept encrypted")
    .option('--signed-out <selector>', 'matches only when signed out, for a site that shows no wall')
    .option('--no-signed-out', 'forget that selector')
    .action(set);
  sessions
    .command('delete')
    .description('Delete a session')
    .argument('<name>', 'the session, as "gannet sessions" lists it')
    .action(remove);
  return withExamples(sessions, EXAMPLES);
}

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const sessions = await withGannet(command, (gannet) => gannet.sessions.list());
  if (json) return printJson(sessions);
  if (sessions.length === 0)
    return say('There are no sessions. Make one with "gannet login URL --session NAME".');
  for (const { name, status, sites, cookies, renews, updatedAt } of sessions)
    print(
      [name, status, sites.join(), `cookies: ${cookies}`, `saved ${updatedAt}`, renews ? 'renews' : '']
        .join('\t')
        .trim(),
    );
}

async function set(name: string, flags: SetFlags, command: Command): Promise<void> {
  if (flags.vars !== undefined && !flags.renew) command.error('error: --vars is for the flow of --renew.');
  const variables = flags.vars === undefined ? undefined : await readVariablesFile(flags.vars);
  const request = given({
    cookies: await cookiesOf(flags.cookies),
    url: flags.url,
    renew: flags.renew === false ? null : flags.renew && { flow: await readJsonFile(flags.renew), variables },
    signedOutSelector: flags.signedOut === false ? null : flags.signedOut,
  });
  printJson(await withGannet(command, (gannet) => gannet.sessions.put(name, request as SessionRequest)));
}

async function remove(name: string, _flags: object, command: Command): Promise<void> {
  await withGannet(command, (gannet) => gannet.sessions.delete(name));
  say(`Deleted the session "${name}".`);
}
