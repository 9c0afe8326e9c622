/** The main thread's side of `--backups`. Nothing here waits for the backup disk, which may be slow, or may hang. */
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StoreState } from '../../runtime/recovery/keeper.js';
import type { JournalFrame } from '../../runtime/storage/backups/journal.js';
import type { CarriedFile } from '../../runtime/storage/backups/note.js';
import type { BackupStatus } from '../../runtime/storage/backups/status.js';
import { serverLimits } from '../limits.js';
import type { Operator } from '../log.js';
import { startThread, type Thread } from '../threads.js';
import type { BackupSettings, BackupWork } from './work.js';

export class Backups {
  private readonly thread: Thread<BackupWork>;
  private heard: BackupStatus;
  private unsent: JournalFrame[] = [];
  private unsentBytes = 0;
  /** One call is under way at a time, so frames that come meanwhile share a sync. */
  private sending: { readonly since: number; readonly over: Promise<void> } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private lastWarning: string | undefined;

  constructor(
    settings: BackupSettings,
    private readonly currentFiles: () => readonly CarriedFile[],
    private readonly operator: Pick<Operator, 'say' | 'warn'>,
  ) {
    this.thread = startThread('backup-thread', settings, {});
    this.heard = { folder: resolve(settings.folder), isBackingUp: false, generations: [] };
  }

  get status(): BackupStatus {
    const isHung = this.sending && performance.now() - this.sending.since > serverLimits.silentBackupDiskMs;
    return isHung ? this.failing('The disk does not answer') : this.heard;
  }

  async start(store: StoreState): Promise<void> {
    this.hear(await this.thread.channel.other.start(store, this.takeUnsent(), this.currentFiles()));
    this.timer = setInterval(() => this.send(this.currentFiles()), serverLimits.backupWatchMs).unref();
    this.send();
  }

  add(frame: JournalFrame): void {
    this.unsentBytes += frame.entries.length;
    // The keeper sees from the next frame's mark that some are missing.
    if (this.unsentBytes > serverLimits.unsentJournalBytes) this.takeUnsent();
    this.unsent.push(frame);
    if (this.timer) this.send();
  }

  async backUpNow(): Promise<BackupStatus> {
    this.hear(await this.thread.channel.other.backUpNow());
    return this.heard;
  }

  /** Resolves once the backup folder has all that has been stored, or once there is a warning that it has not. */
  catchUp(): Promise<void> {
    return this.status.warning ? Promise.resolve() : this.afterSending('catchUp');
  }

  /** Call it once the store is closed. */
  async stop(): Promise<void> {
    clearInterval(this.timer);
    if (this.timer) await this.afterSending('close').catch(() => undefined);
    if (this.timer && this.status.warning)
      this.operator.warn(`the latest changes may not be in ${this.heard.folder}. Its backups were failing`);
    // A thread that is stuck in a call to the disk cannot be ended, and must not keep the process.
    this.thread.worker.unref();
    void this.thread.worker.terminate();
  }

  private async afterSending(call: 'catchUp' | 'close'): Promise<void> {
    const finish = async (): Promise<void> => {
      // The first call may have been under way before the latest frames came.
      await this.sending?.over;
      await this.sending?.over;
      this.hear(await this.thread.channel.other[call]());
    };
    await Promise.race([finish(), sleep(serverLimits.lastBackupMs, undefined, { ref: false })]);
  }

  private takeUnsent(): JournalFrame[] {
    this.unsentBytes = 0;
    return this.unsent.splice(0);
  }

  private failing(cause: string): BackupStatus {
    return { ...this.heard, warning: `Backups to ${this.heard.folder} are failing. ${cause}` };
  }

  private send(files?: readonly CarriedFile[]): void {
    if (this.sending) return this.tellOperator();
    const over = this.thread.channel.other
      .tend(this.takeUnsent(), files)
      .catch((error: Error) => this.failing(`${error.message}. Start the server again`))
      .then((status) => {
        this.sending = undefined;
        this.hear(status);
        if (this.unsent.length > 0) this.send();
      });
    this.sending = { since: performance.now(), over };
  }

  private hear(status: BackupStatus): void {
    this.heard = status;
    this.tellOperator();
  }

  private tellOperator(): void {
    const { warning, folder } = this.status;
    if (warning !== undefined && this.lastWarning === undefined) this.operator.warn(warning);
    if (warning === undefined && this.lastWarning !== undefined) this.operator.say(`Backups to ${folder} work again.`);
    this.lastWarning = warning;
  }
}
