/** The operating system's refusals, in plain words. */
import { getSystemErrorMap } from 'node:util';
import { CarrelError, type ErrorCode } from '../errors.js';

export const openElsewhere = 'another program has it open. Close it there, and try again';

const plainer: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'the file would be larger than this system allows',
  EACCES: 'you do not have permission',
  EPERM: 'you do not have permission',
  EROFS: 'the disk is read-only',
  ...(process.platform === 'win32' && { EBUSY: openElsewhere }),
};

/** Why the operating system refused, without the name of the call. */
export function systemCause(error: unknown): string {
  const { code = '', errno = 0, message } = error as NodeJS.ErrnoException;
  return plainer[code] ?? getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** `action` is such as "read books.csv". */
export function cannot(code: ErrorCode, action: string, cause: unknown, reason = systemCause(cause)): CarrelError {
  return new CarrelError(code, `Cannot ${action}: ${reason}`, { cause });
}
