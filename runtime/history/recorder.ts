/** Puts what a transaction, import or migration did in the history, among its own writes. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import type { Overlay } from '../storage/overlay.js';
import { valuesOf } from '../values/value.js';
import { unwatched } from '../watch.js';
import { Anonymiser, type Clearing } from './anonymising.js';
import { anonymousFields, Synonyms } from './anonymous-fields.js';
import type { HistoryEntry, Particulars, RecordChange } from './entry.js';
import { appendEntry, lastEntryNumber } from './writing.js';

/** Who ran what, and when. */
export type Occasion = Pick<HistoryEntry, 'time' | 'who' | 'run'>;

export class Recorder {
  private readonly anonymous: ReadonlyMap<RecordKind, readonly Field[]>;
  readonly synonyms: Synonyms;

  constructor(readonly schema: Schema) {
    this.anonymous = anonymousFields(schema);
    this.synonyms = new Synonyms(schema);
  }

  /** Gives the new entry's number. */
  record(
    overlay: Overlay,
    { time, who, run }: Occasion,
    changes: readonly RecordChange[],
    particulars?: Particulars,
    watch = unwatched,
  ): number {
    const number = lastEntryNumber(overlay) + 1;
    let entry: HistoryEntry = { number, time, who, run, changes };
    if (particulars) entry = { ...entry, ...particulars };
    // An undo only takes back a value that was given by mistake.
    const clearings =
      this.anonymous.size === 0 || entry.undoes ? [] : changes.flatMap((each) => this.clearingsIn(each));
    if (clearings.length > 0) {
      new Anonymiser(this.schema, this.synonyms, overlay, watch).erase(clearings);
      entry = { ...entry, changes: changes.map((each) => this.withoutCleared(each)), isPartlyForgotten: true };
    }
    appendEntry(overlay, entry);
    return number;
  }

  private clearingsIn({ kind, key, before, after }: RecordChange): Clearing[] {
    const fields = this.anonymous.get(kind);
    if (!fields || !before || !after) return [];
    const cleared = fields.filter(({ slot }) => before[slot] !== undefined && after[slot] === undefined);
    return cleared.map((field) => ({ kind, key, field, values: valuesOf(before[field.slot]) }));
  }

  private withoutCleared(change: RecordChange): RecordChange {
    const before = this.clearingsIn(change).reduce((row, { field }) => row?.with(field.slot, undefined), change.before);
    return { ...change, before };
  }
}

/** Undefined for a system that keeps no history. */
export function recorderOf(schema: Schema): Recorder | undefined {
  return schema.tables.historyDays === undefined ? undefined : new Recorder(schema);
}

export function noHistoryMessage({ tables: { system } }: Schema): string {
  return `${system} keeps no history. To start one, begin its definition with: system ${system} { history 400 days }`;
}
