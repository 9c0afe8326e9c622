/** The JSON of a server's routes for running a library: imports, backups and the definition. */
import type { BackupStatus } from '../storage/backups/status.js';
import type { AnswerRow } from '../transactions/answers.js';

export type { BackupStatus };

/** The query of `POST /import/FILE`, whose body is the input itself. */
export interface ImportChoices {
  /** The input's own name, whose ending helps to tell its format. */
  readonly name: string;
  readonly replace?: boolean;
  readonly skipBad?: boolean;
  /** Everything is checked, and nothing is stored. */
  readonly preview?: boolean;
  readonly sheet?: string;
  readonly encoding?: string;
  readonly dateOrder?: string;
  readonly decimal?: string;
}

export interface ImportOutcome {
  readonly stored: number;
  readonly skipped: number;
  /** The place, field and cause for each of the first thousand bad rows. */
  readonly faults: readonly string[];
  /** About unused columns, and guesses. */
  readonly notes: readonly string[];
  /** For a preview: the fields that the input fills, and its first rows. */
  readonly fields?: readonly string[];
  readonly rows?: readonly AnswerRow[];
}

/** How the definition on the disk stands to the one that is running. */
export type DefinitionState =
  | { readonly state: 'running' }
  /** It has mistakes, or cannot be taken up without starting the server again. */
  | { readonly state: 'unusable'; readonly message: string }
  | ({ readonly state: 'needs migration'; readonly edition: string } & MigrationOutlook);

export interface MigrationOutlook {
  readonly steps: readonly string[];
  readonly remarks: readonly string[];
  /** Why it cannot be run as it is. */
  readonly obstacles: readonly string[];
  /** The obstacles are only data that would be lost, so `allowLoss` would let it run. */
  readonly losesData: boolean;
}
