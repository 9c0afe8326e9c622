/** What a salvage finds wrong with a store's files. */
import type { Bytes } from '../../values/bytes.js';

/** Entries that cannot be read. Their keys lie after `after` and before `before`, where those are known. */
export interface Loss {
  readonly place: string;
  readonly after?: Bytes;
  readonly before?: Bytes;
}

export class Findings {
  readonly losses: Loss[] = [];
  /** Places where one byte was wrong, and has been worked out from the checksum. */
  readonly mended = new Set<string>();
  /** Damage that cost no entry, or whose cost cannot be known. */
  readonly remarks: string[] = [];
}
