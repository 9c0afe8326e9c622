/** Results go to standard output or a file, and messages to standard error. */
import { rmSync } from 'node:fs';
import { open, realpath, stat, type FileHandle } from 'node:fs/promises';
import { devNull } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { isOpenElsewhere, renameDurably } from '../runtime/node/renaming.js';
import { cannot, openElsewhere } from '../runtime/node/system-errors.js';
import { faultOnWindows } from './file-names.js';
import { endAsSignalled, endingSignals } from './interruption.js';
import type { TextOrBytes } from '../runtime/values/bytes.js';

type Parts = AsyncIterable<TextOrBytes> | Iterable<TextOrBytes>;

/** Whatever reads our output has stopped, as `head` does. That ends the command, and is no failure. */
export class OutputClosed extends Error {}

export function say(message: string): void {
  // On a terminal a progress bar may be on this line.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message}\n`);
}

export function warn(message: string): void {
  say(`Warning: ${message}`);
}

/** Node throws a stream's failure unless something listens. `print` hears of its own, and a message has nobody to tell. */
export function ignoreStreamErrors(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
}

/** Linux says EPIPE when the reader has gone. Windows may say EOF, and a socket one of the others. */
const readerGoneCodes = ['EPIPE', 'EOF', 'ECONNRESET', 'ENOTCONN', 'ERR_STREAM_DESTROYED'];

function writingFailure(name: string, error: unknown): Error {
  const { code = '' } = error as NodeJS.ErrnoException;
  return readerGoneCodes.includes(code) ? new OutputClosed() : cannot('storage', `write ${name}`, error);
}

/** Resolves once standard output has taken it. */
export function print(part: TextOrBytes): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(part, (error) => (error ? reject(writingFailure('standard output', error)) : resolve()));
  });
}

/** Prints news of work that must go on even if nothing is reading. */
export async function announce(text: string): Promise<void> {
  try {
    await print(text);
  } catch (error) {
    if (!(error instanceof OutputClosed)) throw error;
  }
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
    work.catch((error: unknown) => Promise.reject(writingFailure(path, error)));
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
  if (process.platform === 'win32') {
    if (/^nul$/i.test(path)) return fill(await attempt(open(devNull, 'w')), false);
    refuseNameUnfitForWindows(path);
  }
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) return fill(await attempt(open(path, 'w')), false);

  const target = existing ? await attempt(realpath(path)) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  await removingAfter(draft, async () => {
    await fill(await attempt(open(draft, 'w', existing?.mode)), true);
    await renameDurably(draft, target).catch((error: unknown) => {
      if (!existing || !isOpenElsewhere(error)) throw cannot('storage', `write ${path}`, error);
      // Windows gives one error for both.
      const isReadOnly = (existing.mode & 0o200) === 0;
      throw cannot('storage', `write ${path}`, error, isReadOnly ? 'it is read-only' : openElsewhere);
    });
  });
}

function refuseNameUnfitForWindows(path: string): void {
  const fault = faultOnWindows(path);
  if (fault) throw new CarrelError('input', `Cannot write ${path}: ${fault}. Choose another name`);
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
    if (signal) endAsSignalled(signal);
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
