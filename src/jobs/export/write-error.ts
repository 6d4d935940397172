import { GannetError, messageOf, systemCodeOf } from '../../core/index.js';

const IN_THE_WAY = 'a file is in the way of its folder. Choose another path.';
const NOT_ALLOWED = 'permission was denied. Choose another place.';
const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space, or choose another disk.',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk.',
  EFBIG: 'the file is too large for this disk. Choose another disk.',
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EROFS: 'the disk is read-only. Choose another place.',
  EBUSY: 'another program has it open. Close it there.',
  EISDIR: 'it is a folder. Name a file.',
  ENOTDIR: IN_THE_WAY,
  EEXIST: IN_THE_WAY,
  ENAMETOOLONG: 'its name is too long. Shorten it.',
};

/** Runs `work`, which writes to `path`, and words its failure for the user. */
export async function writing<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const cause = CAUSES[systemCodeOf(error) ?? ''] ?? messageOf(error);
    throw new GannetError('storage_failed', `Cannot write ${path}: ${cause}`, { cause: error });
  }
}
