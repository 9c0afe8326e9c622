/** How what is found in a record becomes the value of one field. Reading and writing must agree on it. */
import type { Field } from '../../records/field.js';
import type { Scalar } from '../../values/constraints.js';
import { Misfit, valuesOf, type Value } from '../../values/value.js';
import { CellReader, Doubt } from '../cells/cell-reader.js';
import { dateOrders, type ReadOptions } from '../options.js';
import { titleMarker, unfiledStart, withoutBrackets, withoutMark } from './non-filing.js';
import { textOf, type Found } from './places.js';

/** An import may have been told any of these. */
const everyReading: readonly ReadOptions[] = dateOrders.flatMap((dateOrder) =>
  (['point', 'comma'] as const).flatMap((decimal) =>
    [1900, 2000].map((yearsFrom) => ({ dateOrder, decimal, yearsFrom })),
  ),
);

export class FieldValues {
  private readonly mark: ReturnType<typeof titleMarker> | undefined;
  private readonly reader: CellReader;
  private otherReaders?: readonly CellReader[];

  constructor(
    readonly field: Field,
    options: ReadOptions = {},
  ) {
    const { filing } = field.descriptor;
    this.mark = filing && (filing.rule === 'title' || filing.marks) ? titleMarker(filing) : undefined;
    this.reader = new CellReader(field, { ...options, note: undefined });
  }

  /** A year such as `[c1998].` is the number 1998. */
  plain(text: string): string {
    if (this.field.type.kind === 'number') return text.replace(/^\s*\[?[c©℗]?(\d+)\]?[.,]?\s*$/, '$1');
    return this.mark ? withoutBrackets(text) : text;
  }

  /** With a file-as mark where one is needed, whether or not the field obeys marks. */
  marked(found: Found, isUnimarc: boolean): string {
    const text = this.plain(found.text);
    const start = this.mark && unfiledStart(found, isUnimarc);
    return this.mark && start !== undefined ? this.mark(text, start) : text;
  }

  /** Why the field cannot hold this. A value with two meanings is left for the import to settle. */
  misfit(cell: string): string | undefined {
    const value = this.read(this.reader, cell);
    return value instanceof Misfit ? value.reason : undefined;
  }

  /** Whether an import could have made this value of what is found. */
  gives(found: Found, value: Scalar, isUnimarc: boolean): boolean {
    if (this.reads(found.text, value)) return true;
    // The place may have had fewer subfields when the record was imported.
    const taken = found.subfields.filter(([, , isTaken]) => isTaken);
    const isPartlyTaken = taken.length > 0 && taken.length < found.subfields.length;
    const asTaken = (isHeading: boolean): string => textOf({ ...found.place, isHeading }, taken, isUnimarc);
    return isPartlyTaken ? this.reads(asTaken(false), value) || this.reads(asTaken(true), value) : false;
  }

  private reads(text: string, value: Scalar): boolean {
    const cell = this.plain(text);
    const wanted = typeof value === 'string' ? withoutMark(this.field.descriptor.filing, value) : value;
    if (cell === wanted || cell === value) return true;
    const isRead = (reader: CellReader): boolean => {
      const read = this.read(reader, cell);
      return !(read instanceof Misfit) && [wanted, value].includes(valuesOf(read)[0]);
    };
    if (isRead(this.reader)) return true;
    if (typeof value !== 'number') return false;
    this.otherReaders ??= everyReading.map((options) => new CellReader(this.field, options));
    return this.otherReaders.some(isRead);
  }

  private read(reader: CellReader, cell: string): Value | Misfit {
    try {
      return reader.read(this.field.type.repeated ? [cell] : cell);
    } catch (error) {
      if (error instanceof Doubt) return undefined;
      throw error;
    }
  }
}
