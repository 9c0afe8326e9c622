/** A store's folder as its one writer sees it: new files, the swap of the manifest, and clearing up. */
import { CarrelError } from '../../errors.js';
import type { Disk, WritableFile } from '../disk.js';
import type { Custody } from './custody.js';
import {
  encodeManifest,
  fileNumber,
  filesOf,
  headOfManifest,
  type Manifest,
  manifestName,
  nextManifestName,
  runName,
} from './manifest.js';

export interface NewFile {
  readonly number: number;
  readonly name: string;
  readonly file: WritableFile;
}

/** More than a file system keeps to spare at the end of a file, and more than an everyday commit needs. */
const trialBytes = 64 * 1024;

export class Folder {
  /** Set while a failed swap leaves it unknown which manifest a crash would leave behind. */
  isInDoubt = false;
  private lastNumber: number;
  /** Files that no manifest lists yet, and that must not be swept away. */
  private readonly unfinished = new Set<string>();

  /** `manifest` is the one on the disk, and is durable. */
  constructor(
    private readonly disk: Disk,
    readonly custody: Custody,
    public manifest: Manifest | undefined,
    private manifestHead: Uint8Array | undefined,
  ) {
    this.lastNumber = disk.list().reduce((last, name) => Math.max(last, fileNumber(name) ?? 0), 0);
  }

  /** Throws unless the lock, the manifest and its runs are still those that this writer knows. */
  confirm(): void {
    const { custody, manifest, manifestHead } = this;
    custody.confirmLock();
    if (manifestHead && !this.isInDoubt) custody.confirmStart(manifestName, manifestHead);
    for (const run of manifest?.runs ?? []) custody.confirmSize(runName(run.number), run.blocks * run.blockBytes);
  }

  /** Throws if the disk is full or has become read-only. It must not overlap a swap, whose file name it borrows. */
  async tryWriting(): Promise<void> {
    const file = await this.disk.create(nextManifestName);
    try {
      await file.append(new Uint8Array(trialBytes));
    } finally {
      file.close();
      await this.disk.remove(nextManifestName);
    }
  }

  async create(nameOf: (number: number) => string): Promise<NewFile> {
    // A manifest comes before any other file, so that files without one always mean damage.
    if (!this.manifest) await this.swap({ runs: [] });
    this.custody.confirmLock();
    const number = ++this.lastNumber;
    const name = nameOf(number);
    this.unfinished.add(name);
    try {
      return { number, name, file: await this.disk.create(name) };
    } catch (error) {
      this.unfinished.delete(name);
      throw error;
    }
  }

  /** Closes a file from `create`. Unless the manifest lists it by now, the next sweep removes it. */
  finish({ name, file }: NewFile): void {
    file.close();
    this.unfinished.delete(name);
  }

  /** Durably replaces the manifest. The files that it lists must have been synced. */
  async swap(manifest: Manifest): Promise<void> {
    this.custody.confirmLock();
    const bytes = encodeManifest(manifest);
    const file = await this.disk.create(nextManifestName);
    try {
      await file.append(bytes);
      await file.sync();
    } finally {
      file.close();
    }
    // The names of new files must be durable before a manifest that lists them can be.
    if (filesOf(manifest).some((name) => this.unfinished.has(name))) await this.disk.sync();
    this.confirm();
    try {
      await this.disk.rename(nextManifestName, manifestName);
      await this.disk.sync();
      this.custody.confirmLock();
    } catch (error) {
      this.isInDoubt = true;
      throw error;
    }
    this.manifest = manifest;
    this.manifestHead = headOfManifest(bytes);
    this.isInDoubt = false;
  }

  /** Removes the runs and logs that nothing needs. Those that will not go are tried again next time. */
  async sweep(): Promise<void> {
    if (!this.manifest || this.isInDoubt) return;
    const needed = new Set([...filesOf(this.manifest), ...this.unfinished]);
    try {
      for (const name of this.disk.list()) {
        if (fileNumber(name) === undefined || needed.has(name)) continue;
        this.custody.confirmLock();
        await this.disk.remove(name);
      }
    } catch (error) {
      if (!(error instanceof CarrelError)) throw error;
    }
  }
}
