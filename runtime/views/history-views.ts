/** The history, as the pages get it. */
import type { ShownEntry } from '../history/shown.js';
import type { ShownRecord } from './record-views.js';

export interface HistoryQuestion {
  /** Without it, the whole system. */
  readonly file?: string;
  readonly keys?: readonly string[];
  /** The `next` of the page before. */
  readonly before?: number;
  readonly limit?: number;
}

/** An added record has no `before`, and a deleted one no `after`. Each links to records as they are now. */
export interface PastChange {
  readonly before?: ShownRecord;
  readonly after?: ShownRecord;
}

export interface PastEntry extends Omit<ShownEntry, 'changes'> {
  /** The first few. The rest count among `otherChanges`. */
  readonly changes: readonly PastChange[];
}

export interface PastPage {
  readonly entries: readonly PastEntry[];
  readonly next?: number;
}

export interface UndoQuestion {
  readonly number: number;
  readonly requestId?: string;
}
