/** The block engine: sorted runs of blocks, with additions and a log in front of them. docs/storage.md describes it. */
import { assert, CarrelError } from '../../errors.js';
import type { Bytes } from '../../values/bytes.js';
import type { Disk } from '../disk.js';
import type { LoadOptions, Snapshot, Store, Write } from '../store.js';
import { largestBlockBytes, smallestBlockBytes } from './blocks.js';
import { Cache } from './cache.js';
import { markOf, type StoreChange } from './changes.js';
import { type Contents, droppedFrameWarning, readContents, releaseRuns } from './contents.js';
import { pictureEntries, pictureStore, type EntryPicture, type StorePicture } from './inspect.js';
import { BlockSnapshot } from './snapshot.js';
import { verifyStore } from './verify.js';
import { Writer, type WriterSettings } from './writer.js';

export interface BlockStoreOptions {
  /** Recorded by the first write to a new store. */
  readonly tables: string;
  /** Says whether a store that another process has made meanwhile may be written to. By default, if it has `tables`. */
  readonly isSameDefinition?: (storedTables: string) => boolean;
  /** The block size of runs written from now on. */
  readonly blockBytes: number;
  /** Takes no lock and changes nothing. Every snapshot shows the store as it was when opened. */
  readonly readOnly?: boolean;
  /** Makes the folder and takes the lock even where nothing is stored yet. */
  readonly lockAtOnce?: boolean;
  /** Gives each record its header/detail flag. */
  readonly isDetail?: (key: Bytes) => boolean;
  readonly warn?: (message: string) => void;
  /** Hears of every change to the store's mark, from its recovery on opening to its sealing. It must not throw. */
  readonly onChange?: (change: StoreChange) => void;

  /** The memory that additions may take before they spill to a run. It bounds the log too. */
  readonly additionsBytes?: number;
  /** The memory for blocks and track indexes that have been read. */
  readonly cacheBytes?: number;
  /** Closing spills a longer log than this, so that the next opening has little to replay. */
  readonly closedLogBytes?: number;
  /** Blocks of records to a track. */
  readonly trackBlocks?: number;
}

export interface BlockStore extends Store {
  readonly mark: string;
  inspect(): StorePicture;
  inspectBlock(run: string, block: number): EntryPicture[];
}

const mebibyte = 1024 * 1024;
const appendingMilliseconds = 50;

/** Where there is no store yet, gives an empty one, and makes nothing on the disk until the first write. */
export async function openBlockStore(disk: Disk, options: BlockStoreOptions): Promise<BlockStore> {
  const { tables, blockBytes } = options;
  assert(
    Number.isInteger(blockBytes) && blockBytes >= smallestBlockBytes && blockBytes <= largestBlockBytes,
    `a block size from ${smallestBlockBytes} to ${largestBlockBytes}`,
  );
  const settings: WriterSettings = {
    disk,
    tables,
    isSameDefinition: options.isSameDefinition ?? ((stored) => stored === tables),
    blockBytes,
    isDetail: options.isDetail ?? (() => false),
    warn: options.warn ?? (() => undefined),
    onChange: options.onChange,
    additionsBytes: options.additionsBytes ?? 48 * mebibyte,
    cache: new Cache(options.cacheBytes ?? 64 * mebibyte),
    closedLogBytes: options.closedLogBytes ?? 16 * 1024,
    trackBlocks: options.trackBlocks ?? 128,
  };
  if (options.readOnly)
    return new BlockEngine(settings, { contents: await readBesideWriter(settings), edition: Symbol() });
  const writer = new Writer(settings);
  await writer.open(options.lockAtOnce === true);
  return new BlockEngine(settings, writer);
}

async function readBesideWriter({ disk, cache, warn }: WriterSettings): Promise<Contents> {
  const first = readContents(disk, cache);
  if (first.droppedBytes === 0) return first.contents;

  // A frame that a live writer is still appending deserves no warning. It will be whole in a moment.
  releaseRuns(first.contents.runs);
  await new Promise((resolve) => setTimeout(resolve, appendingMilliseconds));
  const { contents, droppedBytes } = readContents(disk, cache);
  const { log } = contents;
  if (log && droppedBytes > 0 && log.checksum === first.contents.log?.checksum) {
    warn(droppedFrameWarning(disk, log, droppedBytes));
  }
  return contents;
}

class BlockEngine implements BlockStore {
  private closing: Promise<void> | undefined;

  constructor(
    private readonly settings: WriterSettings,
    private readonly source: Writer | Pick<Writer, 'contents' | 'edition'>,
  ) {}

  get storedTables(): string | undefined {
    return this.source.contents.tables;
  }

  get mark(): string {
    return markOf(this.source.contents.log);
  }

  async snapshot(): Promise<Snapshot> {
    const source = this.whileOpen();
    if (source instanceof Writer && source.isInDoubt) await source.settle();
    return new BlockSnapshot(this.whileOpen().contents, source.edition);
  }

  async commit(basis: Snapshot, writes: readonly Write[]): Promise<void> {
    return this.writer().commit(editionOf(basis), writes);
  }

  async load(basis: Snapshot, batches: AsyncIterable<readonly Write[]>, options: LoadOptions = {}): Promise<void> {
    return this.writer().load(editionOf(basis), batches, options);
  }

  async checkWritable(): Promise<void> {
    return this.writer().checkWritable();
  }

  async reorganize(): Promise<void> {
    return this.writer().reorganize();
  }

  async verify(): Promise<string[]> {
    return verifyStore(this.settings.disk, this.whileOpen().contents.log);
  }

  inspect(): StorePicture {
    return pictureStore(this.whileOpen().contents, this.settings.isDetail);
  }

  inspectBlock(run: string, block: number): EntryPicture[] {
    return pictureEntries(this.whileOpen().contents, run, block);
  }

  close(): Promise<void> {
    const { source } = this;
    this.closing ??= source instanceof Writer ? source.close() : Promise.resolve(releaseRuns(source.contents.runs));
    return this.closing;
  }

  private whileOpen(): BlockEngine['source'] {
    if (this.closing) throw new CarrelError('storage', `${this.settings.disk.place} has been closed`);
    return this.source;
  }

  private writer(): Writer {
    const source = this.whileOpen();
    if (source instanceof Writer) return source;
    throw new CarrelError('storage', `${this.settings.disk.place} was opened for reading only`);
  }
}

function editionOf(basis: Snapshot): symbol {
  assert(basis instanceof BlockSnapshot, 'a snapshot of a block store');
  return basis.edition;
}
