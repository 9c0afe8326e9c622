/** What a format provides. Its reader only finds cells; cells/ turns them into values, the same way for all. */
import { CarrelError } from '../errors.js';
import { limits } from '../limits.js';
import type { CopyKind } from '../records/copies.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { quoted, type Row } from '../values/value.js';
import type { Input } from './input.js';
import type { FoundRecord } from './marc/record.js';
import type { DecimalMark, ReadOptions } from './options.js';

export type WrittenParts = AsyncIterable<string | Uint8Array>;

/** A number that the file holds as a number, and so has no doubtful spelling. `shown` is what a text field takes. */
export class NumberCell {
  constructor(
    readonly plain: string,
    readonly shown = plain,
  ) {}
}

/** A cell that holds no usable value. It is a fault only if a field asks for it. */
export class BrokenCell {
  constructor(readonly reason: string) {}
}

export type InputCell = string | NumberCell | BrokenCell | undefined | readonly InputCell[];

export interface RawRecord {
  readonly place: number;
  readonly cells: readonly InputCell[];
  /** Why the record as a whole cannot be read. */
  readonly fault?: string;
  /** The cells of each of its copies, where the source has `copies`. */
  readonly copies?: readonly (readonly InputCell[])[];
  /** Records that have the same are one title. Only the first one's own cells are stored, and the copies of all. */
  readonly identity?: string;
}

export interface RawRecords {
  /** What a place counts: "line", "row", "record" or "card". */
  readonly unit: string;
  /** The decimal mark that files like this one tend to have. */
  readonly usualMark?: DecimalMark;
  /** From the start, as often as asked. */
  records(): AsyncIterable<readonly RawRecord[]>;
}

/** How cells stand for the fields of one kind of record. */
export interface CellLayout {
  /** For each field's slot, which cell holds it. Without this, cells are in slot order. */
  readonly positions?: readonly (number | undefined)[];
  /** Whether the input has a place for this field, even an empty one. Valid once all the records are read. */
  supplies(field: Field): boolean;
}

/** An input opened for one kind of record. */
export interface CellSource extends RawRecords, CellLayout {
  /** Set where records bring copies. The fields of `link` need no cells. */
  readonly copies?: CopyKind & CellLayout;
  /** The records are copies, which an import of their titles from the same input may have stored already. */
  readonly mayBeStored?: boolean;
  /** Set for MARC, whose titles and copies may have to be matched with stored ones by something other than a key. */
  readonly marc?: { readonly copies?: CopyKind };
  readonly rejectsExtension: string;
  rejects(places: ReadonlySet<number>): WrittenParts;
}

export interface InputColumn {
  readonly heading: string;
  readonly marc?: string;
}

/** An input opened with no definition, in order to infer one. */
export interface ColumnSource extends RawRecords {
  /** One for each cell. It may grow as records are read. */
  readonly columns: readonly InputColumn[];
  /** Its records are rows under headings, as in a spreadsheet. */
  readonly isTable?: boolean;
}

export interface FormatReader {
  /** If the input has copies of one of the `copyKinds`, the reader may give them with their titles. */
  open(kind: RecordKind, input: Input, options: ReadOptions, copyKinds?: readonly CopyKind[]): Promise<CellSource>;
  /** Absent where the format says nothing of its own fields. */
  explore?(input: Input, options: ReadOptions): Promise<ColumnSource>;
  /** MARC has this instead. It gives a function that reads the records from the start. */
  marcRecords?(input: Input, options: ReadOptions): Promise<() => AsyncIterable<FoundRecord[]>>;
}

/** The copies that go out with their titles. */
export interface WrittenCopies extends CopyKind {
  /** For each of these titles, its copies. */
  of(titles: readonly Row[]): Promise<Row[][]>;
}

export type FormatWriter = (
  kind: RecordKind,
  batches: AsyncIterable<readonly Row[]>,
  copies?: WrittenCopies,
) => WrittenParts;

/** A format in which each record is a line that depends on no other. Lines come with their ends. */
export type LineFormat = (kind: RecordKind) => { readonly heading: string; line(row: Row): string };

export function lineWriter(format: LineFormat): FormatWriter {
  return async function* (kind, batches) {
    const { heading, line } = format(kind);
    if (heading) yield heading;
    for await (const rows of batches) yield rows.map(line).join('');
  };
}

/** What spoils a whole input. `place` is such as "line 12". */
export function inputError(input: Pick<Input, 'name'>, place: string | undefined, cause: string): CarrelError {
  return new CarrelError('input', `${input.name}${place ? `, ${place}` : ''}: ${cause}`);
}

/** A stored value that the chosen format has no way to hold. */
export function outputError(kind: RecordKind, row: Row, field: string | undefined, cause: string): CarrelError {
  return new CarrelError('input', `${kind.describe(row)}${field ? `, ${field}` : ''}: ${cause}`);
}

export const recordLimit = `the limit of ${limits.recordBytes / 1024 / 1024} MB for a record`;

export function isRequired({ descriptor }: Field): boolean {
  return !descriptor.mayBeLeftOut;
}

/** `"a", "b" and 3 more`. */
export function listed(texts: readonly string[], most = 30): string {
  return texts.slice(0, most).map(quoted).join(', ') + (texts.length > most ? ` and ${texts.length - most} more` : '');
}
