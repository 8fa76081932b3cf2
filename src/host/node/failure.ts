import { printable } from '../../base/text.js';

const NO_PERMISSION = 'permission is denied. Change the permissions, or use another path.';
const FILE_IN_PATH = 'a part of the path is a file, not a folder. Use another path.';

const REASONS: Record<string, string> = {
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EEXIST: FILE_IN_PATH,
  ENOTDIR: FILE_IN_PATH,
  EISDIR: 'it is a folder. Name a file.',
  ELOOP: 'its symbolic links form a loop. Use another path.',
  ENAMETOOLONG: 'the name is too long. Use a shorter one.',
  ENOENT: 'the path does not exist. Use another path.',
  ENOSPC: 'the disk is full. Free some space.',
  EROFS: 'the disk is read-only. Use another path.',
};

/** Why a file operation failed, and the fix. */
export function failureReason(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? `${printable(message)}.`;
}
