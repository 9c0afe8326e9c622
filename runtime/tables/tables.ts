/** The only thing that passes from the language to the runtime. It is plain data, which json-form.ts saves and reads. */
import type { DeliveryTable } from './calendars.js';
import type { CodeTable, FileTable } from './descriptors.js';
import type { ReportTable } from './reports.js';
import type { RoleTable } from './roles.js';
import type { Message, RoutineTable, TransactionTable } from './transactions.js';

export const tablesVersion = 1;

export const blockSizes = [256, 512, 1024, 2048, 4096];

export interface Tables {
  readonly carrel: typeof tablesVersion;
  readonly system: string;
  readonly doc?: string;
  readonly blockBytes: number;
  /** For how many days each change is kept. There only if the system keeps a history. */
  readonly historyDays?: number;
  readonly codes: readonly CodeTable[];
  readonly calendars: readonly DeliveryTable[];
  readonly files: readonly FileTable[];
  /** The terminal message that starts with `/`. Its values last for the rest of the transmission. */
  readonly customer?: Message;
  readonly routines: readonly RoutineTable[];
  readonly transactions: readonly TransactionTable[];
  readonly reports: readonly ReportTable[];
  /** There only if the definition declares some. */
  readonly roles?: readonly RoleTable[];
}
