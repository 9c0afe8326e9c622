/** Works out, from a delivery table, the days for which one use takes a copy. */
import { DayFlag, type DeliveryTable } from '../tables/calendars.js';
import { weekdayOf } from '../values/dates.js';

/** The days of one booking. The copy is unavailable from `from` to `until`, both included. */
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

const searchDays = 366;
const pageShift = 9;
const pageDays = 1 << pageShift;

export class Calendar {
  /** Flags are laid out a page of days at a time, when first asked for. */
  private readonly pages = new Map<number, Uint8Array>();

  constructor(readonly table: DeliveryTable) {}

  flagsOn(day: number): number {
    const page = day >> pageShift;
    return (this.pages.get(page) ?? this.layOut(page))[day & (pageDays - 1)];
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
    if (!(this.flagsOn(use) & DayFlag.open)) return 'not open';
    if (use > today + advanceDays) return 'too far ahead';
    const from = this.search(use - leadDays - extraLeadDays, -1, DayFlag.ships);
    if (from === undefined || from < today) return 'would ship before today';
    if (from > lastShippingDay) return 'would ship after the last shipping day';

    let kept: number | undefined = use;
    for (let days = 1; days < keepDays && kept !== undefined; days++) kept = this.search(kept + 1, 1, DayFlag.open);
    const back = kept === undefined ? undefined : this.search(kept, 1, DayFlag.returns);
    if (back === undefined) return 'cannot be returned within a year';
    return { from, use, return: back, until: back + turnaroundDays + extraTurnaroundDays };
  }

  private search(start: number, step: 1 | -1, flag: number): number | undefined {
    for (let tried = 0, day = start; tried <= searchDays; tried++, day += step)
      if (this.flagsOn(day) & flag) return day;
    return undefined;
  }
}
