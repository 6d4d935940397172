// Follows one page of the manual from top to bottom, as a reader at a terminal would. A block is marked:
//   sh, sh fails    commands that end with 0, or with 1
//   ts              a whole program
//   json mcp        an MCP client's configuration
//   json output     a part of what the last of those printed; likewise "text output"
//   LANG file=PATH  a file of the project, or an excerpt of it
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { transformSync } from 'esbuild';
import { assert } from 'vitest';
import type { Clone, Outcome } from './clone.js';
import { commandsOf, type Example, ROOT, read } from './manual.js';
import { holdsJson, holdsLine } from './output.js';
import { strayUrls } from './world.js';

/** Commands that cannot run in a test, each with what can be checked of it. */
const NOT_RUN = [
  { command: /^(docker|kubectl) /, because: 'it needs an engine or a cluster', check: checkPaths },
  {
    command: /^(npm (?!start)|npx )/,
    because: 'it installs, builds, tests, measures or trains',
    check: checkScript,
  },
  { command: /^gannet login /, because: 'a person must sign in', check: checkFlags },
];

const SERVICE = /^(\w+=\S+ )*(npm start|gannet (serve|worker|demo))\b/;

/** Much that goes wrong still ends with the exit code 0. */
const TROUBLE = /status"?: ?["']failed|\b[1-9]\d* failed|^(warning|error)\b|\bundefined\b|^event: error/m;

export class Session {
  /** What the last example that ran printed, command by command. */
  #printed: string[] = [];

  constructor(
    private readonly clone: Clone,
    private readonly localise: (text: string) => string,
  ) {}

  async follow({ info, text }: Example) {
    const [, file] = /^\w+ file=(\S+)$/.exec(info) ?? [];
    if (file) return checkExcerpt(file, text);
    if (info === 'json output') return this.#checkJson(this.localise(text));
    if (info === 'text output') return this.#checkText(this.localise(text));
    this.#printed = [];
    if (info === 'sh') return this.#runScript(text, 0);
    if (info === 'sh fails') return this.#runScript(text, 1);
    if (info === 'ts') return this.#runProgram(text);
    if (info === 'json mcp') return this.#callMcp(text);
    assert.fail(`There is no way to run a block marked "${info}". test/docs/session.ts lists the kinds.`);
  }

  async #runScript(script: string, code: number) {
    for (const command of commandsOf(script)) {
      const exception = NOT_RUN.find((one) => one.command.test(command));
      if (exception) await exception.check(command, this.clone);
      else await this.#runCommand(command, code);
    }
  }

  async #runCommand(command: string, code: number) {
    const local = this.#confined(command);
    if (/\bcurl /.test(command)) assert.include(command, 'http://', 'curl must be given a whole URL');
    if (!SERVICE.test(command)) return this.#note(command, await this.clone.run(local), code);
    const service = await this.clone.serve(local.replace('gannet demo', '$& --port 0'));
    this.#printed.push((await service.stop()).stdout);
  }

  /** A comment after a `console.log` says what it prints. */
  async #runProgram(source: string) {
    const local = this.#confined(source);
    this.clone.write('example.js', transformSync(local, { loader: 'ts' }).code);
    this.#note('The program', await this.clone.run('node example.js'), 0);
    for (const [, shown] of local.matchAll(/console\.log\(.*; \/\/ (.*)/g)) this.#checkText(shown);
  }

  async #callMcp(configuration: string) {
    const local = this.#confined(configuration).replace('YOUR_KEY', this.clone.env.GANNET_API_KEY);
    const { command, args, env, url, headers } = JSON.parse(local).mcpServers.gannet;
    const client = new Client({ name: 'reader', version: '1' });
    await client.connect(
      url
        ? new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } })
        : new StdioClientTransport({ command, args, env: { ...this.clone.env, ...env } }),
    );
    const page = { url: this.localise('http://127.0.0.1:4100/guide'), maxChars: 500 };
    const { content, isError } = await client
      .callTool({ name: 'scrape', arguments: page })
      .finally(() => client.close());
    this.#printed = content.map(({ text }) => text);
    assert(!isError, this.#printed.join('\n'));
  }

  #confined(text: string) {
    assert.deepEqual(strayUrls(text), [], 'An example may name only the servers of world.ts');
    return this.localise(text);
  }

  #note(what: string, { code, stdout, stderr }: Outcome, wanted: number) {
    const report = `${what}\nended with ${code}, and printed:\n${stdout.slice(0, 2000)}\n${stderr}`;
    assert(code === wanted, report);
    const trouble = wanted === 0 && TROUBLE.exec(`${stdout}\n${stderr}`);
    assert(!trouble, `"${trouble?.[0]}": ${report}`);
    this.#printed.push(stdout, stderr);
  }

  #checkJson(shown: string) {
    const isFound = this.#printed.some((printed) => holdsJson(printed, JSON.parse(shown)));
    assert(isFound, `This is no part of what was printed:\n${this.#printed.join('\n')}`);
  }

  #checkText(shown: string) {
    const printed = this.#printed.join('\n');
    for (const line of shown.split('\n'))
      assert(holdsLine(printed, line), `"${line}" is not in:\n${printed}`);
  }
}

function checkExcerpt(file: string, excerpt: string) {
  const squeezed = (text: string) => text.replace(/\s+/g, '');
  assert(squeezed(read(file)).includes(squeezed(excerpt)), `This is no part of ${file}.`);
}

function checkPaths(command: string) {
  for (const path of command.match(/(?<= )(?:deploy|src|test|web)\/[\w./-]+/g) ?? [])
    assert(existsSync(join(ROOT, path)), `${path} does not exist.`);
}

function checkScript(command: string) {
  const [, script] = /^npm (?:run )?(?!ci\b|install\b)(\S+)/.exec(command) ?? [];
  if (script) assert.property(JSON.parse(read('package.json')).scripts, script);
  const [, tool] = /^npx (\S+)/.exec(command) ?? [];
  if (tool) assert(existsSync(join(ROOT, 'node_modules/.bin', tool)), `${tool} is not installed.`);
  const [, bench] = /^npm run bench -- ([a-z-]+)/.exec(command) ?? [];
  if (bench) assert(existsSync(join(ROOT, `bench/${bench}.bench.ts`)), `There is no benchmark ${bench}.`);
  checkPaths(command);
}

async function checkFlags(command: string, clone: Clone) {
  const { stdout } = await clone.run(`gannet help ${command.split(' ')[1]}`);
  for (const flag of command.match(/--[\w-]+/g) ?? []) assert.include(stdout, `${flag} `);
}
