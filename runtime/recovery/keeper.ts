/**
 * Keeps a backup folder up with a running store: each change goes to the journal at once, and there is a new generation
 * each day, and whenever the journal cannot lead from the newest one to the store as it is.
 *
 * While the folder cannot be written to, frames wait in memory. Marks show where any have had to be dropped.
 */
import { CarrelError } from '../errors.js';
import { ownGenerations, type Ownership } from '../storage/backups/copying.js';
import { generationsIn, refuseStrangers } from '../storage/backups/generations.js';
import { JournalWriter } from '../storage/backups/journal-writer.js';
import type { JournalFrame } from '../storage/backups/journal.js';
import type { CarriedFile } from '../storage/backups/note.js';
import { generationsToKeep } from '../storage/backups/rotation.js';
import { dayOf, toTheSecond, type Stamp } from '../storage/backups/stamp.js';
import type { BackupStatus } from '../storage/backups/status.js';
import { namesIn, type Disk } from '../storage/disk.js';
import { planRestore } from './restore-plan.js';

const mostWaitingBytes = 64 * 2 ** 20;
/** A generation that has failed is not tried again by itself for this long. */
const retryMs = 30_000;

export interface KeeperSettings {
  readonly folder: Disk;
  stamp(): Stamp;
  /** For the store whose tables these are. An empty store has none. */
  ownership(storedTables: string | undefined): Ownership;
  /** Copies the store as it now is to a new generation. */
  takeGeneration(choices: { files: readonly CarriedFile[]; followsGap: boolean }): Promise<unknown>;
}

export interface StoreState {
  readonly mark: string;
  readonly storedTables: string | undefined;
}

function messageOf(error: unknown): string {
  if (error instanceof CarrelError) return error.message;
  throw error;
}

export class BackupKeeper {
  private journal: JournalWriter | undefined;
  private waiting: JournalFrame[] = [];
  private waitingBytes = 0;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private generating: Promise<void> | undefined;
  /** The mark that the journal's last frame leads to. */
  private journalMark: string | undefined;
  /** Rises at each break in the journal. Those up to `breaksMended` have a generation after them. */
  private breaks = 0;
  private breaksMended = 0;
  private journalFault: string | undefined;
  private generationFault: { readonly message: string; readonly instant: number } | undefined;
  private generations: BackupStatus['generations'] = [];
  private lastBackup: Stamp | undefined;
  private lastCopy: Stamp | undefined;
  /** From then on a folder that is missing or empty is taken for a disk that has been unplugged, and is not filled. */
  private hasStarted = false;

  constructor(
    private readonly settings: KeeperSettings,
    private store: StoreState,
    private files: readonly CarriedFile[],
  ) {}

  /** Throws if the folder is another store's or has another use. Any other failure is a warning in the status. */
  async start(mayMakeFolder: boolean): Promise<void> {
    this.hasStarted = !mayMakeFolder;
    try {
      await this.inTurn(() => this.connect());
    } catch (error) {
      if (!(error instanceof CarrelError) || error.code !== 'storage') throw error;
      this.journalFault = error.message;
    }
    this.hasStarted = true;
  }

  get status(): BackupStatus {
    const { folder } = this.settings;
    const fault = this.journalFault ?? this.generationFault?.message;
    return {
      folder: folder.place,
      lastBackup: this.lastBackup && toTheSecond(this.lastBackup),
      lastCopy: this.lastCopy && toTheSecond(this.lastCopy),
      isBackingUp: this.generating !== undefined,
      generations: this.generations,
      warning: fault && `Backups to ${folder.place} are failing. ${fault}`,
    };
  }

  /** `tend` must follow. */
  add(frame: JournalFrame): void {
    this.store = { mark: frame.label.to, storedTables: frame.label.tables ?? this.store.storedTables };
    this.waitingBytes += frame.entries.length + 200;
    if (this.waitingBytes <= mostWaitingBytes) return void this.waiting.push(frame);
    this.waiting = [{ label: { ...frame.label, isGap: true }, entries: new Uint8Array() }];
    this.waitingBytes = 0;
  }

  /** The files that backups are to carry from now on. */
  carry(files: readonly CarriedFile[]): void {
    if (JSON.stringify(files) === JSON.stringify(this.files)) return;
    this.files = files;
    this.addFilesFrame();
  }

  /** Writes the frames that wait, and begins a generation if one is due. Call it after `add`, and every second or so. */
  async tend(): Promise<void> {
    await this.flush();
    const now = this.settings.stamp();
    const isDue = this.breaks > this.breaksMended || !this.lastBackup || dayOf(this.lastBackup) !== dayOf(now);
    if (!isDue) this.generationFault = undefined;
    const mayTry = !this.generationFault || Math.abs(now.instant - this.generationFault.instant) >= retryMs;
    if (isDue && mayTry && this.journal && this.store.storedTables !== undefined && !this.generating)
      this.generate().catch(messageOf);
  }

  /** Resolves once a generation that was begun after this call is whole. A person has asked, so an empty folder is used. */
  async backUpNow(): Promise<void> {
    while (this.generating) await this.generating.catch(() => undefined);
    await this.flush(true);
    if (this.journalFault) throw new CarrelError('storage', this.journalFault);
    await (this.generating ?? this.generate());
  }

  /** Resolves once whatever the journal lacks is in a generation, or has failed to be. */
  async catchUp(): Promise<void> {
    await this.generating?.catch(messageOf);
    await this.tend();
    await this.generating?.catch(messageOf);
  }

  async close(): Promise<void> {
    await this.catchUp();
    await this.inTurn(async () => this.disconnect());
  }

  private addFilesFrame(): void {
    const { mark } = this.store;
    this.add({
      label: { ...this.settings.stamp(), from: mark, to: mark, files: this.files },
      entries: new Uint8Array(),
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.lastTurn.then(work);
    this.lastTurn = result.catch(() => undefined);
    return result;
  }

  private disconnect(): void {
    this.journal?.close();
    this.journal = undefined;
  }

  /** The disk may be another than last time, so what it holds is worked out anew. */
  private async connect(mayBeEmpty = !this.hasStarted): Promise<JournalWriter> {
    const { folder, ownership } = this.settings;
    if (!mayBeEmpty && namesIn(folder).length === 0)
      throw new CarrelError('storage', 'The folder is missing or empty. Is its disk plugged in?');
    refuseStrangers(folder);
    ownGenerations(folder, ownership(this.store.storedTables));
    await folder.make();
    const journal = (this.journal = await JournalWriter.open(folder));
    const plan = planRestore(folder);
    this.journalMark = plan?.mark;
    // The frames up to that mark were written, though that could not be confirmed at the time.
    this.waiting = this.waiting.slice(this.waiting.findLastIndex(({ label }) => label.to === plan?.mark) + 1);
    if (plan && JSON.stringify(plan.files) !== JSON.stringify(this.files)) this.addFilesFrame();
    if (this.waiting.length === 0 && this.journalMark !== this.store.mark) this.noteBreak(this.store.mark);
    this.survey();
    return journal;
  }

  private noteBreak(mark: string): void {
    this.breaks++;
    this.journalMark = mark;
  }

  private flush(mayBeEmpty?: boolean): Promise<void> {
    return this.inTurn(async () => {
      try {
        const journal = this.journal ?? (await this.connect(mayBeEmpty));
        const frames = this.waiting.slice();
        await journal.append(frames);
        const written = new Set(frames);
        this.waiting = this.waiting.filter((frame) => !written.has(frame));
        if (this.waiting.length === 0) this.waitingBytes = 0;
        for (const { label, entries } of frames) {
          if (label.from !== this.journalMark || label.isGap) this.noteBreak(label.to);
          this.journalMark = label.to;
          if (entries.length > 0) this.lastCopy = label;
        }
        this.journalFault = undefined;
      } catch (error) {
        this.journalFault = messageOf(error);
        this.disconnect();
      }
    });
  }

  private generate(): Promise<void> {
    const { breaks, files } = this;
    const work = async (): Promise<void> => {
      try {
        await this.inTurn(async () => this.journal?.beginFile());
        await this.settings.takeGeneration({ files, followsGap: breaks > this.breaksMended });
        this.breaksMended = breaks;
        this.generationFault = undefined;
        this.survey();
      } catch (error) {
        this.generationFault = { message: messageOf(error), instant: this.settings.stamp().instant };
        throw error;
      } finally {
        this.generating = undefined;
      }
    };
    return (this.generating = work());
  }

  private survey(): void {
    const generations = generationsIn(this.settings.folder);
    const reasons = generationsToKeep(generations);
    this.lastBackup = generations.at(0)?.note;
    this.generations = generations.map(({ name, note }) => ({
      name,
      time: note && toTheSecond(note),
      keptAs: reasons.get(name) ?? 'recent',
    }));
  }
}
