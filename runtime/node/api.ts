/** The types of the public API. Whatever is here is kept for good. */
import type { ReadOptions } from '../exchange/options.js';
import type { ExportFormatName } from '../exchange/format-names.js';
import type { Forgotten, ShownEntry } from '../history/shown.js';
import type { Answer } from '../transactions/answers.js';

/** A compiled definition: plain JSON, which may be saved and read back. Its other properties are Carrel's own. */
export interface CompiledTables {
  /** The version of the tables' format. */
  readonly carrel: number;
  readonly system: string;
}

export interface OpenOptions {
  /** A folder, which is made on the first write, or a `postgres://` URL. Without it, the data is kept in memory. */
  readonly data?: string;
  /** YYYY-MM-DD. By default, the machine's date at each request. */
  readonly today?: string;
  /** YYYY-MM-DDTHH:mm. It fixes the date too. With only `today` it is 00:00, and with neither the machine's clock. */
  readonly now?: string;
  /** Takes no lock, so that it can read beside a writer. It sees a folder as it was when opened. */
  readonly readOnly?: boolean;
  /** Hears of what is not an error but should be known, such as a recovery. By default, `process.emitWarning`. */
  readonly warn?: (message: string) => void;
  /** The name that the history and `who` give for whatever names nobody else. */
  readonly who?: string;
}

export interface RunOptions {
  /** The input `library`, for a transaction that is `given` it. */
  readonly library?: number;
  /** Sent again within a day, the request gets its first answer and does nothing more. */
  readonly requestId?: string;
  /** The person or program that runs it. */
  readonly who?: string;
}

export interface HistoryOptions {
  /** `Items`, which includes its details, or `Items.Loan`. By default, the whole system. */
  readonly file?: string;
  /** The values of one record's keys, in order. */
  readonly key?: readonly unknown[];
}

export interface ImportOptions extends Omit<ReadOptions, 'today'> {
  /** Overwrite records that have the same keys. A field that the input has no column for keeps its value. */
  readonly replace?: boolean;
  /** Store the good rows even if there are bad ones. */
  readonly skipBad?: boolean;
}

export interface ImportResult {
  readonly stored: number;
  readonly skipped: number;
  /** Why rows were skipped: the place, field and cause of each, up to a thousand. */
  readonly faults: readonly string[];
}

export interface ExportOptions {
  /** By default, `jsonl`. */
  readonly format?: ExportFormatName;
  /** The name of an `index` or `order`. By default, key order. */
  readonly order?: string;
  /** A condition on the record's fields. It needs the compiler, so `carrel/runtime` refuses it. */
  readonly where?: string;
}

export interface ReportOptions {
  /** By default, `text`. */
  readonly format?: 'text' | 'html' | 'pdf' | 'csv';
  /** The report's parameters. */
  readonly with?: Readonly<Record<string, unknown>>;
}

/** What cannot be done is thrown as a `CarrelError`. A refused or invalid request is an answer, and is not thrown. */
export interface Library {
  /** Resolves once the transaction is durable. Calls that are made together share one commit. */
  run(transaction: string, inputs?: Readonly<Record<string, unknown>>, options?: RunOptions): Promise<Answer>;
  /** `file` is `Items` or `Items.Loan`. `input` is a path, or contents with a name to call them by. All or nothing. */
  import(
    file: string,
    input: string | { name: string; data: string | Uint8Array },
    options?: ImportOptions,
  ): Promise<ImportResult>;
  export(file: string, options?: ExportOptions): AsyncIterable<Uint8Array>;
  report(name: string, options?: ReportOptions): AsyncIterable<Uint8Array>;
  /** The entries of the history, newest first. */
  history(options?: HistoryOptions): AsyncIterable<ShownEntry>;
  /** Puts back the records of an entry, as a new transaction. Refused if one has changed since, or a rule would break. */
  undo(number: number, options?: Pick<RunOptions, 'who' | 'requestId'>): Promise<Answer>;
  /** Erases from the history each change to a record, and its key wherever other records named it. */
  forget(file: string, key: readonly unknown[]): Promise<Forgotten>;
  /** One message for each fault in the store. None means that all is well. */
  verify(): Promise<string[]>;
  reorganize(): Promise<void>;
  /** Waits for what is under way, and frees the lock. */
  close(): Promise<void>;
}
