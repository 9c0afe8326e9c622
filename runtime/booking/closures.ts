/**
 * The days that stored records close. They are read from an index on each closure's last day, so closures that ended
 * before the day in question are never read.
 */
import { assert } from '../errors.js';
import type { Field } from '../records/field.js';
import type { Index } from '../records/indexes.js';
import { PartReader } from '../records/key-parts.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { Schema } from '../records/schema.js';
import type { View } from '../storage/store.js';
import { indexOfClosures, joinedRanges, withoutDays, type ClosureSource, type DayRange } from '../tables/calendars.js';
import type { Bytes } from '../values/bytes.js';
import { isoDate } from '../values/dates.js';
import type { Row } from '../values/value.js';

/** A question about one day is often followed by one about the days just before it. */
const daysReadEarly = 32;

/** One `closed File(first, last)` or `closed File(day)`. */
export class ClosureFile {
  readonly index: Index;

  constructor(
    schema: Schema,
    private readonly source: ClosureSource,
  ) {
    const kind = schema.headers(source.file);
    const table = indexOfClosures(kind.file, source);
    const index = schema.indexesOn(kind).find((each) => each.table === table);
    assert(index, `${kind.name} to have an index of its closures`);
    this.index = index;
  }

  /** The days that one record closes. */
  daysOf(row: Row): DayRange[] {
    const values = this.index.fields.map(({ field }) => row[field.slot] as number | undefined);
    const first = values.at(-1);
    return first === undefined ? [] : this.lessExceptions([{ first, last: values[0] ?? first }]);
  }

  /** A closure that ends before it starts is a slip, and would close nothing. */
  fault(row: Row): { field: Field; reason: string } | undefined {
    const [last, first = last] = this.index.fields.map(({ field }) => field);
    const [firstDay, lastDay] = [first, last].map(({ slot }) => row[slot] as number | undefined);
    if (firstDay === undefined || lastDay === undefined || firstDay <= lastDay) return undefined;
    return { field: last, reason: `${isoDate(lastDay)} is before ${first.name}, ${isoDate(firstDay)}` };
  }

  /** The days of the closures that end on `low` or later, and before `high` if there is one. */
  ending(view: View, low: number, high: number | undefined): DayRange[] {
    const { space, fields } = this.index;
    const [{ part, field }] = fields;
    const found: DayRange[] = [];
    const readUnder = (prefix: Bytes, hasBothDays: boolean): void => {
      const end = high === undefined ? rangeUnder(prefix).high : prefix + part(high);
      const cursor = view.scan({ low: prefix + part(low), high: end });
      while (cursor.next()) {
        const reader = new PartReader(cursor.key, prefix.length);
        const last = reader.number();
        found.push({ first: hasBothDays ? reader.number() : last, last });
      }
    };
    readUnder(space, fields.length > 1);
    // A record with no last day closes its first day alone.
    if (fields.length > 1 && field.presenceBit !== undefined) readUnder(space + part(undefined), false);
    return this.lessExceptions(found);
  }

  private lessExceptions(closures: readonly DayRange[]): DayRange[] {
    const forwards = closures.filter(({ first, last }) => first <= last);
    return withoutDays(forwards, this.source.except ?? []);
  }
}

/** What one view has of a calendar's closures. It remembers what it reads, so it must not outlive a change to them. */
export class Closures {
  /** In order, and apart from one another. */
  private runs: DayRange[] = [];
  /** Every closure that ends on this day or later has been read. */
  private readFrom: number | undefined;

  constructor(
    private readonly files: readonly ClosureFile[],
    private readonly view: View,
  ) {}

  has(day: number): boolean {
    if (this.readFrom === undefined || day < this.readFrom) this.readBackTo(day);
    const { runs } = this;
    let low = 0;
    let high = runs.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (runs[middle].last < day) low = middle + 1;
      else high = middle;
    }
    return low < runs.length && runs[low].first <= day;
  }

  private readBackTo(day: number): void {
    // A round number, so that a remote store is asked for the same range again and can answer from its cache.
    const low = (Math.floor(day / daysReadEarly) - 1) * daysReadEarly;
    const earlier = this.files.flatMap((file) => file.ending(this.view, low, this.readFrom));
    if (earlier.length > 0) this.runs = joinedRanges([...earlier, ...this.runs]);
    this.readFrom = low;
  }
}
