/** What each file name of a job stands for. */
import { memoryScratch, type Scratch } from '../../sorting/scratch.js';
import { isStoreFile } from '../../storage/blocks/contents.js';
import { deckFolder, lockName, type Disk, type Lock } from '../../storage/disk.js';
import { DeckError } from './completion.js';
import { DummySet, InStreamSet, PrintedSet, TemporarySet, type DataSet } from './data-set.js';
import {
  codeFileName,
  programName,
  usualCodeFile,
  type Definition,
  type Definitions,
  type KeptDataSetCard,
} from './job-cards.js';
import { KeptSet, type Decoding } from './kept-set.js';

export interface Equipment {
  /** The folder of the data sets that are kept. */
  readonly disk: Disk;
  readonly scratch: Scratch;
  /** The printer and the card punch. */
  readonly print: (part: string | Uint8Array) => Promise<void>;
}

export class DataSets {
  private readonly sets = new Map<string, DataSet>([['DUMMY', new DummySet('DUMMY')]]);
  private lock?: Lock;

  constructor(
    private readonly definitions: Definitions,
    private readonly jobName: string,
    private readonly equipment: Equipment,
    private readonly decoding: Decoding,
  ) {}

  /** A job that may change a kept data set has the folder to itself, from before it reads anything. */
  async open(): Promise<void> {
    const kept = [...this.definitions.values()].filter((definition) => definition.kind === 'kept');
    if (kept.some(({ status, deleted }) => status !== 'SHR' || deleted)) {
      const folder = this.equipment.disk.folder(deckFolder);
      await folder.make();
      this.lock = await folder.lock();
    }
    for (const [name, definition] of this.definitions) this.sets.set(name, this.dataSet(name, definition, kept));
  }

  /** A name with no DD card is a temporary file. A pseudo-file stays in memory. */
  named(name: string): DataSet {
    const set = this.sets.get(name) ?? new TemporarySet(name, name[0] === '@' ? memoryScratch : this.equipment.scratch);
    this.sets.set(name, set);
    return set;
  }

  /** SYSCODE if the job has defined or written it, and otherwise the usual data set, if that is there. */
  codeFile(): DataSet | undefined {
    const set = this.named(codeFileName);
    if (this.definitions.has(codeFileName) || (set instanceof TemporarySet && set.isWritten)) return set;
    const kept: KeptDataSetCard = { kind: 'kept', dataSet: usualCodeFile, status: 'SHR', deleted: false };
    const usual = new KeptSet(codeFileName, kept, this.equipment.disk, this.decoding);
    return usual.exists ? usual : undefined;
  }

  /** Those marked DISP=(OLD,DELETE). */
  doomed(): KeptSet[] {
    return [...this.sets.values()].filter((set): set is KeptSet => set instanceof KeptSet && set.kept.deleted);
  }

  close(): void {
    for (const set of this.sets.values()) set.close();
    this.lock?.release();
  }

  private dataSet(name: string, definition: Definition, allKept: readonly KeptDataSetCard[]): DataSet {
    const { scratch, print } = this.equipment;
    switch (definition.kind) {
      case 'cards':
        return new InStreamSet(name, definition, this.jobName, name === programName);
      case 'dummy':
        return new DummySet(name);
      case 'temporary':
        return new TemporarySet(name, scratch);
      case 'printed':
        return new PrintedSet(name, scratch, print);
      case 'kept':
        return this.keptSet(name, definition, allKept, `${this.jobName}, card ${definition.card}`);
    }
  }

  /** The volume counts only where it tells apart two data sets of one name, such as a file and its back-up. */
  private keptSet(name: string, kept: KeptDataSetCard, allKept: readonly KeptDataSetCard[], place: string): KeptSet {
    const { dataSet, volume, status } = kept;
    const { disk } = this.equipment;
    if (isStoreFile(dataSet.toLowerCase()) || dataSet.toLowerCase() === lockName) {
      throw new DeckError(`${dataSet} is a name that Carrel's own store uses. Choose another`, place);
    }
    const onVolume = new KeptSet(name, kept, disk, this.decoding, volume);
    const hasNamesake = allKept.some((other) => other.dataSet === dataSet && other.volume !== volume);
    const set =
      onVolume.exists || (status === 'NEW' && hasNamesake) ? onVolume : new KeptSet(name, kept, disk, this.decoding);
    if (status === 'NEW' && set.exists) {
      throw new DeckError(`${name} is to be NEW, but ${set.identity} exists. To replace it, put DISP=OLD`, place);
    }
    return set;
  }
}
