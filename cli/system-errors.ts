import { getSystemErrorMap } from 'node:util';

const plainer: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** Why the operating system refused, without the name of the call. */
export function systemCause(error: unknown): string {
  const { code = '', errno = 0, message } = error as NodeJS.ErrnoException;
  return plainer[code] ?? getSystemErrorMap().get(errno)?.[1] ?? message;
}
