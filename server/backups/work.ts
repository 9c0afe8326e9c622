/** What runs on a backup thread. One such thread keeps the journal, and another is started for each generation. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { assert } from '../../runtime/errors.js';
import { backupFolder, ownershipOf, type BackupChoices } from '../../runtime/node/backups.js';
import { nodeDisk } from '../../runtime/node/disk.js';
import { storePlace } from '../../runtime/node/stores.js';
import { BackupKeeper, type StoreState } from '../../runtime/recovery/keeper.js';
import type { JournalFrame } from '../../runtime/storage/backups/journal.js';
import type { CarriedFile } from '../../runtime/storage/backups/note.js';
import { stampNow } from '../../runtime/storage/backups/stamp.js';
import type { BackupStatus } from '../../runtime/storage/backups/status.js';
import { startThread } from '../threads.js';

export interface BackupSettings {
  readonly data: string;
  readonly folder: string;
  readonly today?: string;
}

export class BackupWork {
  private started: BackupKeeper | undefined;

  constructor(private readonly settings: BackupSettings) {}

  /** `frames` are the changes that opening the store has made. */
  async start(
    store: StoreState,
    frames: readonly JournalFrame[],
    files: readonly CarriedFile[],
  ): Promise<BackupStatus> {
    const { data, today } = this.settings;
    const folder = resolve(this.settings.folder);
    const keeper = (this.started = new BackupKeeper(
      {
        folder: nodeDisk(folder),
        stamp: () => stampNow(today),
        ownership: (storedTables) => ownershipOf(storedTables, storePlace(data), folder),
        takeGeneration: (choices) => this.onAnotherThread(choices),
      },
      store,
      files,
    ));
    for (const frame of frames) keeper.add(frame);
    // If the folder above is missing too, it is most likely a disk that is not plugged in.
    await keeper.start(existsSync(dirname(folder)));
    return keeper.status;
  }

  async tend(frames: readonly JournalFrame[], files: readonly CarriedFile[] | undefined): Promise<BackupStatus> {
    const { keeper } = this;
    for (const frame of frames) keeper.add(frame);
    if (files) keeper.carry(files);
    await keeper.tend();
    return keeper.status;
  }

  async backUpNow(): Promise<BackupStatus> {
    await this.keeper.backUpNow();
    return this.keeper.status;
  }

  async catchUp(): Promise<BackupStatus> {
    await this.keeper.catchUp();
    return this.keeper.status;
  }

  async close(): Promise<BackupStatus> {
    await this.keeper.close();
    return this.keeper.status;
  }

  async takeGeneration(choices: BackupChoices): Promise<void> {
    const { data, folder, today } = this.settings;
    await backupFolder(data, folder, { ...choices, today });
  }

  private get keeper(): BackupKeeper {
    assert(this.started, 'the keeper to have started');
    return this.started;
  }

  /** Checking a large generation takes seconds, during which the journal must go on. */
  private async onAnotherThread(choices: BackupChoices): Promise<void> {
    const { channel, worker } = startThread<BackupWork>('backup-thread', this.settings, {});
    try {
      await channel.other.takeGeneration(choices);
    } finally {
      await worker.terminate();
    }
  }
}
