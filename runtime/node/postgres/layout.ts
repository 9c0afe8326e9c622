/**
 * Which table holds which key. Each file has a table of headers, and may have one of details and one for its booking
 * chart, all with the same heads. Every other key is in one table of entries.
 *
 * A migration or restore fills a new generation of tables beside the old, so a table's columns never change.
 */
import crc32 from 'crc-32';
import { readStoredTables, type StoredTables } from '../../migration/stored-tables.js';
import type { Index } from '../../records/indexes.js';
import { bookingSpace, isInWordIndex, spaceBytes } from '../../records/key-spaces.js';
import type { RecordKind } from '../../records/record-kind.js';
import { Schema } from '../../records/schema.js';
import { afterPrefix, type Bytes } from '../../values/bytes.js';
import { plainBytes, TypedFields } from './contents.js';
import { beyondAll, SqlTable, type KeySpan } from './table.js';

/** Commits that touch no stripe in common do not get in each other's way. The number is part of the stored format. */
export const stripeCount = 256;

/** A span of keys, and the tables that hold all of it between them. */
interface TabledKeySpan extends KeySpan {
  readonly tables: readonly SqlTable[];
}

export function generationOf(tableName: string): number | undefined {
  const digits = /^g(\d+)_(entries|file\d+_(headers|details|chart))$/.exec(tableName)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export class SqlLayout {
  readonly definition: StoredTables;
  readonly schema: Schema;
  readonly tables: readonly SqlTable[];
  private readonly entries: SqlTable;
  private readonly records = new Map<RecordKind, SqlTable>();
  /** The spaces that have tables of their own, in order. */
  private readonly spaces = new Map<Bytes, SqlTable[]>();

  constructor(
    /** The JSON of `definition`. */
    readonly text: string,
    readonly generation: number,
    place: string,
  ) {
    this.definition = readStoredTables(text);
    this.schema = new Schema(this.definition);
    const indexes = new Map<Bytes, Index>();
    for (const kind of this.schema.kinds) {
      const { space, file, header } = kind;
      const prefix = `g${generation}_file${Number(file.number)}`;
      const headLength = kind.headerKeyLength.bind(kind);
      const contents = new TypedFields(kind, place);
      const table = new SqlTable(`${prefix}_${header ? 'details' : 'headers'}`, space, headLength, contents);
      this.records.set(kind, table);
      this.spaces.set(space, [...(this.spaces.get(space) ?? []), table]);
      const bookings = bookingSpace(file.number);
      if (header && file.schedule)
        this.spaces.set(bookings, [new SqlTable(`${prefix}_chart`, bookings, headLength, plainBytes)]);
      for (const index of this.schema.indexesOn(kind)) indexes.set(index.space, index);
    }
    const headLength = (key: Bytes): number => {
      // In a word index, the head ends with the word.
      if (isInWordIndex(key)) return key.indexOf('\x00') + 1 || key.length;
      return (indexes.get(key.slice(0, spaceBytes))?.valuesIn(key).prefix ?? key).length;
    };
    this.entries = new SqlTable(`g${generation}_entries`, '', headLength, plainBytes);
    this.tables = [this.entries, ...[...this.spaces.values()].flat()];
  }

  tableOfKind(kind: RecordKind): SqlTable {
    return this.records.get(kind) as SqlTable;
  }

  tableOf(key: Bytes): SqlTable {
    const kind = this.schema.kindOfKey(key);
    return kind ? this.tableOfKind(kind) : this.tablesAt(key)[0];
  }

  /** As much of a span, from one end, as lies in the same tables. */
  stretchOf({ low, high }: KeySpan, backwards: boolean): TabledKeySpan {
    for (const space of this.spaces.keys()) {
      for (const edge of [space, afterPrefix(space) ?? beyondAll]) {
        if (edge <= low || edge >= high) continue;
        if (backwards) low = edge;
        else high = edge;
      }
    }
    return { low, high, tables: this.tablesAt(low) };
  }

  /** A header, its details and its booking chart share a stripe. */
  stripeOf(key: Bytes): number {
    return (crc32.bstr(this.headOf(key), key.charCodeAt(0)) >>> 0) % stripeCount;
  }

  /** Undefined where the keys of a span may lie in any stripe. */
  stripeOfSpan({ low, high }: KeySpan): number | undefined {
    const isOneHead = low.slice(0, spaceBytes) === high.slice(0, spaceBytes) && this.headOf(low) === this.headOf(high);
    return isOneHead ? this.stripeOf(low) : undefined;
  }

  private headOf(key: Bytes): Bytes {
    return this.tablesAt(key)[0].split(key).head;
  }

  private tablesAt(key: Bytes): readonly SqlTable[] {
    return this.spaces.get(key.slice(0, spaceBytes)) ?? [this.entries];
  }
}
