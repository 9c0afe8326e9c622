/** Reads the first or last entries of many spans in one round trip. */
import { CarrelError } from '../../errors.js';
import type { Entry } from '../../storage/store.js';
import { afterPrefix, type Bytes } from '../../values/bytes.js';
import type { Rows, SqlSession } from './database.js';
import type { SqlLayout } from './layout.js';
import { beyondAll, type KeySpan, type SqlTable } from './table.js';

export interface PageRequest extends KeySpan {
  /** About how many entries are wanted. */
  readonly limit: number;
  /** The page is to end at `high`, not start at `low`. */
  readonly backwards: boolean;
}

/** All the entries of a span, in key order. */
export interface KeyPage extends KeySpan {
  readonly entries: readonly Entry[];
}

interface PageUnderWay extends PageRequest {
  readonly rows: Map<SqlTable, Rows>;
}

export interface PageSource {
  readonly session: SqlSession;
  readonly layout: SqlLayout;
  /** Hears of a row that Carrel could not have stored, which is then left out. Without it, such a row is an error. */
  readonly onDamage?: (message: string) => void;
}

/** A page for each request. It may stop short of the far end, but its span is never empty. */
export async function readPages(source: PageSource, requests: readonly PageRequest[]): Promise<KeyPage[]> {
  const { session, layout, onDamage } = source;
  const batches = new Map<string, { table: SqlTable; readings: PageUnderWay[] }>();
  const readings = requests.map((request) => {
    const { low, high, tables } = layout.stretchOf(request, request.backwards);
    const reading: PageUnderWay = { ...request, low, high, rows: new Map(tables.map((table) => [table, []])) };
    for (const table of tables) {
      const name = `${table.name} ${request.limit} ${request.backwards}`;
      if (!batches.has(name)) batches.set(name, { table, readings: [] });
      batches.get(name)?.readings.push(reading);
    }
    return reading;
  });
  const answers = await session.send(
    [...batches.values()].map(({ table, readings }) =>
      table.reading(readings, readings[0].limit, readings[0].backwards),
    ),
  );
  [...batches.values()].forEach(({ table, readings }, at) => {
    for (const row of answers[at]) readings[Number(row[0]) - 1].rows.get(table)?.push(row);
  });

  const pages = readings.map((reading) => pageOf(reading, onDamage));
  for (const [at, { low, high }] of pages.entries()) {
    // So many long keys share a stem that the limit fell among the first of them.
    if (low >= high) [pages[at]] = await readPages(source, [{ ...requests[at], limit: 4 * requests[at].limit }]);
  }
  return pages;
}

/** Where a table gave as many rows as were asked for, the page ends with what is sure to be complete. */
function pageOf(
  { low, high, limit, backwards, rows: byTable }: PageUnderWay,
  onDamage: PageSource['onDamage'],
): KeyPage {
  const found = [...byTable].flatMap(([table, rows]) => {
    const own = rows.map((row) => ({ ...table.found(row), table, row }));
    if (own.length < limit) return own;
    const last = own.reduce((far, each) => (each.stem < far.stem === backwards ? each : far));
    const edge = backwards && last.mayOverflow ? (afterPrefix(last.stem) ?? beyondAll) : last.stem;
    if (backwards && edge > low) low = edge;
    if (!backwards && edge < high) high = edge;
    return own;
  });
  const entries = found
    .filter(({ key }) => key >= low && key < high)
    .sort((one, other) => (one.key < other.key ? -1 : 1))
    .flatMap(({ table, key, row }) => {
      try {
        return [table.entry(key, row)];
      } catch (error) {
        if (!onDamage || !(error instanceof CarrelError)) throw error;
        onDamage(error.message);
        return [];
      }
    });
  return { low, high, entries };
}

/** Roughly the memory that entries take. */
export function sizeOf(entries: readonly Entry[]): number {
  return entries.reduce((sum, { key, record }) => sum + key.length + record.length + 100, 200);
}

/** Where the first entry that is not before `key` is. */
export function positionOf(entries: readonly Entry[], key: Bytes): number {
  let low = 0;
  let high = entries.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entries[middle].key < key) low = middle + 1;
    else high = middle;
  }
  return low;
}
