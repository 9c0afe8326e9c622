/**
 * All that the block engine asks of a disk: one folder of files that are only ever appended to.
 *
 * Nothing is durable until it is synced: a file's bytes by the file's `sync`, and the folder's names by the folder's.
 * Every failure is a CarrelError. Reading is synchronous, because a View is.
 */
export interface Disk {
  /** Names the folder in messages. */
  readonly place: string;

  /** The names of the files and folders here; none if the folder is missing. */
  list(): string[];
  /** Gives undefined if there is no such file. An open file stays readable after it is removed or replaced. */
  open(name: string): ReadableFile | undefined;
  /** The length of a file as it is now, or undefined if there is no such file. */
  sizeOf(name: string): number | undefined;
  /** A folder inside this one, which need not exist yet. */
  folder(name: string): Disk;

  /** Makes the folder, durably, if it is missing. */
  make(): Promise<void>;
  /** Starts an empty file, in place of any with that name. */
  create(name: string): Promise<WritableFile>;
  /** Opens a file that exists, to add to its end. */
  extend(name: string): Promise<WritableFile>;
  /** Durably cuts off the end of a file, where an append has failed. It needs no free space. */
  truncate(name: string, sizeBytes: number): Promise<void>;
  /** Atomically renames a file, over any other, or a folder. Either name may be `folder/name`. */
  rename(from: string, to: string): Promise<void>;
  /** Removes a file or a whole folder, if it is there. */
  remove(name: string): Promise<void>;
  sync(): Promise<void>;

  /** Takes the folder's lock, or throws `locked`. The lock dies with its holder. */
  lock(): Promise<Lock>;
}

export interface Lock {
  /** False once the lock's file has been removed or replaced, after which it keeps nobody out. */
  isHeld(): boolean;
  release(): void;
}

export interface ReadableFile {
  size(): number;
  /** Gives fewer bytes than asked only at the end of the file. The caller must not change them. */
  read(position: number, length: number): Uint8Array;
  close(): void;
}

export interface WritableFile {
  /** If this fails, some of the bytes may have been written, but not all. */
  append(bytes: Uint8Array): Promise<void>;
  sync(): Promise<void>;
  close(): void;
}

/** The file in which a disk may keep its lock. */
export const lockName = 'lock';

/** Where jobs keep their lock and drafts. Their data sets lie beside it, and a store may share the folder with them. */
export const deckFolder = '.decks';

/** What Windows, macOS, Android and file servers put on a drive or in a folder, besides names that start with a dot. */
const systemNames = new Set([
  'system volume information',
  '$recycle.bin',
  'recycler',
  'recycled',
  'thumbs.db',
  'ehthumbs.db',
  'desktop.ini',
  'autorun.inf',
  'icon\r',
  '__macosx',
  'lost+found',
  'lost.dir',
  '@eadir',
  '#recycle',
]);
const lockFiles = new RegExp(`^${lockName}(-[0-9a-f]{8})?$`);

function isClutter(name: string): boolean {
  if (name.startsWith('.')) return name !== deckFolder;
  return lockFiles.test(name) || systemNames.has(name.toLowerCase()) || /^FOUND\.\d{3}$/.test(name);
}

/** What a folder holds, apart from its lock and what systems leave in a folder that people would call empty. */
export function namesIn(disk: Disk): string[] {
  return disk
    .list()
    .filter((name) => !isClutter(name))
    .sort();
}

/** Does `work` while holding the folder's lock. */
export async function locking<Result>(disk: Disk, work: () => Promise<Result>): Promise<Result> {
  const lock = await disk.lock();
  try {
    return await work();
  } finally {
    lock.release();
  }
}

export function placeOf(disk: Disk, name: string): string {
  return disk.folder(name).place;
}

export function readWhole(disk: Disk, name: string): Uint8Array | undefined {
  const file = disk.open(name);
  try {
    return file?.read(0, file.size());
  } finally {
    file?.close();
  }
}
