import { GannetError, messageOf, systemCodeOf } from '../../core/index.js';

const REMEDIES: [code: RegExp, remedy: string][] = [
  [
    /^(SQLITE_FULL|SQLITE_IOERR|ENOSPC|EDQUOT|EFBIG)/,
    'the disk is full, or refuses to write. Free some space ("gannet jobs prune" removes old jobs). All that was saved is kept.',
  ],
  [
    /^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM|EROFS|EEXIST|ENOTDIR|ENOENT)/,
    'the data folder cannot be written to. Name one that can, with --data or GANNET_DATA_DIR.',
  ],
  [
    /^(SQLITE_CORRUPT|SQLITE_NOTADB)/,
    'the file is damaged, or is not a database. Restore it from a backup, or move it away to start afresh.',
  ],
  [/^SQLITE_BUSY/, 'another process has kept it locked for too long. Stop that process and try again.'],
];

/** Explains a fault of the disk or of the data folder. Any other error comes back as it is. */
export function diskError(error: unknown, path: string): unknown {
  const code = systemCodeOf(error) ?? '';
  const remedy = REMEDIES.find(([pattern]) => pattern.test(code))?.[1];
  if (!remedy) return error;
  return new GannetError('storage_failed', `Cannot use ${path}: ${remedy}`, {
    cause: error,
    details: { cause: messageOf(error) },
  });
}
