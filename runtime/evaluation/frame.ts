/** What expressions run against: their variables, the date and time, and the records. */
import type { Calendar } from '../booking/calendar.js';
import type { Obstacle } from '../booking/obstacles.js';
import type { RecordKind } from '../records/record-kind.js';
import type { View } from '../storage/store.js';
import type { DayRange } from '../tables/calendars.js';
import type { Bytes } from '../values/bytes.js';
import type { Fraction } from '../values/fractions.js';
import { datetimeOf } from '../values/times.js';
import type { Row, Value } from '../values/value.js';
import { unwatched, type Watch } from '../watch.js';
import { WrittenRows } from './written-rows.js';

/** A record in a variable. Read it through {@link Records.rowOf}: `row` is only how it was when found. */
export interface FoundRecord {
  readonly key: Bytes;
  readonly row: Row;
}

export type Operand = Value | Fraction | FoundRecord | DayRange;

export interface Frame {
  readonly slots: Operand[];
  readonly today: number;
  /** The minute within today, as a datetime. */
  readonly now: number;
  /** Who is running a transaction, where that is known. */
  readonly who?: string;
  readonly records: Records;
}

export type Compiled<T = Operand> = (frame: Frame) => T;

/** A view may bring the watch for all that is read through it. */
export interface WatchedView extends View {
  readonly watch?: Watch;
}

export class Records {
  /** Why the run's last `reserve` gave nothing. */
  obstacle: Obstacle | undefined;
  /** What this run has written, so that a variable bound earlier sees it. */
  readonly written = new WrittenRows();
  /** Once a run has written a closure, what it read of them before may be out of date, so nothing is remembered. */
  protected hasWrittenClosure = false;
  private calendars: Map<Calendar, Calendar> | undefined;

  constructor(
    readonly view: WatchedView,
    readonly watch: Watch = view.watch ?? unwatched,
  ) {}

  find(kind: RecordKind, key: Bytes): FoundRecord | undefined {
    const record = this.view.get(key);
    return record === undefined ? undefined : { key, row: kind.unpack(key, record) };
  }

  /** The calendar with the closures that are stored. */
  withClosures(calendar: Calendar): Calendar {
    if (calendar.closureFiles.length === 0 || this.hasWrittenClosure) return calendar.seenIn(this.view);
    this.calendars ??= new Map();
    let seen = this.calendars.get(calendar);
    if (!seen) this.calendars.set(calendar, (seen = calendar.seenIn(this.view)));
    return seen;
  }

  rowOf({ key, row }: FoundRecord): Row {
    return this.written.get(key)?.row ?? row;
  }
}

/** A loop, since `fill` costs more to call than a few slots do to set. */
export function emptySlots(count: number): Operand[] {
  const slots = new Array<Operand>(count);
  for (let slot = 0; slot < count; slot++) slots[slot] = undefined;
  return slots;
}

export function newFrame(records: Records, today: number, slots: number, now = datetimeOf(today, 0)): Frame {
  return { slots: emptySlots(slots), today, now, records };
}

/** Ends a run with the answer `refused`. Not an Error: refusals are ordinary, and a stack trace is slow to make. */
export class Refused {
  constructor(
    readonly message: string,
    /** The run's writes so far are stored all the same. */
    readonly keep = false,
  ) {}
}
