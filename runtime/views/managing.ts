/** The JSON of a server's routes for running a library: imports, backups and the definition. */
import type { BackupStatus } from '../storage/backups/status.js';
import type { AnswerRow } from '../transactions/answers.js';
import type { SavedFile } from './views.js';

export type { BackupStatus };

/** What the query of `POST /import/FILE` holds. The body is the input itself. */
export interface ImportChoices {
  /** The input's own name, whose ending helps to tell its format. */
  readonly name: string;
  readonly replace?: boolean;
  readonly skipBad?: boolean;
  /** Everything is checked, and nothing is stored. */
  readonly preview?: boolean;
  /** Whatever is left out is found from the input itself. */
  readonly reading: Readonly<Partial<Record<ReadingChoice, string>>>;
}

/** Each is spelt as the value of the command's flag, and `quotes` as `true` or `false`. */
export const readingChoices = [
  'format',
  'sheet',
  'heading',
  'encoding',
  'separator',
  'quotes',
  'dateOrder',
  'yearsFrom',
  'decimal',
] as const;
export type ReadingChoice = (typeof readingChoices)[number];

export interface ImportOutcome {
  readonly stored: number;
  readonly skipped: number;
  /** Set where the records came with their copies. */
  readonly copies?: { readonly file: string; readonly stored: number };
  /** The place, field and cause for each of the first thousand bad rows. */
  readonly faults: readonly string[];
  /** About unused columns, and guesses. */
  readonly notes: readonly string[];
  /** The bad rows that were left out, as the input had them, unless they are very many. */
  readonly rejects?: SavedFile;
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
