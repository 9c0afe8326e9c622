/** Delivery tables: what may happen on each day. */
import type { FileTable, OrderTable } from './descriptors.js';
import { storedIndexes } from './indexes.js';

export const DayFlag = { open: 1, ships: 2, returns: 4, exam: 8 } as const;

/** The flags that a closed day loses. */
export const closedFlags = DayFlag.open | DayFlag.ships | DayFlag.returns;

/** Both days are included. */
export interface DayRange {
  readonly first: number;
  readonly last: number;
}

/** Each header of `file` closes the days from its field `first` to its field `last`, or with no `last` that one day. */
export interface ClosureSource {
  readonly file: number;
  readonly first: number;
  readonly last?: number;
  /** Days that these records never close. */
  readonly except?: readonly DayRange[];
}

/** Minutes from midnight. */
export interface OpeningHours {
  readonly opens: number;
  readonly closes: number;
}

export interface DeliveryTable {
  readonly name: string;
  readonly number: number;
  readonly doc?: string;
  /** The flags of each day of an ordinary week, Monday first. */
  readonly week: readonly number[];
  /** Applied in order to the days from `first` to `last`: single extra days, then examinations, then closures. */
  readonly exceptions: readonly {
    readonly first: number;
    readonly last: number;
    readonly set: number;
    readonly clear: number;
  }[];
  readonly closures?: readonly ClosureSource[];
  /** For each day of the week, Monday first: its periods in order. Absent where every open day is open all day. */
  readonly hours?: readonly (readonly OpeningHours[])[];
  readonly lastShippingDay?: number;
  readonly leadDays: number;
  /** `leadDays` counts open days only. */
  readonly leadInOpenDays?: boolean;
  /** This and `turnaroundMinutes` count only in a schedule of `datetime`. */
  readonly leadMinutes?: number;
  /** In open days, and at least 1. */
  readonly keepDays: number;
  readonly turnaroundDays: number;
  readonly turnaroundInOpenDays?: boolean;
  readonly turnaroundMinutes?: number;
  /** Absent where bookings may be any time ahead. */
  readonly advanceDays?: number;
}

/** Closures are read through an index on their last day and then their first, or on their only day. */
export function indexOfClosures(file: FileTable, { first, last }: ClosureSource): OrderTable | undefined {
  const wanted = last === undefined ? [first] : [last, first];
  return storedIndexes(file).find(
    ({ detail, fields }) => !detail && fields.map(({ field }) => field).join() === wanted.join(),
  );
}

/** What is left of `ranges` once the days of `removed` are taken out. */
export function withoutDays(ranges: readonly DayRange[], removed: readonly DayRange[]): DayRange[] {
  let left = [...ranges];
  for (const gap of removed) {
    left = left.flatMap((range) => {
      if (gap.last < range.first || range.last < gap.first) return [range];
      const before = { first: range.first, last: gap.first - 1 };
      const after = { first: gap.last + 1, last: range.last };
      return [before, after].filter(({ first, last }) => first <= last);
    });
  }
  return left;
}

/** The same days in order, with ranges that overlap or touch made one. */
export function joinedRanges(ranges: readonly DayRange[]): DayRange[] {
  const runs: { first: number; last: number }[] = [];
  for (const { first, last } of ranges.toSorted((a, b) => a.first - b.first)) {
    const run = runs.at(-1);
    if (run && first <= run.last + 1) run.last = Math.max(run.last, last);
    else runs.push({ first, last });
  }
  return runs;
}
