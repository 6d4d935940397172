import Sqlite from 'better-sqlite3';
import { GannetError, messageOf, systemCodeOf } from '../../core/index.js';

const REBUILD = '"npm rebuild better-sqlite3" where Gannet is installed (with -g for a global install)';

/** An install succeeds without SQLite's binary if its script is not run, and a new Node cannot load an old one. */
export function checkSqliteBinary(): void {
  try {
    new Sqlite(':memory:').close();
  } catch (error) {
    const message =
      systemCodeOf(error) === 'ERR_DLOPEN_FAILED'
        ? `SQLite's binary was built for another Node or system than this one (Node ${process.versions.node}, ${process.platform} ${process.arch}). Run ${REBUILD}.`
        : `SQLite's binary is missing, as the install script of better-sqlite3 has not run. Allow that script (with npm 11 or newer: "npm approve-scripts better-sqlite3"), then run ${REBUILD}.`;
    throw new GannetError('storage_failed', message, {
      retryable: false,
      cause: error,
      details: { cause: messageOf(error) },
    });
  }
}
