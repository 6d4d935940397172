import { type Command, CommanderError } from 'commander';
import { describe, expect, it } from 'vitest';
import { createProgram } from './program.js';

const family = (command: Command): Command[] => [command, ...command.commands.flatMap(family)];
const pathOf = (command: Command): string =>
  command.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name();

function helpOf(command: Command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

/** The arguments of each `gannet` in a help text's examples, without settings, pipes and redirections. */
function callsIn(help: string) {
  const examples = /^Examples:\n((?: {2}.+\n)+)/m.exec(help)?.[1] ?? '';
  return [...examples.matchAll(/ gannet ([^|>\n]+)/g)].map(([, call = '']) =>
    [...call.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word),
  );
}

/** Parses a call with the real program, and names the command that would have run, if any. */
function commandRunBy(args: string[]) {
  const program = createProgram();
  const ran: string[] = [];
  for (const command of family(program)) {
    command.configureOutput({ writeOut: () => undefined, writeErr: () => undefined });
    if (command.commands.length === 0) command.action(() => void ran.push(pathOf(command)));
  }
  try {
    program.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError && error.exitCode === 0)) throw error;
  }
  return ran;
}

describe.each(family(createProgram()).map((command) => [pathOf(command), command] as const))(
  '%s --help',
  (path, command) => {
    it('has examples that parse, and one that runs this command', () => {
      const ran = callsIn(helpOf(command)).flatMap(commandRunBy);
      expect(ran).toContainEqual(expect.stringMatching(`^${path}( |$)`));
    });

    it('describes the command, each argument and each flag', () => {
      expect(command.description()).not.toBe('');
      const parts = [...command.registeredArguments, ...command.options];
      expect(parts.filter((part) => !part.description).map((part) => part.name())).toEqual([]);
    });

    it('lists at most twelve flags under one heading', () => {
      for (const section of helpOf(command).split('\n\n'))
        expect(section.match(/^ {2}-/gm)?.length ?? 0, section).toBeLessThanOrEqual(12);
    });
  },
);

it('refuses a call that is wrong, so that the examples are really checked', () => {
  expect(() => commandRunBy(['crawl', 'https://example.com', '--depth', 'deep'])).toThrow(/--depth/);
  expect(() => commandRunBy(['jobs', 'show', 'JOB', '--yaml'])).toThrow(/unknown option/);
});
