import { CarrelError } from '../errors.js';
import type { Disk, Lock, ReadableFile, WritableFile } from './disk.js';

interface MemoryFile {
  /** Longer than `size`, so that appending costs no more than the bytes appended. */
  bytes: Uint8Array;
  size: number;
}

/** What a disk shares with the folders inside it. Files are kept by path; a folder exists while it holds any. */
class Volume {
  readonly files = new Map<string, MemoryFile>();
  readonly locks = new Set<string>();
  readonly listeners = new Set<() => void>();

  changed(): void {
    for (const listener of this.listeners) listener();
  }

  /** The file at `path`, or all those in the folder there. */
  under(path: string): [string, MemoryFile][] {
    return [...this.files].filter(([other]) => other === path || other.startsWith(`${path}/`));
  }
}

/** A disk in memory. To keep it, as a browser page does, save `contents()` some time after each change. */
export class MemoryDisk implements Disk {
  private volume = new Volume();
  private prefix = '';

  constructor(contents: Iterable<readonly [string, Uint8Array]> = []) {
    this.setContents(contents);
  }

  get place(): string {
    return `memory/${this.prefix}`.slice(0, -1);
  }

  /** A copy of every file, by path. Whenever it is taken, a store opens from it with every answered commit. */
  contents(): Map<string, Uint8Array> {
    return new Map(this.files().map(([path, file]) => [path, file.bytes.slice(0, file.size)]));
  }

  /** Replaces every file. Close any store on this disk first. */
  setContents(contents: Iterable<readonly [string, Uint8Array]>): void {
    for (const [path] of this.files()) this.volume.files.delete(this.prefix + path);
    for (const [path, bytes] of contents) {
      this.volume.files.set(this.prefix + path, { bytes: new Uint8Array(bytes), size: bytes.length });
    }
    this.volume.changed();
  }

  /** Calls `listener` after each change to any file. Gives the way to stop. */
  onChange(listener: () => void): () => void {
    this.volume.listeners.add(listener);
    return () => void this.volume.listeners.delete(listener);
  }

  list(): string[] {
    return [...new Set(this.files().map(([path]) => path.split('/')[0]))];
  }

  open(name: string): ReadableFile | undefined {
    const file = this.volume.files.get(this.prefix + name);
    if (!file) return undefined;
    return {
      size: () => file.size,
      read: (position, length) => file.bytes.subarray(position, Math.min(position + length, file.size)),
      close: () => undefined,
    };
  }

  sizeOf(name: string): number | undefined {
    return this.volume.files.get(this.prefix + name)?.size;
  }

  folder(name: string): MemoryDisk {
    const folder = new MemoryDisk();
    folder.volume = this.volume;
    folder.prefix = `${this.prefix}${name}/`;
    return folder;
  }

  async make(): Promise<void> {}

  async create(name: string): Promise<WritableFile> {
    this.volume.files.set(this.prefix + name, { bytes: new Uint8Array(0), size: 0 });
    this.volume.changed();
    return this.extend(name);
  }

  async extend(name: string): Promise<WritableFile> {
    const file = this.volume.files.get(this.prefix + name);
    if (!file) throw this.missing(name);
    return {
      append: async (bytes) => {
        const size = file.size + bytes.length;
        if (size > file.bytes.length) {
          const grown = new Uint8Array(Math.max(size, 2 * file.size));
          grown.set(file.bytes);
          file.bytes = grown;
        }
        file.bytes.set(bytes, file.size);
        file.size = size;
        this.volume.changed();
      },
      sync: async () => undefined,
      close: () => undefined,
    };
  }

  async truncate(name: string, sizeBytes: number): Promise<void> {
    const file = this.volume.files.get(this.prefix + name);
    if (!file) throw this.missing(name);
    file.size = sizeBytes;
    this.volume.changed();
  }

  async rename(from: string, to: string): Promise<void> {
    const moved = this.volume.under(this.prefix + from);
    if (moved.length === 0) throw this.missing(from);
    for (const [path, file] of moved) {
      this.volume.files.delete(path);
      this.volume.files.set(this.prefix + to + path.slice(this.prefix.length + from.length), file);
    }
    this.volume.changed();
  }

  async remove(name: string): Promise<void> {
    for (const [path] of this.volume.under(this.prefix + name)) this.volume.files.delete(path);
    this.volume.changed();
  }

  async sync(): Promise<void> {}

  async lock(): Promise<Lock> {
    const { locks } = this.volume;
    if (locks.has(this.prefix)) throw new CarrelError('locked', `${this.place} is already open for writing`);
    locks.add(this.prefix);
    return { isHeld: () => true, release: () => void locks.delete(this.prefix) };
  }

  private files(): [string, MemoryFile][] {
    return [...this.volume.files]
      .filter(([path]) => path.startsWith(this.prefix))
      .map(([path, file]) => [path.slice(this.prefix.length), file]);
  }

  private missing(name: string): CarrelError {
    return new CarrelError('storage', `${this.place}/${name} does not exist`);
  }
}
