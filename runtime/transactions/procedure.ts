/** What the executor runs: a declared transaction, or the maintenance that every file has. */
import type { Frame, Refused } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { Overlay } from '../storage/overlay.js';
import type { FileGrant } from '../tables/roles.js';
import type { Message } from '../tables/transactions.js';
import type { Changes } from './changes.js';
import type { Output } from './output.js';

export interface UndoRequest {
  /** Of an entry in the history. */
  readonly number: number;
  /** What the caller may read, which must be all that the entry changed. Without it, everything. */
  readonly files?: readonly FileGrant[];
}

export interface Request {
  /** `Book`, or `Items.add`. */
  readonly name: string;
  /** By field name, and not yet checked. */
  readonly inputs: Readonly<Record<string, unknown>>;
  /** Supplies the input `library` where a transaction is `given` it. */
  readonly library?: number;
  /** The library's own maps apply, not the plain ones. */
  readonly fromTerminal?: boolean;
  /** The result is to have `lines` and `touched`. */
  readonly worded?: boolean;
  /**
   * For a file's `change`: what its sender believes that some fields hold, as an answer gives them, or null for no value.
   * It is refused if someone else has changed one of them since.
   */
  readonly expected?: Readonly<Record<string, unknown>>;
  /** Makes it safe to send again, for this `caller`. */
  readonly requestId?: string;
  readonly caller?: string;
  /** The name of the person or program that runs it. Left out, it is the `who` that the library was opened with. */
  readonly who?: string;
  /** The request is an undo, whatever its name. */
  readonly undo?: UndoRequest;
}

export interface Execution extends Frame {
  readonly records: Changes;
  /** What `records` writes to. */
  readonly overlay: Overlay;
  readonly request: Request;
  /** Who is running it, where that is known. */
  readonly who: string | undefined;
  readonly output: Output;
}

export interface Procedure extends Message {
  readonly name: string;
  readonly doc?: string;
  /** The second half of a declared transaction's code. Maintenance has none. */
  readonly function?: number;
  /** Their checked values are in the first slots when `run` is called. */
  readonly inputs: readonly Field[];
  readonly slots: number;
  /** A refusal may be given or thrown. */
  run(run: Execution): Refused | undefined;
}
