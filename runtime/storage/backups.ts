/**
 * Backups of any store. A backup folder holds up to three generations, `generation-1`, `generation-2` and so on, and
 * each is a block store of its own.
 */
import { CarrelError } from '../errors.js';
import { type BlockStore, openBlockStore } from './blocks/block-store.js';
import { holdsStore, isStoreFile, restoringName, setAsidePrefix, tablesIn } from './blocks/contents.js';
import { manifestName } from './blocks/manifest.js';
import { Fingerprint } from './fingerprint.js';
import { everything } from './blocks/snapshot.js';
import { type Disk, locking, namesIn, placeOf } from './disk.js';
import type { Purpose, Snapshot, Store } from './store.js';

const generationsKept = 3;
const generationPrefix = 'generation-';
/** A generation has these names while it is written and while it is removed, so a numbered one is always whole. */
const incomingName = `${generationPrefix}incoming`;
const outgoingName = `${generationPrefix}outgoing`;
const blockBytes = 4096;

export interface Copied {
  /** The generation that was written or read. */
  readonly generation: string;
  /** Records and index entries. */
  readonly entries: number;
}

export interface RestoredOver extends Copied {
  /** The folder that now holds the files which were there before, if there were any. */
  readonly setAside: string | undefined;
}

/**
 * Sees the tables that a backup was written with, before anything is replaced, and throws to refuse it. It may give
 * others, of the same layout, to be recorded in their place.
 */
export type TablesCheck = (storedTables: string, generation: string) => string | void;

export interface BackupOptions {
  /** Recorded in place of the store's own. */
  readonly tables?: string;
  /** No older generation is removed. */
  readonly keepsAll?: boolean;
  /** Tells this store's generations from another's by their tables. Another's are never removed. */
  readonly isOwn?: (storedTables: string) => boolean;
  /** Called, before anything is written, where the newest generation is another store's. Throws to refuse. */
  readonly onOtherStore?: (storedTables: string) => void;
}

/** Adds a generation. The oldest is removed only once the new one has been read back and found the same. */
export async function backupToDisk(store: Store, to: Disk, options: BackupOptions = {}): Promise<Copied> {
  const stranger = namesIn(to).find((name) => !isOfBackups(name));
  if (stranger !== undefined) {
    throw new CarrelError('input', `Backups need a folder of their own, and ${to.place} holds ${stranger}`);
  }
  if (store.storedTables === undefined) throw new CarrelError('input', 'Nothing has been stored yet to back up');
  await to.make();
  return locking(to, async () => {
    const older = ownGenerations(to, options);
    await to.remove(outgoingName);
    const entries = await copyToFolder(store, to, incomingName, options.tables);
    const name = nextName(to, generationPrefix);
    await to.rename(incomingName, name);
    await to.sync();
    for (const oldest of options.keepsAll ? [] : older.slice(generationsKept - 1)) {
      await to.rename(oldest, outgoingName);
      await to.sync();
      await to.remove(outgoingName);
    }
    return { generation: placeOf(to, name), entries };
  });
}

/** Newest first. One whose manifest is damaged is of no use to any store, and is rotated like this one's. */
function ownGenerations(disk: Disk, { isOwn, onOtherStore }: BackupOptions): string[] {
  const names = numberedNames(disk, generationPrefix);
  if (!isOwn) return names;
  const generations = names.map((name) => ({ name, tables: tablesIn(disk.folder(name)) }));
  const newestTables = generations.find(({ tables }) => tables !== undefined)?.tables;
  if (newestTables !== undefined && !isOwn(newestTables)) onOtherStore?.(newestTables);
  return generations.filter(({ tables }) => tables === undefined || isOwn(tables)).map(({ name }) => name);
}

/** Atomically replaces the records and tables of `into`. `from` is a generation, or a backup folder for its newest. */
export function restoreFromDisk(
  from: Disk,
  into: Store,
  check?: TablesCheck,
  onceChecked?: () => Promise<void>,
): Promise<Copied> {
  return usingBackup(from, check, async (backup, generation, tables) => {
    await onceChecked?.();
    const { entries } = await copy(backup, into, tables);
    return { generation, entries };
  });
}

/**
 * Restores a block store without opening it, and so however damaged it is. Its files are moved to a folder inside it.
 * If this is interrupted the store is as it was, or restored, or refuses to open until it is restored again.
 */
export function restoreOverDisk(from: Disk, into: Disk, check?: TablesCheck): Promise<RestoredOver> {
  return usingBackup(from, check, async (backup, generation, tables) => {
    // Refuses a folder that is in use for something else.
    holdsStore(into);
    await into.make();
    return locking(into, async () => {
      const entries = await copyToFolder(backup, into, restoringName, tables);
      const setAside = await setFilesAside(into);
      await moveIn(into);
      return { generation, entries, setAside };
    });
  });
}

/** Where a manifest is, all its files are: it is the first to leave and the last to arrive. */
async function setFilesAside(disk: Disk): Promise<string | undefined> {
  const names = namesIn(disk).filter(isStoreFile);
  if (names.length === 0) return undefined;
  const aside = nextName(disk, setAsidePrefix);
  await disk.folder(aside).make();
  for (const name of withManifestLast(names).reverse()) {
    await disk.rename(name, `${aside}/${name}`);
    await disk.folder(aside).sync();
    await disk.sync();
  }
  return placeOf(disk, aside);
}

async function moveIn(disk: Disk): Promise<void> {
  for (const name of withManifestLast(namesIn(disk.folder(restoringName)).filter(isStoreFile))) {
    await disk.rename(`${restoringName}/${name}`, name);
    await disk.sync();
  }
  await disk.remove(restoringName);
}

function withManifestLast(names: string[]): string[] {
  return names.sort((one, other) => Number(one === manifestName) - Number(other === manifestName));
}

/** Makes a checked copy of `source` as a new block store inside `parent`, or leaves nothing. Gives its entries. */
async function copyToFolder(source: Store, parent: Disk, name: string, tables?: string): Promise<number> {
  const disk = parent.folder(name);
  await parent.remove(name);
  try {
    const written = await closing(await openBlockStore(disk, { tables: '', blockBytes }), (to) =>
      copy(source, to, tables),
    );
    await closing(await openToRead(disk), async (store) => {
      const [fault] = await store.verify();
      const found =
        fault === undefined
          ? await reading(store, (snapshot) => Fingerprint.of(snapshot.stream(everything)))
          : undefined;
      if (found?.equals(written)) return;
      throw new CarrelError('damaged', fault ?? `${disk.place} does not read back as it was written`);
    });
    return written.entries;
  } catch (error) {
    // The first failure is the one to report, and the next attempt starts by removing what is left.
    await parent.remove(name).catch(() => undefined);
    throw error;
  }
}

function copy(source: Store, target: Store, otherTables?: string): Promise<Fingerprint> {
  return reading(source, async (snapshot) => {
    const tables = otherTables ?? source.storedTables;
    const fingerprint = new Fingerprint();
    const batches = fingerprint.passing(snapshot.stream(everything));
    await reading(target, (basis) => target.load(basis, batches, { replace: true, tables }), 'load');
    return fingerprint;
  });
}

/** Opens a backup and checks all of it before `use` is called. */
async function usingBackup<Result>(
  from: Disk,
  check: TablesCheck | undefined,
  use: (backup: Store, generation: string, tables: string) => Promise<Result>,
): Promise<Result> {
  const [newest, older] = numberedNames(from, generationPrefix);
  const disk = newest === undefined ? from : from.folder(newest);
  if (!namesIn(disk).some(isStoreFile)) throw new CarrelError('input', `There is no backup in ${disk.place}`);
  // Falling back unasked would lose a generation's work without anybody choosing to.
  const advice = older === undefined ? '' : ` The generation before is ${placeOf(from, older)}`;
  const refusal = (fault: string): CarrelError =>
    new CarrelError('damaged', `${fault}. Nothing was restored.${advice}`);

  const backup = await openToRead(disk).catch((error: unknown) => {
    throw error instanceof CarrelError && error.code === 'damaged' ? refusal(error.message) : error;
  });
  return closing(backup, async () => {
    if (backup.storedTables === undefined) throw new CarrelError('input', `There is no backup in ${disk.place}`);
    const tables = check?.(backup.storedTables, disk.place) ?? backup.storedTables;
    const [fault] = await backup.verify();
    if (fault !== undefined) throw refusal(fault);
    return use(backup, disk.place, tables);
  });
}

function openToRead(disk: Disk): Promise<BlockStore> {
  return openBlockStore(disk, { tables: '', blockBytes, readOnly: true });
}

function isOfBackups(name: string): boolean {
  return name === incomingName || name === outgoingName || numberIn(name, generationPrefix) > 0;
}

/** The number after `prefix`, or 0 for any other name. */
function numberIn(name: string, prefix: string): number {
  const digits = name.startsWith(prefix) ? name.slice(prefix.length) : '';
  return /^\d{1,15}$/.test(digits) ? Number(digits) : 0;
}

/** Newest first. */
function numberedNames(disk: Disk, prefix: string): string[] {
  return namesIn(disk)
    .filter((name) => numberIn(name, prefix) > 0)
    .sort((one, other) => numberIn(other, prefix) - numberIn(one, prefix));
}

function nextName(disk: Disk, prefix: string): string {
  return prefix + (numberIn(numberedNames(disk, prefix)[0] ?? '', prefix) + 1);
}

async function closing<Result>(store: Store, use: (store: Store) => Promise<Result>): Promise<Result> {
  try {
    return await use(store);
  } finally {
    await store.close();
  }
}

async function reading<Result>(
  store: Store,
  read: (snapshot: Snapshot) => Promise<Result>,
  purpose?: Purpose,
): Promise<Result> {
  const snapshot = await store.snapshot(purpose);
  try {
    return await read(snapshot);
  } finally {
    await snapshot.release();
  }
}
