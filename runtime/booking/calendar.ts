/** Works out, from a delivery table, which days are open, and the days for which one use takes a copy. */
import type { Schema } from '../records/schema.js';
import type { View } from '../storage/store.js';
import { closedFlags, DayFlag, type DeliveryTable, type OpeningHours } from '../tables/calendars.js';
import { weekdayOf } from '../values/dates.js';
import { minutesPerDay } from '../values/times.js';
import { ClosureFile, Closures } from './closures.js';

/** The days of one booking, or its minutes, as its record holds them. */
export interface LoanDays {
  readonly from: number;
  readonly use: number;
  readonly return: number;
  readonly until: number;
}

/** Why a day of use is ruled out, whichever copies are free. */
export type Objection =
  | 'not open'
  | 'too far ahead'
  | 'would ship before today'
  | 'would ship after the last shipping day'
  | 'cannot be returned within a year'
  | 'would be out longer than the record can hold';

const allDay: readonly OpeningHours[] = [{ opens: 0, closes: minutesPerDay }];
const searchDays = 366;
const pageShift = 9;
const pageDays = 1 << pageShift;

/** By number. They know only the days that the definition states, until `seenIn` gives them a store to read. */
export function calendarsOf(schema: Schema): Map<number, Calendar> {
  return new Map(
    schema.tables.calendars.map((table) => {
      const files = (table.closures ?? []).map((source) => new ClosureFile(schema, source));
      return [table.number, new Calendar(table, files)];
    }),
  );
}

export class Calendar {
  constructor(
    readonly table: DeliveryTable,
    readonly closureFiles: readonly ClosureFile[] = [],
    private readonly closures?: Closures,
    /** The flags that the table gives are laid out a page of days at a time, when first asked for. */
    private readonly pages = new Map<number, Uint8Array>(),
  ) {}

  /** This calendar with the closures stored in `view`. It must not be kept once they have changed. */
  seenIn(view: View): Calendar {
    const { table, closureFiles, pages } = this;
    return closureFiles.length === 0
      ? this
      : new Calendar(table, closureFiles, new Closures(closureFiles, view), pages);
  }

  flagsOn(day: number): number {
    const page = day >> pageShift;
    const flags = (this.pages.get(page) ?? this.layOut(page))[day & (pageDays - 1)];
    return flags & closedFlags && this.closures?.has(day) ? flags & ~closedFlags : flags;
  }

  isOpen(day: number): boolean {
    return (this.flagsOn(day) & DayFlag.open) !== 0;
  }

  /** In order. A day that is not open has none. */
  hoursOn(day: number): readonly OpeningHours[] {
    return this.isOpen(day) ? (this.table.hours?.[weekdayOf(day)] ?? allDay) : [];
  }

  /** The day itself if it is open, or else the next or previous open day. Undefined after a year with none. */
  nearestOpen(day: number, step: 1 | -1): number | undefined {
    return this.search(day, step, DayFlag.open);
  }

  /** `count` days later or, if it is negative, earlier. Undefined after a year with no open day. */
  daysOn(day: number, count: number, inOpenDays: boolean | undefined): number | undefined {
    if (!inOpenDays) return day + count;
    const step = count < 0 ? -1 : 1;
    let reached: number | undefined = day;
    for (let left = Math.abs(count); left > 0 && reached !== undefined; left--)
      reached = this.nearestOpen(reached + step, step);
    return reached;
  }

  private layOut(page: number): Uint8Array {
    const start = page << pageShift;
    const flags = Uint8Array.from({ length: pageDays }, (_, at) => this.table.week[weekdayOf(start + at)]);
    for (const { first, last, set, clear } of this.table.exceptions) {
      for (let at = Math.max(first - start, 0); at <= Math.min(last - start, pageDays - 1); at++) {
        flags[at] = (flags[at] & ~clear) | set;
      }
    }
    this.pages.set(page, flags);
    return flags;
  }

  loanDays(use: number, today: number, extraLeadDays = 0, extraTurnaroundDays = 0): LoanDays | Objection {
    const { advanceDays = Infinity, lastShippingDay = Infinity, leadDays, keepDays, turnaroundDays } = this.table;
    if (!this.isOpen(use)) return 'not open';
    if (use > today + advanceDays) return 'too far ahead';
    const latest = this.daysOn(use, -leadDays, this.table.leadInOpenDays);
    const from = latest === undefined ? undefined : this.search(latest - extraLeadDays, -1, DayFlag.ships);
    if (from === undefined || from < today) return 'would ship before today';
    if (from > lastShippingDay) return 'would ship after the last shipping day';

    const kept = this.daysOn(use, keepDays - 1, true);
    const back = kept === undefined ? undefined : this.search(kept, 1, DayFlag.returns);
    const ready = back === undefined ? undefined : this.daysOn(back, turnaroundDays, this.table.turnaroundInOpenDays);
    if (back === undefined || ready === undefined) return 'cannot be returned within a year';
    return { from, use, return: back, until: ready + extraTurnaroundDays };
  }

  /** The first day from `start` on, or back, that has the flag. Undefined after a year with none. */
  search(start: number, step: 1 | -1, flag: number): number | undefined {
    for (let tried = 0, day = start; tried <= searchDays; tried++, day += step)
      if (this.flagsOn(day) & flag) return day;
    return undefined;
  }
}

/** What a booking is asked for under. */
export interface Terms {
  readonly calendar: Calendar;
  /** A datetime. */
  readonly now: number;
  readonly extraLeadDays?: number;
  readonly extraTurnaroundDays?: number;
}
