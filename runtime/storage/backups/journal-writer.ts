/** Adds frames to a backup folder's journal. After any failure it must be closed, and another opened. */
import { CarrelError } from '../../errors.js';
import { type Disk, type Lock, placeOf, type WritableFile } from '../disk.js';
import { generationsIn } from './generations.js';
import { encodeFrames, journalFileName, journalFiles, type JournalFrame, journalName } from './journal.js';

interface OpenFile {
  readonly name: string;
  readonly file: WritableFile;
  sizeBytes: number;
}

export class JournalWriter {
  private current: OpenFile | undefined;

  /** It begins a file of its own, since the one before may end in part of a frame. */
  static async open(backups: Disk): Promise<JournalWriter> {
    const folder = backups.folder(journalName);
    await folder.make();
    const writer = new JournalWriter(backups, folder, await folder.lock());
    try {
      await writer.beginFile();
      return writer;
    } catch (error) {
      writer.close();
      throw error;
    }
  }

  private constructor(
    private readonly backups: Disk,
    private readonly folder: Disk,
    private readonly lock: Lock,
  ) {}

  /** The journal is removed a file at a time, so each generation should start one. */
  async beginFile(): Promise<void> {
    if (this.current) this.confirm();
    if (this.current?.sizeBytes === 0) return;
    // A generation remembers a file's number even if somebody has deleted the journal.
    const remembered = generationsIn(this.backups).map(({ note }) => note?.journalFile ?? 0);
    const name = journalFileName(Math.max(0, ...journalFiles(this.backups), ...remembered) + 1);
    const file = await this.folder.create(name);
    this.current?.file.close();
    this.current = { name, file, sizeBytes: 0 };
    await this.folder.sync();
  }

  /** Resolves once the frames are durable. With none, it only checks that the journal is still there. */
  async append(frames: readonly JournalFrame[]): Promise<void> {
    if (this.current && frames.length > 0) {
      const bytes = encodeFrames(frames);
      await this.current.file.append(bytes);
      await this.current.file.sync();
      this.current.sizeBytes += bytes.length;
    }
    this.confirm();
  }

  close(): void {
    this.current?.file.close();
    this.current = undefined;
    this.lock.release();
  }

  /** An open file goes on taking writes after its folder has been removed, or its disk has been unmounted. */
  private confirm(): void {
    const { folder, current, lock } = this;
    if (current && lock.isHeld() && folder.sizeOf(current.name) === current.sizeBytes) return;
    throw new CarrelError('storage', `${placeOf(this.backups, journalName)} has been removed or replaced`);
  }
}
