/** Renaming and removing files, and making that last through a power cut, on every system. */
import { closeSync, fsync as fsyncWithCallback, openSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';

const fsync = promisify(fsyncWithCallback);

/** How long a virus scanner, a search indexer or a reader is given to close a file. */
const patienceMs = 5000;
const longestPauseMs = 200;

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** Windows will not replace a file, or move a folder, that another program has open. These are its words for that. */
export function isOpenElsewhere(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(codeOf(error));
}

/** Tries `work` again for a few seconds, while it fails because another program has a file open. */
export async function patiently<Result>(work: () => Result): Promise<Result> {
  for (let waitedMs = 0, pauseMs = 5; ; pauseMs = Math.min(2 * pauseMs, longestPauseMs)) {
    try {
      return work();
    } catch (error) {
      if (!isOpenElsewhere(error) || waitedMs >= patienceMs) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
    waitedMs += pauseMs;
  }
}

/** Atomically replaces `to`. The new name is durable once its folder has been synced. */
export async function rename(from: string, to: string): Promise<void> {
  await patiently(() => renameSync(from, to));
  if (process.platform === 'win32') await flushOnWindows(to);
}

export async function renameDurably(from: string, to: string): Promise<void> {
  await rename(from, to);
  await syncFolder(dirname(to));
}

/** Makes the names in a folder durable. On macOS, Node's fsync also flushes the drive's own cache. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return flushOnWindows(path);
  // Some network and removable file systems have no such operation.
  return syncUnless(['EINVAL', 'ENOTSUP'], openSync(path, 'r'));
}

/**
 * Node does not ask Windows to write a rename through to the disk. Flushing the renamed file, or its folder, does so.
 * That takes a handle for writing, which a read-only file, a drive's root and some file systems do not give. So both
 * the file and the folder are tried, and only a failure of the disk itself is an error.
 */
async function flushOnWindows(path: string): Promise<void> {
  const notOffered = ['EPERM', 'EACCES', 'EBUSY', 'EISDIR', 'EINVAL', 'ENOTSUP', 'EBADF'];
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r+');
  } catch (error) {
    if (notOffered.includes(codeOf(error))) return;
    throw error;
  }
  await syncUnless(notOffered, descriptor);
}

async function syncUnless(excuses: readonly string[], descriptor: number): Promise<void> {
  try {
    await fsync(descriptor);
  } catch (error) {
    if (!excuses.includes(codeOf(error))) throw error;
  } finally {
    closeSync(descriptor);
  }
}
