/** A file's bookings: the fields that play each role, and what makes a booking valid. */
import type { Field } from '../records/field.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import type { View } from '../storage/store.js';
import type { ScheduleTable } from '../tables/descriptors.js';
import type { Bytes } from '../values/bytes.js';
import { isoDate, lastDay } from '../values/dates.js';
import { datePart } from '../values/times.js';
import { valuesOf, type Row } from '../values/value.js';
import { plainText } from '../values/write.js';
import { overlap, type Booking, type Span } from './allocation.js';
import type { LoanDays } from './calendar.js';
import { Chart, type ChartForm } from './chart.js';
import { shownMinute } from './chosen-range.js';

export interface BookingFault {
  readonly field: Field;
  readonly reason: string;
}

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

export class Schedule implements ChartForm {
  /** Its roles are datetimes, not dates. */
  readonly isByMinute: boolean;
  readonly hasFullMarks: boolean;
  readonly rearrange: boolean;
  readonly roles: { readonly [R in keyof Pick<ScheduleTable, ScheduleRole>]: Field };
  /** The fields of a detail that the chart holds. */
  readonly charted: readonly Field[];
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
    const { copy, from, until, out, pinned } = this.roles;
    this.charted = [copy, from, until, out, pinned].filter((field) => field !== undefined);
    this.isByMinute = this.roles.from.type.kind === 'datetime';
    this.hasFullMarks = this.isByMinute || out !== undefined || pinned !== undefined;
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

  chartOf(headerKey: Bytes): Chart {
    return new Chart(headerKey, this);
  }

  /** The day, or the minute, that it is at the datetime `now`. */
  presentAt(now: number): number {
    return this.isByMinute ? now : datePart(now);
  }

  /** The last day or minute that a booking takes, given its record's `until`. A range of minutes leaves out its end. */
  lastTaken(until: number): number {
    return this.isByMinute ? until - 1 : until;
  }

  /** What the booking's record has for `until`. */
  storedUntil({ until }: Span): number {
    return this.isByMinute ? until + 1 : until;
  }

  bookingOf(key: Bytes, detail: Row): Booking {
    const { copy, from, until, out, pinned } = this.roles;
    return {
      key,
      copy: detail[copy.slot] as number,
      from: detail[from.slot] as number,
      until: this.lastTaken(detail[until.slot] as number),
      isOut: out !== undefined && detail[out.slot] === true,
      isPinned: pinned !== undefined && detail[pinned.slot] === true,
    };
  }

  /** A header's bookings that last until `time` or later, and any that are out, in key order. */
  bookings(view: View, headerKey: Bytes, time = -Infinity): Booking[] {
    const chart = this.chartOf(headerKey);
    const marks = chart
      .read(view, { from: time, until: this.isByMinute ? Infinity : lastDay })
      .filter(({ until }) => until >= time);
    if (this.hasFullMarks) {
      const earlier = this.roles.out ? chart.readOut(view).filter(({ until }) => until < time) : [];
      return [...(marks as Booking[]), ...earlier].sort((a, b) => (a.key < b.key ? -1 : 1));
    }
    const bookings: Booking[] = [];
    if (marks.length === 0) return bookings;
    // Keys mostly rise with time, so reading from the end finds them all before it reaches the old ones.
    const cursor = view.scan({ low: `${headerKey}\x00`, high: rangeUnder(headerKey).high }, true);
    while (bookings.length < marks.length && cursor.next()) {
      const booking = this.bookingOf(cursor.key, this.details.unpack(cursor.key, cursor.record));
      if (booking.until >= time) bookings.push(booking);
    }
    return bookings.reverse();
  }

  /** Why a booking cannot stand beside the others of its header. One that is merely at risk can. */
  fault(booking: Booking, others: readonly Booking[], copies: number, now: number): BookingFault | undefined {
    const { key, copy, from, until, isOut } = booking;
    const { roles } = this;
    if (until < from) {
      const relation = this.isByMinute ? 'is not after' : 'is before';
      const reason = `${this.shown(this.storedUntil(booking))} ${relation} ${roles.from.name}, ${this.shown(from)}`;
      return { field: roles.until, reason };
    }
    if (copy < 1 || (copy > copies && (isOut || until >= this.presentAt(now)))) {
      return { field: roles.copy, reason: `there is no copy ${copy}, as ${roles.copies.name} is ${copies}` };
    }
    const sharesCopy = (other: Booking): boolean => other.copy === copy && other.key !== key;
    const clash = others.find((other) => sharesCopy(other) && overlap(other, booking));
    if (clash) return { field: roles.copy, reason: `the booking clashes with ${this.describe(clash)}` };
    const holder = isOut ? others.find((other) => sharesCopy(other) && other.isOut) : undefined;
    return holder && { field: roles.copy, reason: `copy ${copy} is still out with ${this.describe(holder)}` };
  }

  /** Only `until` keeps the copy from others, so a `return` that is put off beyond it would promise the copy twice. */
  extensionFault(row: Row, before: Row): BookingFault | undefined {
    const { return: back, until } = this.roles;
    if (!back) return undefined;
    const [returns, ends] = [row[back.slot] as number, row[until.slot] as number];
    if (!(returns > ends && returns > (before[back.slot] as number))) return undefined;
    const reason = `${this.shown(returns)} is after ${until.name}, ${this.shown(ends)}, when the copy is free for others. Change both`;
    return { field: back, reason };
  }

  /** Why `copies` cannot be lowered. */
  withdrawalFault(copies: number, inTheWay: readonly Booking[]): string {
    const named = inTheWay.slice(0, 10).map((booking) => this.describe(booking));
    const more = inTheWay.length > named.length ? `, and ${inTheWay.length - named.length} more` : '';
    return `${copies} is too few for ${named.join(', ')}${more}`;
  }

  describe(booking: Booking): string {
    const span = `${this.shown(booking.from)} to ${this.shown(this.storedUntil(booking))}`;
    return `${this.details.describe(this.details.keysFrom(booking.key))} (copy ${booking.copy}, ${span})`;
  }

  /** Adds the booking's references to other files, which is where a definition keeps its borrower. */
  describeWithBorrower(view: View, booking: Booking): string {
    const row = this.details.unpack(booking.key, view.get(booking.key) as Bytes);
    const references = this.details.own
      .filter(({ descriptor, slot }) => descriptor.references && !descriptor.isHidden && row[slot] !== undefined)
      .map(
        ({ name, type, slot }) =>
          `${name} ${valuesOf(row[slot])
            .map((value) => plainText(type, value))
            .join(', ')}`,
      );
    return [this.describe(booking), ...references].join(', ');
  }

  private shown(time: number): string {
    return this.isByMinute ? shownMinute(time) : isoDate(time);
  }
}
