/** The block engine's disk, on real files. */
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { getSystemErrorMap, promisify } from 'node:util';
import { assert, CarrelError } from '../errors.js';
import { type Disk, type Lock, lockName, type ReadableFile, type WritableFile } from '../storage/disk.js';
import { holdLock } from './lock.js';
import { isOpenElsewhere, patiently, rename, syncFolder } from './renaming.js';

const fdatasync = promisify(fs.fdatasync);

export function nodeDisk(folder: string): Disk {
  return new NodeDisk(resolve(folder), folder);
}

class NodeDisk implements Disk {
  /** `path` is absolute, so that the store stays where it is if the process changes its working folder. */
  constructor(
    private readonly path: string,
    readonly place: string,
  ) {}

  list(): string[] {
    return attempt('read the folder', this.place, () => unlessMissing(() => fs.readdirSync(this.path)) ?? []);
  }

  open(name: string): ReadableFile | undefined {
    const { path, place } = this.folder(name);
    const descriptor = attempt('open', place, () => unlessMissing(() => openToRead(path)));
    return descriptor === undefined ? undefined : new NodeFile(descriptor, place);
  }

  sizeOf(name: string): number | undefined {
    const { path, place } = this.folder(name);
    return attempt('read', place, () => fs.statSync(path, { throwIfNoEntry: false })?.size);
  }

  folder(name: string): NodeDisk {
    return new NodeDisk(join(this.path, name), join(this.place, name));
  }

  make(): Promise<void> {
    return attemptAsync('make the folder', this.place, async () => {
      const missing: string[] = [];
      for (let path = this.path; !fs.existsSync(path) && path !== dirname(path); path = dirname(path))
        missing.push(path);
      // Windows refuses to make the root of a drive, even where it is there.
      if (missing.length > 0 || !fs.statSync(this.path).isDirectory()) fs.mkdirSync(this.path, { recursive: true });
      for (const made of missing) await syncFolder(dirname(made));
      if (missing.length > 0) return;
      // Whoever made it may have died before syncing. A parent that we may not read is not of our making.
      await syncFolder(dirname(this.path)).catch((error: unknown) => {
        if (codeOf(error) !== 'EACCES' && codeOf(error) !== 'EPERM') throw error;
      });
    });
  }

  async create(name: string): Promise<WritableFile> {
    const { path, place } = this.folder(name);
    const replace = (): WritableFile => {
      unlessMissing(() => fs.unlinkSync(path));
      return new NodeFile(fs.openSync(path, 'ax'), place);
    };
    return attemptAsync('create', place, () => patiently(replace));
  }

  async extend(name: string): Promise<WritableFile> {
    const { path, place } = this.folder(name);
    const flags = fs.constants.O_WRONLY | fs.constants.O_APPEND;
    return attemptAsync('write to', place, () => patiently(() => new NodeFile(fs.openSync(path, flags), place)));
  }

  truncate(name: string, sizeBytes: number): Promise<void> {
    const { path, place } = this.folder(name);
    return attemptAsync('write to', place, async () => {
      const descriptor = fs.openSync(path, 'r+');
      try {
        fs.ftruncateSync(descriptor, sizeBytes);
        await fdatasync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    });
  }

  rename(from: string, to: string): Promise<void> {
    const source = this.folder(from);
    const target = this.folder(to);
    return attemptAsync('rename', `${source.place} to ${to}`, () => rename(source.path, target.path));
  }

  remove(name: string): Promise<void> {
    const { path, place } = this.folder(name);
    const maxRetries = process.platform === 'win32' ? 3 : 0;
    return attemptAsync('remove', place, () => fs.promises.rm(path, { recursive: true, force: true, maxRetries }));
  }

  sync(): Promise<void> {
    return attemptAsync('sync the folder', this.place, () => syncFolder(this.path));
  }

  async lock(): Promise<Lock> {
    const lock = await attemptAsync('lock', this.place, () => holdLock(join(this.path, lockName), this.place));
    return { isHeld: () => attempt('check the lock of', this.place, lock.isHeld), release: lock.release };
  }
}

class NodeFile implements ReadableFile, WritableFile {
  private isClosed = false;

  constructor(
    private readonly openDescriptor: number,
    private readonly place: string,
  ) {}

  size(): number {
    return attempt('read', this.place, () => fs.fstatSync(this.descriptor).size);
  }

  read(position: number, length: number): Uint8Array {
    return attempt('read', this.place, () => {
      const bytes = Buffer.allocUnsafe(length);
      for (let done = 0; done < length;) {
        const more = fs.readSync(this.descriptor, bytes, done, length - done, position + done);
        if (more === 0) return bytes.subarray(0, done);
        done += more;
      }
      return bytes;
    });
  }

  async append(bytes: Uint8Array): Promise<void> {
    // Copying to the system's cache is quicker than handing the job to another thread.
    attempt('write to', this.place, () => {
      for (let done = 0; done < bytes.length;) done += fs.writeSync(this.descriptor, bytes, done);
    });
    // Lets requests be answered between the tracks of a long reorganization.
    await new Promise(setImmediate);
  }

  sync(): Promise<void> {
    return attemptAsync('sync', this.place, () => fdatasync(this.descriptor));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    try {
      fs.closeSync(this.openDescriptor);
    } catch {
      // The descriptor is freed all the same, and nothing counts as written unless `sync` has said so.
    }
  }

  /** The system gives a closed descriptor's number to the next file opened. */
  private get descriptor(): number {
    assert(!this.isClosed, `${this.place} to be open`);
    return this.openDescriptor;
  }
}

/** Windows refuses to open a file in the moment that it is replaced. Reading is synchronous, so this wait is short. */
function openToRead(path: string): number {
  for (let triesLeft = 20; ; triesLeft--) {
    try {
      return fs.openSync(path, 'r');
    } catch (error) {
      if (!isOpenElsewhere(error) || triesLeft === 0) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}

function unlessMissing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function attempt<Result>(action: string, place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explained(error, action, place);
  }
}

async function attemptAsync<Result>(action: string, place: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw explained(error, action, place);
  }
}

/** Turns the system's refusal into a message for the user. Any other error passes through. */
function explained(error: unknown, action: string, place: string): unknown {
  const code = codeOf(error);
  if (error instanceof CarrelError || code === undefined) return error;
  const { errno, message } = error as NodeJS.ErrnoException;
  const cause = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message.split('\n')[0];
  const advice = isOpenElsewhere(error) ? '. If another program has it open, close it there and try again' : '';
  return new CarrelError('storage', `Cannot ${action} ${place}: ${cause} (${code})${advice}`, { cause: error });
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
