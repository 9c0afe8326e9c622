/** Copying any store to a new generation, and a generation back into a store. */
import { CarrelError } from '../../errors.js';
import { type BlockStore, openBlockStore } from '../blocks/block-store.js';
import { holdsStore, isStoreFile, restoringName, setAsidePrefix } from '../blocks/contents.js';
import { manifestName } from '../blocks/manifest.js';
import { everything } from '../blocks/snapshot.js';
import { type Disk, locking, namesIn, placeOf } from '../disk.js';
import { Fingerprint } from '../fingerprint.js';
import type { Entry, Purpose, Snapshot, Store } from '../store.js';
import {
  type Generation,
  generationPrefix,
  generationsIn,
  incomingName,
  nextName,
  numberedNames,
  outgoingName,
  refuseStrangers,
} from './generations.js';
import { removeJournalBefore } from './journal.js';
import { type CarriedFile, type GenerationNote, keepForGood, writeNote } from './note.js';
import { firstJournalFileKept, generationsToKeep } from './rotation.js';

const blockBytes = 4096;

type Batches = AsyncIterable<readonly Entry[]>;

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

export interface Ownership {
  /** Tells this store's generations from another's by their tables. Another's are never removed. */
  readonly isOwn?: (storedTables: string) => boolean;
  /** Called, before anything is written, where the newest generation is another store's. Throws to refuse. */
  readonly onOtherStore?: (storedTables: string) => void;
}

export interface BackupOptions extends Ownership {
  /** Recorded in place of the store's own. */
  readonly tables?: string;
  /** Which older generations stay. By default, the newest and the daily, weekly and monthly ones. */
  readonly keeps?: 'all' | 'newest';
  readonly note?: GenerationNote;
  /** Needs a note. */
  readonly files?: readonly CarriedFile[];
  /** Why this generation is never to be rotated away, if it is not. */
  readonly keptBecause?: string;
}

/** One generation, and what is to be laid over it as it is restored. */
export interface RestoreSource {
  readonly generation: Disk;
  /** The one to name if this one is damaged. */
  readonly older?: Disk;
  /** Takes the place of the generation's own. */
  readonly tables?: string;
  readonly withLaterWrites?: (entries: Batches) => Batches;
}

/** Adds a generation. Older ones are removed only once the new one has been read back and found the same. */
export async function backupToDisk(store: Store, to: Disk, options: BackupOptions = {}): Promise<Copied> {
  const { note, files = [], keptBecause, keeps } = options;
  refuseStrangers(to);
  if (store.storedTables === undefined) throw new CarrelError('input', 'Nothing has been stored yet to back up');
  await to.make();
  return locking(to, async () => {
    ownGenerations(to, options);
    await to.remove(outgoingName);
    const entries = await copyToFolder({ store, tables: options.tables }, to, incomingName);
    if (note) await writeNote(to.folder(incomingName), note, files);
    if (keptBecause !== undefined) await keepForGood(to.folder(incomingName), keptBecause);
    const name = nextName(to, generationPrefix);
    await to.rename(incomingName, name);
    await to.sync();
    if (keeps !== 'all') await rotate(to, ownGenerations(to, options), keeps !== 'newest');
    return { generation: placeOf(to, name), entries };
  });
}

/** Newest first. One whose manifest is damaged is of no use to any store, and is rotated like this one's. */
export function ownGenerations(disk: Disk, { isOwn, onOtherStore }: Ownership): Generation[] {
  const generations = generationsIn(disk);
  if (!isOwn) return generations;
  const newestTables = generations.find(({ tables }) => tables !== undefined)?.tables;
  if (newestTables !== undefined && !isOwn(newestTables)) onOtherStore?.(newestTables);
  return generations.filter(({ tables }) => tables === undefined || isOwn(tables));
}

async function rotate(folder: Disk, generations: readonly Generation[], keepsByDate: boolean): Promise<void> {
  const kept = generationsToKeep(generations, keepsByDate);
  for (const { name } of generations.filter((each) => !kept.has(each.name))) {
    await folder.rename(name, outgoingName);
    await folder.sync();
    await folder.remove(outgoingName);
  }
  await removeJournalBefore(folder, firstJournalFileKept(generations, kept));
}

/** Atomically replaces the records and tables of `into`. A disk is a generation, or a backup folder for its newest. */
export function restoreFromDisk(
  from: Disk | RestoreSource,
  into: Store,
  check?: TablesCheck,
  onceChecked?: () => Promise<void>,
): Promise<Copied> {
  return usingBackup(from, check, async (backup, generation) => {
    await onceChecked?.();
    const { entries } = await copy(backup, into);
    return { generation, entries };
  });
}

/**
 * Restores a block store without opening it, and so however damaged it is. Its files are moved to a folder inside it.
 * If this is interrupted the store is as it was, or restored, or refuses to open until it is restored again.
 */
export function restoreOverDisk(from: Disk | RestoreSource, into: Disk, check?: TablesCheck): Promise<RestoredOver> {
  return usingBackup(from, check, async (backup, generation) => {
    // Refuses a folder that is in use for something else.
    holdsStore(into);
    await into.make();
    return locking(into, async () => {
      const entries = await copyToFolder(backup, into, restoringName);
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

interface Original extends Pick<RestoreSource, 'tables' | 'withLaterWrites'> {
  readonly store: Store;
}

/** Makes a checked copy of `source` as a new block store inside `parent`, or leaves nothing. Gives its entries. */
async function copyToFolder(source: Original, parent: Disk, name: string): Promise<number> {
  const disk = parent.folder(name);
  await parent.remove(name);
  try {
    const written = await closing(await openBlockStore(disk, { tables: '', blockBytes }), (to) => copy(source, to));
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

function copy(source: Original, target: Store): Promise<Fingerprint> {
  return reading(source.store, async (snapshot) => {
    const tables = source.tables ?? source.store.storedTables;
    const fingerprint = new Fingerprint();
    const entries = snapshot.stream(everything);
    const batches = fingerprint.passing(source.withLaterWrites?.(entries) ?? entries);
    await reading(target, (basis) => target.load(basis, batches, { replace: true, tables }), 'load');
    return fingerprint;
  });
}

/** Opens a backup and checks all of it before `use` is called. */
async function usingBackup<Result>(
  from: Disk | RestoreSource,
  check: TablesCheck | undefined,
  use: (backup: Original, generation: string) => Promise<Result>,
): Promise<Result> {
  const source = 'generation' in from ? from : newestIn(from);
  const { generation: disk, older, withLaterWrites } = source;
  if (!namesIn(disk).some(isStoreFile)) throw new CarrelError('input', `There is no backup in ${disk.place}`);
  // Falling back unasked would lose a generation's work without anybody choosing to.
  const advice = older === undefined ? '' : ` The generation before is ${older.place}`;
  const refusal = (fault: string): CarrelError =>
    new CarrelError('damaged', `${fault}. Nothing was restored.${advice}`);

  const backup = await openToRead(disk).catch((error: unknown) => {
    throw error instanceof CarrelError && error.code === 'damaged' ? refusal(error.message) : error;
  });
  return closing(backup, async () => {
    if (backup.storedTables === undefined) throw new CarrelError('input', `There is no backup in ${disk.place}`);
    const found = source.tables ?? backup.storedTables;
    const tables = check?.(found, disk.place) ?? found;
    const [fault] = await backup.verify();
    if (fault !== undefined) throw refusal(fault);
    return use({ store: backup, tables, withLaterWrites }, disk.place);
  });
}

function newestIn(folder: Disk): RestoreSource {
  const [newest = folder, older] = numberedNames(folder, generationPrefix).map((name) => folder.folder(name));
  return { generation: newest, older };
}

export function openToRead(disk: Disk): Promise<BlockStore> {
  return openBlockStore(disk, { tables: '', blockBytes, readOnly: true });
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
