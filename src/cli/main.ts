#!/usr/bin/env node
import { CommanderError } from 'commander';
import { GannetError, systemCodeOf } from '../core/index.js';
import { EXIT, reportError } from './output/terminal.js';
import { createProgram } from './program.js';

// A reader such as `head` may close the pipe once it has seen enough.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) !== 'EPIPE') reportError(GannetError.from(error));
  process.exit(systemCodeOf(error) === 'EPIPE' ? EXIT.ok : EXIT.failed);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.wrongCall;
  else reportError(GannetError.from(error));
}
