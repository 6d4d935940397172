// Holds the public API to the files in api/. `npm run snapshot:api` renews them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { createProgram } from '../../src/cli/program.js';
import * as client from '../../src/client/index.js';
import { ERROR_CODES, isRecord } from '../../src/core/index.js';
import * as library from '../../src/index.js';
import { TOOLS } from '../../src/mcp/tools.js';
import { gannetOptionsSchema } from '../../src/options.js';
import { convertOptionsSchema } from '../../src/scrape/schema.js';
import { serveApi } from '../support/server.js';
import { declarationsOf } from './declarations.js';

const RULES = `The public API has changed.
You may add: an export, a member, an optional option, a flag, a setting, a route, a field of an answer, a code or a tool.
You may not remove or rename one, require more, accept less, or change a type, a default or a meaning.
If the difference keeps to that, run "npm run snapshot:api" and commit the result with your change`;

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const WIDEST_LINE = 160;
const PROSE = new Set(['description', 'summary', 'title', 'markdownDescription']);

/** One fact a line, and no prose, which may change freely. */
function outlineOf(value: unknown) {
  function lines(node: object, indent: string): string[] {
    return Object.entries(node).flatMap(([key, member]) => {
      const label = `${indent}${Array.isArray(node) ? '-' : `${key}:`}`;
      const line = `${label} ${JSON.stringify(member)}`;
      const isShort = line.length <= WIDEST_LINE && !(isRecord(member) && key === 'properties');
      return isShort || typeof member !== 'object' ? [line] : [label, ...lines(member, `${indent} `)];
    });
  }
  const facts = JSON.stringify(value, (key, member) =>
    PROSE.has(key) && typeof member === 'string' ? undefined : member,
  );
  return `${lines(JSON.parse(facts), '').join('\n')}\n`;
}

function usageOf(command: Command, parents = ''): string[] {
  const name = parents + [command.name(), ...command.aliases()].join('|');
  const takes = command.registeredArguments.map(
    (one) =>
      ` ${one.required ? '<' : '['}${one.name()}${one.variadic ? '...' : ''}${one.required ? '>' : ']'}`,
  );
  const flags = command.options.map(({ flags, mandatory, argChoices, defaultValue }) =>
    [
      name,
      flags,
      mandatory && '(required)',
      argChoices?.join('|'),
      defaultValue !== undefined && `= ${JSON.stringify(defaultValue)}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  const children = command.commands.toSorted((a, b) => a.name().localeCompare(b.name(), 'en'));
  return [name + takes.join(''), ...flags.sort(), ...children.flatMap((child) => usageOf(child, `${name} `))];
}

function settings() {
  const names = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap(
      (file) =>
        readFileSync(join(ROOT, 'src', file), 'utf8').match(/(?<=')GANNET_\w+(?=')|(?<=etting\(')\w+/g) ?? [],
    );
  return [...new Set(names)].sort();
}

const listOf = (lines: string[]) => `${lines.join('\n')}\n`;
const fileAt = (path: string) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
const jsonSchemaOf = (schema: z.ZodType) => z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });

const PARTS: Record<string, () => string | Promise<string>> = {
  library: () => declarationsOf(join(ROOT, 'dist/index'), Object.keys(library)),
  client: () => declarationsOf(join(ROOT, 'dist/client/index'), Object.keys(client)),
  options: () =>
    outlineOf({ Gannet: jsonSchemaOf(gannetOptionsSchema), convert: jsonSchemaOf(convertOptionsSchema) }),
  package: () => {
    const { name, engines, bin, exports } = fileAt('package.json');
    return outlineOf({ name, engines, bin, exports });
  },
  cli: () => listOf(usageOf(createProgram())),
  settings: () => listOf(settings()),
  'error-codes': () =>
    listOf(
      ERROR_CODES.map(
        (code) => `${code}${new library.GannetError(code, '').retryable ? ' (retryable)' : ''}`,
      ).sort(),
    ),
  openapi: async () => {
    const { paths, components } = (await (await serveApi({ worker: false })).stranger.get('/openapi.json'))
      .body;
    return outlineOf({
      ...Object.fromEntries(Object.entries(paths).sort(([a], [b]) => (a < b ? -1 : 1))),
      components,
    });
  },
  mcp: () =>
    outlineOf(
      Object.fromEntries(TOOLS.map(({ listing: { name, ...rest }, scopes }) => [name, { ...rest, scopes }])),
    ),
  'file-schemas': () =>
    outlineOf(
      Object.fromEntries(readdirSync(join(ROOT, 'schemas')).map((name) => [name, fileAt(`schemas/${name}`)])),
    ),
};

test.each(Object.keys(PARTS))('the public API is as it was released: %s', async (part) => {
  await expect(await PARTS[part](), RULES).toMatchFileSnapshot(`api/${part}.txt`);
});
