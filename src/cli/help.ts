import type { Command } from 'commander';

/** Ends a command's help with these calls, and each of its subcommands' with those that call it. */
export function withExamples(command: Command, calls: string[]): Command {
  for (const child of command.commands) {
    const path = `gannet ${command.name()} ${child.name()} `;
    withExamples(
      child,
      calls.filter((call) => `${call} `.includes(path)),
    );
  }
  return command.addHelpText('after', ['\nExamples:', ...calls].join('\n  '));
}
