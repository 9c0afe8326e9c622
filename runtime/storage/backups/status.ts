/** What a server can say of its backups. Times are by the library's wall clock, as `2027-01-12T09:30:05`. */

/** Why a generation has not been rotated away. */
export type ReasonKept = 'recent' | 'daily' | 'weekly' | 'monthly' | 'for good';

export interface GenerationStatus {
  /** Its folder within the backup folder: `generation-7`. */
  readonly name: string;
  /** The first release recorded none. */
  readonly time?: string;
  readonly keptAs: ReasonKept;
}

export interface BackupStatus {
  /** An absolute path on the server's computer. */
  readonly folder: string;
  /** When the newest generation was taken. */
  readonly lastBackup?: string;
  /** The time of the last commit that the journal holds. */
  readonly lastCopy?: string;
  readonly isBackingUp: boolean;
  /** Newest first, as they were when the folder could last be read. */
  readonly generations: readonly GenerationStatus[];
  /** There whenever a restore would not bring back all that has been answered. It names the folder and the cause. */
  readonly warning?: string;
}
