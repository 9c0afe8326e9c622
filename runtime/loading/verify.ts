/** Checks that what is stored keeps the definition's rules. The store checks its own blocks. */
import type { Booking } from '../booking/allocation.js';
import { scheduleOf } from '../booking/schedule.js';
import type { SortBudget } from '../evaluation/stream.js';
import { lastNumber } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { Index } from '../records/indexes.js';
import { isInWordIndex, isSheet, spaceBytes } from '../records/key-spaces.js';
import { rowFault } from '../records/row-checks.js';
import type { Schema } from '../records/schema.js';
import { loadStemmers } from '../search/stemming.js';
import { WordAudit } from '../search/word-audit.js';
import { Sorter } from '../sorting/sorter.js';
import { fetching, type Entry, type Snapshot } from '../storage/store.js';
import { ruleBook, takenMessage, type RuleBook, type Rules } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';
import { misfitOf } from '../values/fit.js';
import type { Row } from '../values/value.js';
import { faultsKept } from './faults.js';

export interface VerifyResult {
  /** How many records there are of each kind, by its name. */
  readonly records: Record<string, number>;
  /** One message for each fault, up to a thousand. */
  readonly faults: string[];
}

const allFiles = { low: '\x01' };

export async function verifyRecords(
  schema: Schema,
  snapshot: Snapshot,
  now: number,
  budget: SortBudget,
): Promise<VerifyResult> {
  await loadStemmers(schema.tables);
  const expected = new Sorter(budget);
  const audit = new Audit(schema, now, expected, budget);
  try {
    for await (const batch of snapshot.stream(allFiles)) for (const entry of batch) audit.readRecord(entry);
    audit.endFamily();
    await audit.checkCounters(snapshot);
    await audit.checkExpected(snapshot);
    for (const words of audit.wordAudits.values()) await words.check(snapshot);
    return { records: audit.counts, faults: audit.faults };
  } finally {
    expected.dispose();
    for (const words of audit.wordAudits.values()) words.dispose();
  }
}

class Audit {
  readonly faults: string[] = [];
  readonly counts: Record<string, number>;
  /** By file number. */
  readonly wordAudits = new Map<number, WordAudit>();
  private readonly book: RuleBook;
  private readonly indexes: ReadonlyMap<Bytes, Index>;
  private readonly highest = new Map<Field, number>();
  private family: { key: Bytes; row: Row; rules: Rules; bookings: Booking[] } | undefined;

  /** `expected` gathers each key that must be stored, with the key of the record that calls for it. A sheet's marks follow that. */
  constructor(
    private readonly schema: Schema,
    private readonly now: number,
    private readonly expected: Sorter,
    budget: SortBudget,
  ) {
    this.book = ruleBook(schema);
    this.indexes = new Map(
      [...this.book.values()].flatMap(({ indexes }) => indexes.map((index) => [index.space, index])),
    );
    this.counts = Object.fromEntries(schema.kinds.map(({ name }) => [name, 0]));
    for (const { kind, words } of this.book.values()) {
      if (words) this.wordAudits.set(kind.file.number, new WordAudit(words, budget, (fault) => this.fault(fault)));
    }
  }

  private fault(message: string): void {
    if (this.faults.length < faultsKept) this.faults.push(message);
  }

  private describe(key: Bytes): string {
    const kind = this.schema.kindOfKey(key);
    return kind ? kind.describe(kind.keysFrom(key)) : `a record of file ${key.charCodeAt(0)}`;
  }

  readRecord({ key, record }: Entry): void {
    if (key.charCodeAt(1) !== 0) return;
    const kind = this.schema.kindOfKey(key);
    if (!kind) return this.fault(`File ${key.charCodeAt(0)} has a record, but is not in the definition`);
    const rules = this.book.get(kind) as Rules;
    const row = kind.unpack(key, record);
    this.counts[kind.name]++;

    const misfits = kind.fields.flatMap((field) => {
      const reason = misfitOf(field, row[field.slot]);
      return reason ? [{ field, reason }] : [];
    });
    const fault = misfits[0] ?? rowFault(kind, row);
    if (fault) this.fault(`${kind.describe(row)}, ${fault.field.name}: ${fault.reason}`);
    else if (kind.pack(row) !== record) this.fault(`${kind.describe(row)} is not packed as its descriptors say`);

    const { auto } = kind;
    const { schedule } = rules;
    if (auto) this.highest.set(auto, Math.max(this.highest.get(auto) ?? 0, Number(row[auto.slot] ?? 0)));
    const named = rules.references.flatMap((reference) => reference.keysNamedBy(row));
    for (const each of [...rules.entryKeys(key, row), ...named]) this.expected.add(each, key);
    if (rules.words) this.wordAudits.get(kind.file.number)?.readRecord(key, row);

    if (!kind.header) {
      this.endFamily();
      this.family = { key, row, rules, bookings: [] };
    } else if (!this.family || !key.startsWith(this.family.key)) this.fault(`${kind.describe(row)} has no header`);
    else if (schedule) this.family.bookings.push(schedule.bookingOf(key, row));
  }

  endFamily(): void {
    const schedule = this.family?.rules.schedule;
    if (!this.family || !schedule) return;
    const copies = schedule.copiesOf(this.family.row);
    const chart = schedule.chartOf(this.family.key);
    for (const [key, sheet] of chart.sheetsFor(this.family.bookings))
      this.expected.add(key, this.family.key + chart.tidy(sheet));
    let longest: Booking | undefined;
    let lastOut: Booking | undefined;
    for (const booking of this.family.bookings.sort((a, b) => a.copy - b.copy || a.from - b.from)) {
      const others = [longest, lastOut].filter((other) => other !== undefined);
      const fault = schedule.fault(booking, others, copies, this.now);
      if (fault) this.fault(`${this.describe(booking.key)}, ${fault.field.name}: ${fault.reason}`);
      if (booking.isOut) lastOut = booking;
      if (longest?.copy !== booking.copy || booking.until > longest.until) longest = booking;
    }
  }

  async checkCounters(snapshot: Snapshot): Promise<void> {
    for (const [field, highest] of this.highest) {
      const last = await fetching(() => lastNumber(snapshot, field));
      if (last < highest) this.fault(`The count for ${field.name} stands at ${last}, but ${highest} is in use`);
    }
  }

  /** Walks the expected keys beside the stored ones. */
  async checkExpected(snapshot: Snapshot): Promise<void> {
    const expected = flattened(this.expected.sorted());
    let next = expected.next();
    let previous = '';
    const missingBefore = (key?: Bytes): void => {
      for (; !next.done && (key === undefined || next.value.key < key); next = expected.next())
        this.missing(next.value);
    };
    for await (const batch of snapshot.stream(allFiles)) {
      for (const { key, record } of batch) {
        if (isInWordIndex(key) && this.wordAudits.has(key.charCodeAt(0))) continue;
        missingBefore(key);
        const isExpected = !next.done && next.value.key === key;
        if (isExpected && isSheet(key)) this.checkSheet(next.value as Entry, record);
        while (!next.done && next.value.key === key) next = expected.next();
        if (key.charCodeAt(1) === 0) continue;
        if (isExpected) this.checkUnique(previous, key);
        else this.fault(`${this.spaceName(key)} has an entry that belongs to no record`);
        previous = key;
      }
    }
    missingBefore();
  }

  private missing({ key, record: caller }: Entry): void {
    if (key.charCodeAt(1) === 0)
      this.fault(`${this.describe(caller)} names ${this.describe(key)}, which is not stored`);
    else if (isSheet(key)) this.checkSheet({ key, record: caller }, '');
    else this.fault(`${this.spaceName(key)} lacks ${this.describe(caller)}`);
  }

  private checkSheet({ key, record: expected }: Entry, stored: Bytes): void {
    const header = expected.slice(0, this.schema.headers(key.charCodeAt(0)).headerKeyLength(expected));
    const chart = scheduleOf(this.schema.details(key.charCodeAt(0)))?.chartOf(header);
    if (expected !== header + chart?.tidy(stored))
      this.fault(`${this.spaceName(key)} differs from the bookings of ${this.describe(header)}`);
  }

  private indexOf(key: Bytes): Index | undefined {
    return this.indexes.get(key.slice(0, spaceBytes));
  }

  private checkUnique(previous: Bytes, key: Bytes): void {
    const index = this.indexOf(key);
    const values = index?.table.unique ? index.valuesIn(key) : undefined;
    if (!index || !values?.complete || !previous.startsWith(values.prefix)) return;
    this.fault(`${this.describe(index.recordKey(key))}: ${takenMessage(index, index.recordKey(previous))}`);
  }

  private spaceName(key: Bytes): string {
    if (isInWordIndex(key)) return `The word index of file ${key.charCodeAt(0)}`;
    const index = this.indexOf(key);
    return index ? `The index ${index.table.name}` : `The booking chart of file ${key.charCodeAt(0)}`;
  }
}

function* flattened(batches: Iterable<readonly Entry[]>): Generator<Entry> {
  for (const batch of batches) yield* batch;
}
