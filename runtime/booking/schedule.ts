/** A file's bookings: the fields that play each role, and what makes a booking valid. */
import type { Field } from '../records/field.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import type { View } from '../storage/store.js';
import type { ScheduleTable } from '../tables/descriptors.js';
import type { Bytes } from '../values/bytes.js';
import { firstDay, isoDate, lastDay } from '../values/dates.js';
import type { Row } from '../values/value.js';
import { overlap, type Booking } from './allocation.js';
import type { LoanDays } from './calendar.js';
import { Chart } from './chart.js';

type ScheduleRole = Exclude<keyof ScheduleTable, 'rearrange'>;

const dayRoles = ['from', 'use', 'return', 'until'] as const;

const schedules = new WeakMap<RecordKind, Schedule>();

/** The schedule of a kind of detail, if its file has one. */
export function scheduleOf(details: RecordKind | undefined): Schedule | undefined {
  if (!details?.header || !details.file.schedule) return undefined;
  let schedule = schedules.get(details);
  if (!schedule) schedules.set(details, (schedule = new Schedule(details.header, details, details.file.schedule)));
  return schedule;
}

export class Schedule {
  readonly rearrange: boolean;
  readonly roles: { readonly [R in keyof Pick<ScheduleTable, ScheduleRole>]: Field };
  /** The pairs of days that the record keeps as a distance, and the first distance that its bits cannot hold. */
  private readonly distances: { first: keyof LoanDays; last: keyof LoanDays; tooFar: number }[] = [];

  constructor(
    readonly headers: RecordKind,
    readonly details: RecordKind,
    { rearrange, ...numbers }: ScheduleTable,
  ) {
    const fields = [...headers.fields, ...details.fields];
    const roles = Object.entries(numbers).map(([role, number]) => [
      role,
      fields.find((field) => field.number === number),
    ]);
    this.roles = Object.fromEntries(roles) as Schedule['roles'];
    this.rearrange = rearrange;
    for (const role of dayRoles) {
      const { packing, bits = 0 } = this.roles[role]?.descriptor ?? {};
      if (packing?.kind !== 'displacement') continue;
      const base = dayRoles.find((other) => this.roles[other]?.number === packing.from);
      if (!base) continue;
      const [first, last] = packing.backwards ? [role, base] : [base, role];
      this.distances.push({ first, last, tooFar: 2 ** bits });
    }
  }

  canHold(days: LoanDays): boolean {
    for (const { first, last, tooFar } of this.distances) if (days[last] - days[first] >= tooFar) return false;
    return true;
  }

  copiesOf(header: Row): number {
    return (header[this.roles.copies.slot] as number | undefined) ?? 0;
  }

  bookingOf(key: Bytes, detail: Row): Booking {
    const { copy, from, until } = this.roles;
    return {
      key,
      copy: detail[copy.slot] as number,
      from: detail[from.slot] as number,
      until: detail[until.slot] as number,
    };
  }

  /** A header's bookings that last until `day` or later, in key order. */
  bookings(view: View, headerKey: Bytes, day = firstDay): Booking[] {
    const marks = new Chart(headerKey).read(view, { from: day, until: lastDay });
    const count = marks.filter(({ until }) => until >= day).length;
    const bookings: Booking[] = [];
    if (count === 0) return bookings;
    // Keys mostly rise with time, so reading from the end finds them all before it reaches the old ones.
    const cursor = view.scan({ low: `${headerKey}\x00`, high: rangeUnder(headerKey).high }, true);
    while (bookings.length < count && cursor.next()) {
      const booking = this.bookingOf(cursor.key, this.details.unpack(cursor.key, cursor.record));
      if (booking.until >= day) bookings.push(booking);
    }
    return bookings.reverse();
  }

  /** Why a booking cannot stand beside the others of its header. */
  fault(
    booking: Booking,
    others: readonly Booking[],
    copies: number,
    today: number,
  ): { field: Field; reason: string } | undefined {
    const { key, copy, from, until } = booking;
    if (until < from) {
      return {
        field: this.roles.until,
        reason: `${isoDate(until)} is before ${this.roles.from.name}, ${isoDate(from)}`,
      };
    }
    if (copy < 1 || (copy > copies && until >= today)) {
      return { field: this.roles.copy, reason: `there is no copy ${copy}, as ${this.roles.copies.name} is ${copies}` };
    }
    const clash = others.find((other) => other.copy === copy && other.key !== key && overlap(other, booking));
    return clash && { field: this.roles.copy, reason: `the booking clashes with ${this.describe(clash)}` };
  }

  /** Why `copies` cannot be lowered. */
  withdrawalFault(copies: number, inTheWay: readonly Booking[]): string {
    const named = inTheWay.slice(0, 10).map((booking) => this.describe(booking));
    const more = inTheWay.length > named.length ? `, and ${inTheWay.length - named.length} more` : '';
    return `${copies} is too few for ${named.join(', ')}${more}`;
  }

  describe({ key, copy, from, until }: Booking): string {
    return `${this.details.describe(this.details.keysFrom(key))} (copy ${copy}, ${isoDate(from)} to ${isoDate(until)})`;
  }
}
