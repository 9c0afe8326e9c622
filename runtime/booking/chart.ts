/**
 * The booking chart says which copies are taken when, so that booking reads a few small entries and no detail records,
 * however many a title has. Each title has a sheet for every stretch of time in which it has a booking. A booking is
 * marked on each sheet that it touches:
 *
 *   key     the file's booking space, the header's keys, the scale's part, the sheet's number
 *   record  for each booking, in no order: `from` less the sheet's start, `until` less `from`, the copy
 *
 * By day there is one scale, which has no part. By minute there are two, so that a long booking marks few sheets.
 *
 * A schedule that is by minute, or has `out` or `pinned`, has full marks. In those the copy is followed by the flags
 * (1 for out, 2 for pinned), the length of the detail's own keys, and those keys. The bookings that are out are marked
 * once more, on a sheet that starts at 0 and has a zero byte in place of its scale and number.
 */
import { numberPart, PartReader } from '../records/key-parts.js';
import { bookingSpace, spaceBytes } from '../records/key-spaces.js';
import type { Overlay } from '../storage/overlay.js';
import type { View } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Booking, Mark, Span } from './allocation.js';

interface Scale {
  readonly part: Bytes;
  /** The days or minutes on one sheet. */
  readonly size: number;
  /** Whatever lies beyond these two sheets is marked on them. */
  readonly firstSheet: number;
  readonly lastSheet: number;
  /** A longer booking goes on the next scale. */
  readonly longestBooking: number;
}

/** Days before 1903 share one sheet, as do those after 2194, so that "out until 9999-12-31" marks only a few hundred. */
const dayScales: readonly Scale[] = [
  { part: '', size: 128, firstSheet: -192, lastSheet: 640, longestBooking: Infinity },
];
/** About a day and a half, and about half a year. */
const minuteScales: readonly Scale[] = [
  { part: numberPart(1), size: 2 ** 11, firstSheet: -(2 ** 22), lastSheet: 2 ** 22, longestBooking: 2 ** 13 },
  { part: numberPart(2), size: 2 ** 18, firstSheet: -134, lastSheet: 450, longestBooking: Infinity },
];

const outSheetPart = '\x00';
const MarkFlag = { out: 1, pinned: 2 } as const;

export interface ChartForm {
  readonly isByMinute: boolean;
  readonly hasFullMarks: boolean;
}

interface Sheet {
  readonly key: Bytes;
  readonly start: number;
}

function sheetOf({ size, firstSheet, lastSheet }: Scale, time: number): number {
  // The `| 0` keeps the number, and the marks worked out from it, as small integers, which V8 handles faster.
  return Math.max(firstSheet, Math.min(Math.floor(time / size), lastSheet)) | 0;
}

/** One title's sheets. */
export class Chart {
  private readonly prefix: Bytes;
  private readonly scales: readonly Scale[];

  constructor(
    private readonly headerKey: Bytes,
    private readonly form: ChartForm,
  ) {
    this.prefix = bookingSpace(headerKey.charCodeAt(0)) + headerKey.slice(spaceBytes);
    this.scales = form.isByMinute ? minuteScales : dayScales;
  }

  /** Each booking on the sheets that `span` touches, once. Full marks are whole bookings. */
  read(view: View, span: Span): Mark[] {
    const marks: Mark[] = [];
    for (const scale of this.scales) {
      const first = sheetOf(scale, span.from);
      const last = sheetOf(scale, span.until);
      // A look-up is several times cheaper than a scan.
      if (last <= first + 1) {
        for (let sheet = first; sheet <= last; sheet++)
          this.gather(marks, view.get(this.keyOf(scale, sheet)) ?? '', scale, sheet, first);
        continue;
      }
      const cursor = view.scan({ low: this.keyOf(scale, first), high: this.keyOf(scale, last + 1) });
      const numberAt = this.prefix.length + scale.part.length;
      while (cursor.next())
        this.gather(marks, cursor.record, scale, new PartReader(cursor.key, numberAt).number(), first);
    }
    return marks;
  }

  /** Adds a sheet's marks, but for those that were on an earlier one, from `firstSheet` on. */
  private gather(marks: Mark[], record: Bytes, scale: Scale, sheet: number, firstSheet: number): void {
    const start = sheet * scale.size;
    for (const reader = new PartReader(record, 0); !reader.atEnd;) {
      const mark = this.nextMark(reader, record, start);
      if (sheet === firstSheet || mark.from >= start) marks.push(mark);
    }
  }

  /** The bookings that are out, however long ago they should have ended. */
  readOut(view: View): Booking[] {
    return this.marksOn(view.get(this.prefix + outSheetPart), 0) as Booking[];
  }

  /** Whether reading for one span reads all that the other needs. */
  covers(read: Span, other: Span): boolean {
    const [finest] = this.scales;
    const startsWithin = sheetOf(finest, read.from) <= sheetOf(finest, other.from);
    return startsWithin && sheetOf(finest, other.until) <= sheetOf(finest, read.until);
  }

  mark(overlay: Overlay, booking: Booking): void {
    for (const { key, start } of this.sheetsOf(booking))
      overlay.set(key, (overlay.get(key) ?? '') + this.written(booking, start));
  }

  erase(overlay: Overlay, booking: Booking): void {
    for (const { key, start } of this.sheetsOf(booking)) {
      const marks = this.split(overlay.get(key));
      const at = marks.indexOf(this.written(booking, start));
      if (at >= 0) overlay.set(key, marks.toSpliced(at, 1).join('') || undefined);
    }
  }

  /** The sheets, by key, of a title that has just these bookings. */
  sheetsFor(bookings: Iterable<Booking>): Map<Bytes, Bytes> {
    const sheets = new Map<Bytes, Bytes>();
    for (const booking of bookings) {
      for (const { key, start } of this.sheetsOf(booking))
        sheets.set(key, (sheets.get(key) ?? '') + this.written(booking, start));
    }
    return sheets;
  }

  /** A sheet's marks in a set order, for comparing it with another. */
  tidy(record: Bytes): Bytes {
    return this.split(record).sort().join('');
  }

  private sheetsOf({ from, until, isOut }: Mark): Sheet[] {
    const scale = this.scales.find(({ longestBooking }) => until - from < longestBooking) as Scale;
    const sheets: Sheet[] = isOut ? [{ key: this.prefix + outSheetPart, start: 0 }] : [];
    for (let sheet = sheetOf(scale, from); sheet <= sheetOf(scale, until); sheet++)
      sheets.push({ key: this.keyOf(scale, sheet), start: sheet * scale.size });
    return sheets;
  }

  private keyOf(scale: Scale, sheet: number): Bytes {
    return this.prefix + scale.part + numberPart(sheet);
  }

  private written({ key, copy, from, until, isOut, isPinned }: Booking, start: number): Bytes {
    const mark = numberPart(from - start) + numberPart(until - from) + numberPart(copy);
    if (!this.form.hasFullMarks) return mark;
    const flags = (isOut ? MarkFlag.out : 0) | (isPinned ? MarkFlag.pinned : 0);
    const ownKeys = key.slice(this.headerKey.length);
    return mark + numberPart(flags) + numberPart(ownKeys.length) + ownKeys;
  }

  /** The bytes of each mark on a sheet. */
  private split(record: Bytes = ''): Bytes[] {
    const marks: Bytes[] = [];
    for (const reader = new PartReader(record, 0); !reader.atEnd;) {
      const markStart = reader.at;
      this.nextMark(reader, record, 0);
      marks.push(record.slice(markStart, reader.at));
    }
    return marks;
  }

  private marksOn(record: Bytes = '', start: number): Mark[] {
    const marks: Mark[] = [];
    for (const reader = new PartReader(record, 0); !reader.atEnd;) marks.push(this.nextMark(reader, record, start));
    return marks;
  }

  private nextMark(reader: PartReader, record: Bytes, start: number): Mark | Booking {
    const from = start + reader.number();
    const until = from + reader.number();
    const copy = reader.number();
    if (!this.form.hasFullMarks) return { copy, from, until };
    const flags = reader.number();
    const length = reader.number();
    const key = this.headerKey + record.slice(reader.at, (reader.at += length));
    return { key, copy, from, until, isOut: (flags & MarkFlag.out) !== 0, isPinned: (flags & MarkFlag.pinned) !== 0 };
  }
}
