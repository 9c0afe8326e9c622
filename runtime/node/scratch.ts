/** Scratch files that lose their names as soon as they are open, so that not even a kill leaves one behind. */
import { closeSync, openSync, readSync, rmSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CarrelError } from '../errors.js';
import type { Scratch, ScratchFile } from '../sorting/scratch.js';
import { systemCause } from './system-errors.js';

/** The folder is the system's temporary one by default. Nothing is opened until a sort outgrows its memory. */
export function nodeScratch(folder?: string): Scratch {
  const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
  const alternative = folder ? 'another folder' : `another with ${variable}`;
  return { create: () => new NamelessFile(folder ?? tmpdir(), alternative) };
}

class NamelessFile implements ScratchFile {
  private descriptor: number | undefined;
  /** Set only where the file system will not unlink an open file. */
  private readonly path: string | undefined;
  private size = 0;

  constructor(
    private readonly folder: string,
    private readonly alternative: string,
  ) {
    const path = join(folder, `carrel-sort-${crypto.randomUUID()}`);
    this.descriptor = this.attempt(() => openSync(path, 'wx+', 0o600));
    try {
      unlinkSync(path);
    } catch {
      this.path = path;
    }
  }

  append(block: Uint8Array): number {
    const position = this.size;
    for (let done = 0; done < block.length;) {
      done += this.attempt(() => writeSync(this.descriptor!, block, done, block.length - done, position + done));
    }
    this.size += block.length;
    return position;
  }

  read(position: number, into: Uint8Array): void {
    for (let done = 0; done < into.length;) {
      const read = this.attempt(() => readSync(this.descriptor!, into, done, into.length - done, position + done));
      if (read === 0) throw this.failure('the file was cut short');
      done += read;
    }
  }

  close(): void {
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.path) rmSync(this.path, { force: true });
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.failure(systemCause(error), error);
    }
  }

  private failure(reason: string, cause?: unknown): CarrelError {
    const message = `Cannot keep the sort's temporary file in ${this.folder}: ${reason}. Put that right, or choose ${this.alternative}.`;
    return new CarrelError('storage', message, { cause });
  }
}
