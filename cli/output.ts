/** Results go to standard output or a file, and messages to standard error. */
import { rmSync } from 'node:fs';
import { open, realpath, rename, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { cannot } from '../runtime/node/system-errors.js';
import { endingSignals } from './interruption.js';

type Part = string | Uint8Array;
type Parts = AsyncIterable<Part> | Iterable<Part>;

/** Whatever reads our output has stopped, as `head` does. That ends the command, and is no failure. */
export class OutputClosed extends Error {}

export function say(message: string): void {
  // On a terminal a progress bar may be on this line.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message}\n`);
}

export function warn(message: string): void {
  say(`Warning: ${message}`);
}

/** Resolves once standard output has taken it. */
export function print(part: Part): Promise<void> {
  // A failure also reaches the callback.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => undefined);
  return new Promise((resolve, reject) => {
    process.stdout.write(part, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve();
      else reject(error.code === 'EPIPE' ? new OutputClosed() : cannot('storage', 'write standard output', error));
    });
  });
}

export function isStandardOutput(path = '-'): boolean {
  return path === '-' || path === '/dev/stdout';
}

/** A file is written under another name and then renamed, so a failure leaves whatever was there before. */
export async function writeOutput(parts: Parts, path = '-'): Promise<void> {
  if (isStandardOutput(path)) {
    for await (const part of parts) await print(part);
    return;
  }
  const attempt = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => Promise.reject(cannot('storage', `write ${path}`, error)));
  const fill = async (file: FileHandle, sync: boolean): Promise<void> => {
    try {
      // Each part is written while the next is made.
      let writing = Promise.resolve();
      for await (const part of parts) {
        await writing;
        writing = attempt(file.writeFile(part));
        writing.catch(() => undefined);
      }
      await writing;
      if (sync) await attempt(file.sync());
    } finally {
      await attempt(file.close());
    }
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return fill(await attempt(open(path, 'w')), false);

  const target = existing ? await attempt(realpath(path)) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  await removingAfter(draft, async () => {
    await fill(await attempt(open(draft, 'w', existing?.mode)), true);
    await attempt(rename(draft, target));
  });
}

/** Removes `path` when `work` ends, or when the process is told to. */
async function removingAfter(path: string, work: () => Promise<void>): Promise<void> {
  const finish = (signal?: NodeJS.Signals): void => {
    for (const each of endingSignals) process.off(each, finish);
    try {
      rmSync(path, { force: true });
    } catch {
      // It could not be made either, and that has been reported.
    }
    if (signal) process.kill(process.pid, signal);
  };
  for (const signal of endingSignals) process.on(signal, finish);
  try {
    await work();
  } finally {
    finish();
  }
}

/** PDF and XLSX would only garble a terminal. */
export function refuseBinaryOnTerminal(format: string, path: string | undefined): void {
  if (path === undefined && process.stdout.isTTY && (format === 'pdf' || format === 'xlsx')) {
    throw new CarrelError('input', `Name a file for the ${format.toUpperCase()} with -o, such as -o out.${format}`);
  }
}
