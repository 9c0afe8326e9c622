/** The writing of one run. Every way to add, change or delete a record in a transaction passes these checks. */
import type { Booking } from '../booking/allocation.js';
import { settleBooking } from '../booking/rebooking.js';
import type { Schedule } from '../booking/schedule.js';
import { bookingsForWithdrawal, withdrawCopies } from '../booking/withdrawal.js';
import { Records, Refused, type FoundRecord } from '../evaluation/frame.js';
import { isSameRow, type RecordChange } from '../history/entry.js';
import { counterWrite, lastNumber, numberAfter } from '../records/counters.js';
import { duplicateMessage } from '../records/duplicates.js';
import type { Field } from '../records/field.js';
import { rangeUnder } from '../records/key-spaces.js';
import type { RecordKind } from '../records/record-kind.js';
import { completeRow, expectedDigit, oversize, respellIsbns, rowFault } from '../records/row-checks.js';
import { updateWords } from '../search/updates.js';
import type { Overlay } from '../storage/overlay.js';
import type { Bytes } from '../values/bytes.js';
import { misfitOf } from '../values/fit.js';
import { datePart } from '../values/times.js';
import type { Row } from '../values/value.js';
import type { Watch } from '../watch.js';
import type { RuleBook, Rules } from './rules.js';

/** Finds a record, other than itself, that names a header. */
export type Dependants = (kind: RecordKind, header: FoundRecord, records: Records) => string | undefined;

interface AddOptions {
  readonly replace?: boolean;
  /** The copy has just been allocated, so there is no need to look for a clash. */
  readonly allocated?: boolean;
}

function refusal(kind: RecordKind, field: Field, reason: string): Refused {
  return new Refused(`${kind.name}.${field.name}: ${reason}`);
}

/** Whether any of these fields has another value than it had. */
function differ(fields: readonly Field[], row: Row, before: Row | undefined): boolean {
  for (const { slot } of fields) if (row[slot] !== before?.[slot]) return true;
  return false;
}

export class Changes extends Records {
  /** The keys of the closures that were added or changed. */
  readonly closuresWritten: Bytes[] = [];

  constructor(
    private readonly overlay: Overlay,
    private readonly book: RuleBook,
    private readonly dependants: Dependants,
    private readonly now: number,
    watch: Watch,
  ) {
    super(overlay, watch);
  }

  /** The keys of the records that were added, changed or deleted. */
  get touched(): Bytes[] {
    return this.written.latest().map(({ key }) => key);
  }

  /** The records that now differ from how they were before the run. */
  netChanges(): RecordChange[] {
    const changes: RecordChange[] = [];
    for (const { kind, key, row, isDeleted, original: before } of this.written.latest()) {
      const after = isDeleted ? undefined : row;
      if (!isSameRow(before, after)) changes.push({ kind, key, before, after });
    }
    return changes;
  }

  /** Takes `row` over, and fills in its `auto` number, defaults and check digits. */
  add(kind: RecordKind, row: Row, { replace, allocated }: AddOptions = {}): FoundRecord {
    const rules = this.rulesOf(kind);
    const { auto } = kind;
    const mayExist = replace && kind.keys.every(({ slot }) => row[slot] !== undefined);
    const replaced = mayExist ? this.find(kind, kind.keyOf(row)) : undefined;
    const isNumbered = auto !== undefined && row[auto.slot] === undefined;
    if (isNumbered) row[auto.slot] = replaced?.row[auto.slot] ?? numberAfter(auto, lastNumber(this.view, auto));
    completeRow(kind, row, datePart(this.now));
    this.checkValues(kind, row);

    const key = kind.keyOf(row);
    // No record has a number that has only just been given out.
    const isNew = isNumbered && auto.isKey;
    if (!replaced && !isNew && this.view.get(key) !== undefined)
      throw new Refused(`${kind.describe(row)} is already there`);
    this.checkHeader(kind, row);
    this.store(rules, key, row, replaced?.row, allocated);
    return { key, row };
  }

  /** `edit` is given a copy of the record as it now stands. */
  change(kind: RecordKind, foundRecord: FoundRecord, edit: (row: Row) => void): void {
    const before = this.current(kind, foundRecord);
    const row = before.slice();
    edit(row);
    respellIsbns(kind, row);
    for (const field of kind.dependent) {
      // A check digit that was left alone follows the fields that it checks.
      if (
        field.descriptor.onInput.check?.of &&
        row[field.slot] !== undefined &&
        row[field.slot] === before[field.slot]
      ) {
        row[field.slot] = expectedDigit(field, kind.fields, ({ slot }) => row[slot]) ?? row[field.slot];
      }
    }
    this.checkValues(kind, row, before);
    this.store(this.rulesOf(kind), foundRecord.key, row, before);
  }

  delete(kind: RecordKind, foundRecord: FoundRecord): void {
    const row = this.current(kind, foundRecord);
    this.checkUnneeded(kind, foundRecord);
    this.remove(this.rulesOf(kind), foundRecord.key, row);
  }

  /**
   * Takes each record from how it is `after` to how it was `before`. The rules are checked only once all are in place,
   * since there may be no order that keeps them on the way: two records may have swapped a unique value, or their copies.
   */
  putBack(changes: readonly RecordChange[]): void {
    for (const { kind, key, after } of changes) if (after) this.remove(this.rulesOf(kind), key, after);
    for (const { kind, key, before } of changes) if (before) this.overlay.set(key, kind.pack(before));
    for (const { kind, key, before, after } of changes) {
      if (!before) continue;
      this.watch.tick();
      this.checkValues(kind, before, after);
      this.checkHeader(kind, before);
      this.store(this.rulesOf(kind), key, before, undefined, true);
    }
    for (const { kind, key, before, after } of changes) {
      const { schedule } = this.rulesOf(kind);
      if (!before) this.checkUnneeded(kind, { key, row: after as Row });
      else if (schedule) this.reschedule(schedule, kind, key, this.rowOf({ key, row: before }), after);
    }
  }

  /** Puts bookings on other copies. They are valid only all together, so none is checked for a clash by itself. */
  move({ details, roles }: Schedule, moves: readonly Booking[]): void {
    for (const { key, copy, from } of moves) {
      const before = (this.find(details, key) as FoundRecord).row;
      const row = before.with(roles.copy.slot, copy);
      // Only a booking that is collected late starts later for its move.
      if (roles.use && row[roles.from.slot] !== from && Number(row[roles.use.slot]) < from) row[roles.use.slot] = from;
      row[roles.from.slot] = from;
      this.checkValues(details, row, before);
      this.store(this.rulesOf(details), key, row, before, true);
    }
  }

  /** The record as it now stands. */
  current(kind: RecordKind, foundRecord: FoundRecord): Row {
    const written = this.written.get(foundRecord.key);
    if (written?.isDeleted) throw new Refused(`${kind.describe(foundRecord.row)} has been deleted`);
    return written?.row ?? foundRecord.row;
  }

  private rulesOf(kind: RecordKind): Rules {
    return this.book.get(kind) as Rules;
  }

  private checkValues(kind: RecordKind, row: Row, before?: Row): void {
    for (const field of kind.fields) {
      const reason = row[field.slot] !== before?.[field.slot] && misfitOf(field, row[field.slot]);
      if (reason) throw refusal(kind, field, reason);
    }
    const fault = rowFault(kind, row);
    if (fault) throw refusal(kind, fault.field, fault.reason);
  }

  private checkHeader({ header }: RecordKind, row: Row): void {
    if (header && this.view.get(header.keyOf(row)) === undefined)
      throw new Refused(`There is no ${header.describe(row)}`);
  }

  private checkUnneeded(kind: RecordKind, foundRecord: FoundRecord): void {
    if (kind.header) return;
    const { key, row } = foundRecord;
    const { low, high } = rangeUnder(key);
    if (kind.file.detail && this.view.scan({ low: `${low}\x00`, high }).next()) {
      throw new Refused(`${kind.describe(row)} cannot be deleted while it has ${kind.file.detail.name} records`);
    }
    const dependant = this.dependants(kind, foundRecord, this);
    if (dependant) throw new Refused(`${kind.describe(row)} cannot be deleted while ${dependant} names it`);
  }

  private remove(rules: Rules, key: Bytes, row: Row): void {
    const { kind, schedule } = rules;
    for (const entry of rules.entryKeys(key, row)) this.overlay.set(entry, undefined);
    if (rules.words) updateWords(rules.words, this.overlay, key, row, undefined);
    if (kind.header && schedule)
      schedule.chartOf(kind.header.keyOf(row)).erase(this.overlay, schedule.bookingOf(key, row));
    this.overlay.set(key, undefined);
    this.hasWrittenClosure ||= rules.closures.length > 0;
    this.written.add(kind, key, row, row, true);
  }

  private store(rules: Rules, key: Bytes, row: Row, before: Row | undefined, allocated = false): void {
    const { kind, schedule } = rules;
    const { auto } = kind;
    const record = kind.pack(row);
    const tooLarge = oversize(key, record);
    if (tooLarge) throw new Refused(`${kind.describe(row)}: ${tooLarge}`);
    this.overlay.set(key, record);
    if (rules.closures.length > 0) this.noteClosure(rules, key, row);
    this.written.add(kind, key, row, before, false);

    if (auto && row[auto.slot] !== before?.[auto.slot] && Number(row[auto.slot]) > lastNumber(this.view, auto)) {
      const counter = counterWrite(auto, row[auto.slot] as number);
      this.overlay.set(counter.key, counter.record);
    }
    for (const reference of rules.references) {
      if (!differ(reference.keys, row, before)) continue;
      for (const named of reference.keysNamedBy(row))
        if (this.view.get(named) === undefined) throw refusal(kind, reference.field, reference.missing(named));
    }
    for (const index of rules.indexes) {
      if (before && !differ(index.indexed, row, before)) continue;
      if (before) for (const entry of index.entryKeys(key, before)) this.overlay.set(entry, undefined);
      for (const entry of index.entryKeys(key, row)) {
        const holder = index.table.unique && index.otherHolder(this.view, entry);
        if (holder) throw new Refused(duplicateMessage(index, row, entry, holder));
        this.overlay.set(entry, '');
      }
    }
    if (rules.words) updateWords(rules.words, this.overlay, key, before, row);
    if (!schedule) return;
    const overrun = kind.header && before && schedule.extensionFault(row, before);
    if (overrun) throw refusal(kind, overrun.field, overrun.reason);
    const { copies } = schedule.roles;
    if (kind.header && differ(schedule.charted, row, before)) this.rebook(schedule, key, row, before, allocated);
    if (!kind.header && before && row[copies.slot] !== before[copies.slot]) this.withdraw(schedule, key, row, before);
  }

  private noteClosure({ kind, closures }: Rules, key: Bytes, row: Row): void {
    const [fault] = closures.flatMap((file) => file.fault(row) ?? []);
    if (fault) throw refusal(kind, fault.field, fault.reason);
    this.hasWrittenClosure = true;
    this.closuresWritten.push(key);
  }

  private rebook(schedule: Schedule, key: Bytes, row: Row, rowBefore: Row | undefined, allocated: boolean): void {
    const chart = schedule.chartOf(schedule.headers.keyOf(row));
    if (rowBefore) chart.erase(this.overlay, schedule.bookingOf(key, rowBefore));
    chart.mark(this.overlay, schedule.bookingOf(key, row));
    if (!allocated) this.settle(schedule, key, row, rowBefore);
  }

  /** Makes room for a booking that is on the chart, or refuses it. */
  private settle(schedule: Schedule, key: Bytes, row: Row, rowBefore: Row | undefined): void {
    const headerKey = schedule.headers.keyOf(row);
    const booking = schedule.bookingOf(key, row);
    const before = rowBefore && schedule.bookingOf(key, rowBefore);
    const copies = schedule.copiesOf((this.find(schedule.headers, headerKey) as FoundRecord).row);
    const settled = settleBooking(schedule, this.view, this.now, { headerKey, copies, booking, before });
    if ('reason' in settled) throw refusal(schedule.details, settled.field, settled.reason);
    this.move(schedule, settled);
  }

  /** For a record that has been put back, in place of `replaced`. */
  private reschedule(schedule: Schedule, kind: RecordKind, key: Bytes, row: Row, replaced: Row | undefined): void {
    if (kind.header && differ(schedule.charted, row, replaced)) this.settle(schedule, key, row, replaced);
    if (!kind.header && replaced && differ([schedule.roles.copies], row, replaced))
      this.withdraw(schedule, key, row, replaced);
  }

  private withdraw(schedule: Schedule, key: Bytes, row: Row, before: Row): void {
    const copies = schedule.copiesOf(row);
    if (copies > schedule.copiesOf(before)) return;
    const bookings = bookingsForWithdrawal(schedule, this.view, key, this.now);
    const { moves, inTheWay } = withdrawCopies(schedule, bookings, copies, this.now);
    if (inTheWay.length > 0)
      throw refusal(schedule.headers, schedule.roles.copies, schedule.withdrawalFault(copies, inTheWay));
    this.move(schedule, moves);
  }
}
