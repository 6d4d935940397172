import { Command, InvalidArgumentError } from 'commander';
import type { Access } from '../../access/index.js';
import type { KeyRequest } from '../../access/schema.js';
import { commaList, given, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { print, printJson, say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Json = { json?: boolean };
type Limit = number | 'none';
type LimitFlags = { concurrency?: Limit; maxOpenJobs?: Limit; pages?: Limit; cost?: Limit };

const EXAMPLES = [
  'gannet keys list --client acme',
  'gannet keys create acme --name "nightly import"',
  'gannet keys create admin --scopes admin',
  'gannet keys revoke KEY_ID',
  'gannet keys limit acme --pages 100000 --concurrency none',
];

export function keysCommand(): Command {
  const keys = new Command('keys').description(
    "Make, list and revoke a server's keys, and limit its clients",
  );
  keys
    .command('list', { isDefault: true })
    .description('List keys, oldest first')
    .option('--client <name>', "only this client's")
    .option('--json', 'print JSON')
    .action(list);
  keys
    .command('create')
    .description('Make a key, and print it this once')
    .argument('<client>', 'whose key it is; a new name makes a new client')
    .option('--scopes <list>', 'of read, submit and admin (default: read,submit)', commaList)
    .option('--name <label>', 'such as where it is used')
    .option('--rate-limit <n>', 'requests a minute', wholeNumber)
    .option('--json', 'print JSON')
    .action(create);
  keys
    .command('revoke')
    .description('Revoke a key at once, also on a running server')
    .argument('<id>', 'the key\'s id, as "gannet keys" lists it')
    .action(revoke);
  keys
    .command('limit')
    .description('Show or change a client\'s limits; "none" lifts one')
    .argument('<client>', 'the client, as "gannet keys" lists it')
    .option('--concurrency <n>', 'pages under way at once', limit)
    .option('--max-open-jobs <n>', 'jobs that have not ended', limit)
    .option('--pages <n>', 'pages a month', limit)
    .option('--cost <usd>', "a month's calls to a model, in dollars", limit)
    .action(limitClient);
  return withExamples(keys, EXAMPLES);
}

function limit(text: string): Limit {
  if (text === 'none') return text;
  if (/^\d+(?:\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number, or "none".');
}

function withAccess<T>(command: Command, work: (access: Access) => Promise<T>): Promise<T> {
  return withGannet(command, (gannet) => work(gannet.access));
}

async function list({ json, client }: Json & { client?: string }, command: Command): Promise<void> {
  const keys = await withAccess(command, (access) => access.keys({ client }));
  if (json) return printJson(keys);
  if (keys.length === 0) return say('There are no keys to list. Make one with "gannet keys create CLIENT".');
  for (const { id, client, scopes, rateLimit, name, lastUsedAt, revokedAt } of keys) {
    const use = lastUsedAt ? `used ${lastUsedAt}` : 'never used';
    print(
      [
        id,
        client,
        scopes.join(),
        `${rateLimit}/min`,
        revokedAt ? `revoked ${revokedAt}` : use,
        name ?? '',
      ].join('\t'),
    );
  }
}

async function create(
  client: string,
  { json, ...flags }: Json & Omit<KeyRequest, 'client'>,
  command: Command,
): Promise<void> {
  const made = await withAccess(command, (access) => access.createKey({ client, ...flags }));
  if (json) return printJson(made);
  say(
    `Made ${made.id} for ${client}, with the scopes ${made.scopes.join(', ')}. It is shown only this once:`,
  );
  print(made.key);
}

async function revoke(id: string, _flags: object, command: Command): Promise<void> {
  const { client } = await withAccess(command, (access) => access.revokeKey(id));
  say(`Revoked ${id} of ${client}.`);
}

async function limitClient(client: string, flags: LimitFlags, command: Command): Promise<void> {
  const value = (name: keyof LimitFlags): number | null | undefined => {
    const flag = flags[name];
    return flag === 'none' ? null : flag;
  };
  const quota = given({ pages: value('pages'), costUsd: value('cost') });
  const limits = given({ concurrency: value('concurrency'), maxOpenJobs: value('maxOpenJobs'), quota });
  printJson(await withAccess(command, (access) => access.limitClient(client, limits)));
}
