/**
 * One SQL table. A key, less the two bytes that all of the table's keys open with, is split over its first columns:
 *
 *   head       the header's keys, or an index entry's values: what a distributed engine would shard by
 *   tail       the rest of the key
 *   digest     the SHA-256 of `overflow`, if there is any
 *   overflow   what is too long for `tail`, since an SQL index takes only about 2,700 bytes
 *
 * The primary key is (head, tail, digest). Where a head ends is decided by its own bytes, so the order of (head, tail,
 * overflow) is the order of whole keys, and any bound of a range can be split in the same way.
 */
import { createHash } from 'node:crypto';
import type { Entry, Write } from '../../storage/store.js';
import type { Bytes } from '../../values/bytes.js';
import { bytesOf, hexOf, type RowCodec } from './contents.js';
import type { SqlStatement } from './database.js';

export const storeSchema = 'carrel_store';
const longestPart = 1000;

interface SplitKey {
  readonly head: Bytes;
  readonly tail: Bytes;
  readonly overflow: Bytes;
}

export interface KeySpan {
  readonly low: Bytes;
  /** Left out of the span. */
  readonly high: Bytes;
}

/** Comes after every key, since no byte is this large. */
export const beyondAll = '\u0100';
const lastHead: SplitKey = { head: '\xff'.repeat(longestPart + 1), tail: '', overflow: '' };
const keyColumns = ['head', 'tail', 'digest', 'overflow'];

interface FoundRow {
  /** The key without its overflow. The database leaves rows with one stem in no useful order. */
  readonly stem: Bytes;
  readonly mayOverflow: boolean;
  readonly key: Bytes;
}

export class SqlTable {
  /** With its schema. It holds only numbers from the definition, never names. */
  readonly name: string;

  constructor(
    name: string,
    private readonly space: Bytes,
    /** How many bytes of a whole key, `space` included, go before its tail. */
    private readonly headLength: (key: Bytes) => number,
    readonly contents: RowCodec,
  ) {
    this.name = `${storeSchema}.${name}`;
  }

  split(key: Bytes): SplitKey {
    const start = this.space.length;
    const end = Math.min(this.headLength(key), start + longestPart);
    return {
      head: key.slice(start, end),
      tail: key.slice(end, end + longestPart),
      overflow: key.slice(end + longestPart),
    };
  }

  get creation(): SqlStatement {
    const columns = [
      ...keyColumns.map((name) => `${name} bytea NOT NULL`),
      ...this.contents.columns.map(({ name, type, required }) => `${name} ${type}${required ? ' NOT NULL' : ''}`),
    ];
    return `CREATE TABLE ${this.name} (${columns.join(', ')}, PRIMARY KEY (head, tail, digest))`;
  }

  /** A table that `isNew` has nothing to overwrite. */
  writing(writes: readonly Write[], isNew: boolean): SqlStatement[] {
    const [stored, deleted]: Record<string, unknown>[][] = [[], []];
    for (const { key, record } of writes) {
      const { head, tail, overflow } = this.split(key);
      const digest = overflow && createHash('sha256').update(overflow, 'latin1').digest().toString('latin1');
      const row = { head: hexOf(head), tail: hexOf(tail), digest: hexOf(digest), overflow: hexOf(overflow) };
      if (record !== undefined) this.contents.fill(row, key, record);
      (record === undefined ? deleted : stored).push(row);
    }
    const given = `json_populate_recordset(NULL::${this.name}, $1::json)`;
    const statements: SqlStatement[] = [];
    if (deleted.length > 0 && !isNew) {
      const text = `DELETE FROM ${this.name} WHERE (head, tail, digest) IN (SELECT head, tail, digest FROM ${given})`;
      statements.push({ text, values: [JSON.stringify(deleted)] });
    }
    if (stored.length > 0) {
      const changes = this.contents.columns.map(({ name }) => `${name} = excluded.${name}`).join(', ');
      const overwriting = isNew ? '' : ` ON CONFLICT (head, tail, digest) DO UPDATE SET ${changes}`;
      const text = `INSERT INTO ${this.name} SELECT * FROM ${given}${overwriting}`;
      statements.push({ text, values: [JSON.stringify(stored)] });
    }
    return statements;
  }

  /**
   * Up to `limit` rows from one end of each span, and perhaps some just outside it. Each opens with its span's number,
   * from 1, for {@link found} and {@link entry}.
   */
  reading(spans: readonly KeySpan[], limit: number, backwards: boolean): SqlStatement {
    const lows = spans.map(({ low }) => this.split(low));
    const highs = spans.map(({ high }) =>
      high !== beyondAll && high.startsWith(this.space) ? this.split(high) : lastHead,
    );
    const values = [lows, highs].flatMap((bounds) => [
      bounds.map(({ head }) => hexOf(head)),
      bounds.map(({ tail }) => hexOf(tail)),
    ]);
    const order = backwards ? 'head DESC, tail DESC' : 'head, tail';
    const text = `
      SELECT span.number::integer, head, tail, overflow, ${this.contents.selected.join(', ')}
      FROM unnest($1::bytea[], $2::bytea[], $3::bytea[], $4::bytea[])
        WITH ORDINALITY AS span (low_head, low_tail, high_head, high_tail, number),
      LATERAL (
        SELECT * FROM ${this.name}
        WHERE (head, tail) >= (low_head, low_tail) AND (head, tail) <= (high_head, high_tail)
        ORDER BY ${order} LIMIT ${limit}
      ) AS found`;
    return { text, values };
  }

  found([, head, tail, overflow]: readonly unknown[]): FoundRow {
    const stem = this.space + bytesOf(head) + bytesOf(tail);
    return { stem, mayOverflow: (tail as Buffer).length === longestPart, key: stem + bytesOf(overflow) };
  }

  entry(key: Bytes, row: readonly unknown[]): Entry {
    return { key, record: this.contents.record(key, row.slice(4)) };
  }
}
