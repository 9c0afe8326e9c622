/** Delivery tables: what may happen on each day. */

export const DayFlag = { open: 1, ships: 2, returns: 4, exam: 8 } as const;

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
  readonly lastShippingDay?: number;
  readonly leadDays: number;
  /** In open days, and at least 1. */
  readonly keepDays: number;
  readonly turnaroundDays: number;
  /** Absent where bookings may be any time ahead. */
  readonly advanceDays?: number;
}
