/** The first stage of a load: each row is numbered, completed and checked by itself, and goes into the sort by key. */
import { lastNumber } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Reference } from '../records/references.js';
import { completeRow, oversize, rowFault } from '../records/row-checks.js';
import type { Sorter } from '../sorting/sorter.js';
import { fetching, type View } from '../storage/store.js';
import type { RuleBook, Rules } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';
import type { Row, Value } from '../values/value.js';
import { carried } from './families.js';
import type { Faults } from './faults.js';
import { Numbering } from './numbering.js';
import type { RowSource, SourceCount, SourceRow } from './sources.js';

export interface IntakeSetting {
  readonly book: RuleBook;
  readonly references: readonly Reference[];
  readonly faults: Faults;
  readonly byKey: Sorter;
  /** Where the `auto` counts are read, unless an earlier pass has set a higher floor. */
  readonly counters: View;
  readonly floors: ReadonlyMap<Field, number>;
  readonly today: number;
}

interface Packed {
  readonly rules: Rules;
  readonly row: Row;
  readonly key: Bytes;
  readonly record: Bytes;
}

export class Intake {
  readonly numberings = new Map<Field, Numbering>();

  constructor(private readonly setting: IntakeSetting) {}

  /** `rows` counts the bad ones too. `at` is the source's position in the load. */
  async read(source: RowSource, at: number): Promise<SourceCount & { rows: number }> {
    const { faults } = this.setting;
    const count = { rows: 0, records: 0, copies: 0 };
    const keysByIdentity = new Map<string, Value[]>();
    await this.startNumbering(source.kind);
    for await (const batch of source.rows()) {
      if (source.copies) await this.startNumbering(source.copies.kind);
      count.rows += batch.length;
      for (const given of batch) {
        const origin = faults.origin(at, given.place);
        if (given.faults?.length && !faults.has(origin)) {
          for (const { field, reason } of given.faults) faults.add(origin, field, reason);
        }
        if (!faults.has(origin)) this.take(source, given, origin, count, keysByIdentity);
      }
    }
    return count;
  }

  private async startNumbering({ auto }: RecordKind): Promise<void> {
    if (!auto || this.numberings.has(auto)) return;
    const { floors, counters } = this.setting;
    const last = floors.get(auto) ?? (await fetching(() => lastNumber(counters, auto)));
    this.numberings.set(auto, new Numbering(auto, last));
  }

  private take(
    source: RowSource,
    { row, copies, identity }: SourceRow,
    origin: number,
    count: SourceCount,
    keysByIdentity: Map<string, Value[]>,
  ): void {
    const earlierKeys = identity === undefined ? undefined : keysByIdentity.get(identity);
    const own = earlierKeys ? undefined : this.pack(source.kind, row, origin, source.defaulted);
    if (!earlierKeys && !own) return;

    if (source.copies && copies) {
      const { kind, link } = source.copies;
      const packed: Packed[] = [];
      for (const copy of copies) {
        link.forEach(({ slot }, at) => (copy[slot] = (earlierKeys ?? row)[at]));
        const one = this.pack(kind, copy, origin);
        if (!one) return;
        packed.push(one);
      }
      for (const one of packed) this.add(one, origin);
      count.copies += packed.length;
    }
    if (!own) return;
    this.add(own, origin);
    count.records++;
    if (identity !== undefined) keysByIdentity.set(identity, row.slice(0, source.kind.keys.length));
  }

  /** Gives nothing for a bad row, whose fault it notes. */
  private pack(kind: RecordKind, row: Row, origin: number, defaulted?: readonly Field[]): Packed | undefined {
    const { book, faults, today } = this.setting;
    const rules = book.get(kind) as Rules;
    const exhausted = kind.auto && this.numberings.get(kind.auto)?.number(row);
    if (exhausted) return void faults.add(origin, kind.auto?.name, exhausted);
    completeRow(kind, row, today, defaulted);
    const fault = rowFault(kind, row) ?? rules.closures.find((file) => file.fault(row))?.fault(row);
    if (fault) return void faults.add(origin, fault.field.name, fault.reason);
    const key = kind.keyOf(row);
    const record = kind.pack(row);
    const tooLarge = oversize(key, record);
    return tooLarge ? void faults.add(origin, undefined, tooLarge) : { rules, row, key, record };
  }

  private add({ rules, row, key, record }: Packed, origin: number): void {
    const { byKey, references } = this.setting;
    byKey.add(key, carried.row(origin, record));
    for (const reference of rules.references) {
      const need = carried.need(origin, references.indexOf(reference));
      for (const named of reference.keysNamedBy(row)) byKey.add(named, need);
    }
  }
}
