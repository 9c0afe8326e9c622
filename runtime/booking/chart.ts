/**
 * The booking chart says which copies are out when, so that booking reads one small entry and no detail records,
 * however many a title has. Each title has a sheet for every 128 days in which it has a booking. A booking is marked on
 * each sheet that it touches:
 *
 *   key     the file's booking space, the header's keys, the sheet's number
 *   record  for each booking, in no order: `from` less the sheet's first day, `until` less `from`, the copy
 */
import { numberPart, PartReader } from '../records/key-parts.js';
import { bookingSpace, spaceBytes } from '../records/key-spaces.js';
import type { Overlay } from '../storage/overlay.js';
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Mark, BookedDays } from './allocation.js';

const sheetShift = 7;
/** Days before 1903 share one sheet, as do those after 2194, so that "out until 9999-12-31" marks only a few hundred. */
const firstSheet = -192;
const lastSheet = 640;

function sheetOf(day: number): number {
  return Math.max(firstSheet, Math.min(day >> sheetShift, lastSheet));
}

function written({ copy, from, until }: Mark, sheet: number): Bytes {
  return numberPart(from - (sheet << sheetShift)) + numberPart(until - from) + numberPart(copy);
}

function marksOn(record: Bytes, sheet: number): Mark[] {
  const marks: Mark[] = [];
  for (const reader = new PartReader(record, 0); !reader.atEnd;) {
    const from = (sheet << sheetShift) + reader.number();
    const until = from + reader.number();
    marks.push({ copy: reader.number(), from, until });
  }
  return marks;
}

/** Whether reading the chart for one span reads all that the other needs. */
export function sharesSheets(read: BookedDays, other: BookedDays): boolean {
  return sheetOf(read.from) <= sheetOf(other.from) && sheetOf(other.until) <= sheetOf(read.until);
}

/** A sheet's marks in a set order, for comparing it with another. */
export function tidySheet(record: Bytes): Bytes {
  const marks = marksOn(record, 0).map((mark) => written(mark, 0));
  return marks.sort().join('');
}

/** One title's sheets. */
export class Chart {
  private readonly prefix: Bytes;

  constructor(headerKey: Bytes) {
    this.prefix = bookingSpace(headerKey.charCodeAt(0)) + headerKey.slice(spaceBytes);
  }

  /** Each booking on the sheets that `span` touches, once. */
  read(view: View, span: BookedDays): Mark[] {
    const first = sheetOf(span.from);
    const last = sheetOf(span.until);
    const marks = marksOn(view.get(this.keyOf(first)) ?? '', first);
    const addLater = (record: Bytes, sheet: number): void => {
      for (const mark of marksOn(record, sheet)) if (sheetOf(mark.from) === sheet) marks.push(mark);
    };
    // A look-up is several times cheaper than a scan.
    if (last === first + 1) addLater(view.get(this.keyOf(last)) ?? '', last);
    else if (last > first) {
      const cursor = view.scan({ low: this.keyOf(first + 1), high: this.keyOf(last + 1) });
      while (cursor.next()) addLater(cursor.record, new PartReader(cursor.key, this.prefix.length).number());
    }
    return marks;
  }

  mark(overlay: Overlay, mark: Mark): void {
    for (let sheet = sheetOf(mark.from); sheet <= sheetOf(mark.until); sheet++) {
      const key = this.keyOf(sheet);
      overlay.set(key, (overlay.get(key) ?? '') + written(mark, sheet));
    }
  }

  erase(overlay: Overlay, mark: Mark): void {
    for (let sheet = sheetOf(mark.from); sheet <= sheetOf(mark.until); sheet++) {
      const key = this.keyOf(sheet);
      const marks = marksOn(overlay.get(key) ?? '', sheet).map((each) => written(each, sheet));
      const at = marks.indexOf(written(mark, sheet));
      if (at >= 0) overlay.set(key, marks.toSpliced(at, 1).join('') || undefined);
    }
  }

  /** The sheets, by key, of a title that has just these bookings. */
  sheetsFor(marks: Iterable<Mark>): Map<Bytes, Bytes> {
    const sheets = new Map<Bytes, Bytes>();
    for (const mark of marks) {
      for (let sheet = sheetOf(mark.from); sheet <= sheetOf(mark.until); sheet++) {
        const key = this.keyOf(sheet);
        sheets.set(key, (sheets.get(key) ?? '') + written(mark, sheet));
      }
    }
    return sheets;
  }

  private keyOf(sheet: number): Bytes {
    return this.prefix + numberPart(sheet);
  }
}
