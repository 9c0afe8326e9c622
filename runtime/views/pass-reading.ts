/** Reads the records of a search's passes, or of a range of a file or an index. */
import { Records, type FoundRecord } from '../evaluation/frame.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Entry, type KeyRange, type Snapshot } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import { rankedRecords } from './ranked-records.js';
import { unknownPlace } from './record-ids.js';
import type { RangePass, SearchPass } from './search-passes.js';

const lookedUpTogether = 64;
const readBackwardsTogether = 256;

/** The last key that was read or, in the word index, how many records were. */
export type PassPlace = Bytes | number;

/** An entry may stand for no record of the kind, as a detail does among headers. */
interface PassEntry {
  readonly foundRecord?: FoundRecord;
  readonly last: PassPlace;
}

function recordOf(
  kind: RecordKind,
  { index, range }: RangePass,
  records: Records,
  entry: Entry,
): FoundRecord | undefined {
  const { key, record } = entry;
  if (!index) return kind.owns(key) ? { key, row: kind.unpack(key, record) } : undefined;
  const foundRecord = records.find(kind, index.recordKey(key));
  if (!foundRecord || !index.fields[0].field.type.repeated) return foundRecord;
  // A repeated field has an entry for each value. The record is listed at the first that is in the range.
  const entries = index.entryKeys(foundRecord.key, foundRecord.row);
  return entries.some((other) => other >= range.low && other < key) ? undefined : foundRecord;
}

async function* streamBackwards(snapshot: Snapshot, { low, high }: KeyRange): AsyncGenerator<Entry[]> {
  for (let end = high; ;) {
    const batch = await fetching(() => {
      const cursor = snapshot.scan({ low, high: end }, true);
      const entries: Entry[] = [];
      while (entries.length < readBackwardsTogether && cursor.next())
        entries.push({ key: cursor.key, record: cursor.record });
      return entries;
    });
    yield batch;
    if (batch.length < readBackwardsTogether) return;
    end = batch[batch.length - 1].key;
  }
}

/** What a pass reads after `from`, in batches, each record with the place that it takes the listing to. */
export async function* readPass(
  kind: RecordKind,
  pass: SearchPass,
  snapshot: Snapshot,
  { from, backwards }: { from?: PassPlace; backwards?: boolean } = {},
): AsyncGenerator<PassEntry[]> {
  const reader = new Records(snapshot);
  if ('words' in pass) {
    if (typeof from === 'string') throw unknownPlace(kind);
    let passed = from ?? 0;
    for await (const foundRecord of rankedRecords(pass, reader, passed)) yield [{ foundRecord, last: ++passed }];
    return;
  }
  if (typeof from === 'number') throw unknownPlace(kind);
  const { high } = pass.range;
  const low = from !== undefined && from >= pass.range.low ? `${from}\x00` : pass.range.low;
  if (high !== undefined && low >= high) return;
  for await (const batch of backwards ? streamBackwards(snapshot, { low, high }) : snapshot.stream({ low, high })) {
    for (let at = 0; at < batch.length; at += lookedUpTogether) {
      yield await mapFetching(
        batch.slice(at, at + lookedUpTogether),
        (entry) => [{ foundRecord: recordOf(kind, pass, reader, entry), last: entry.key }],
        reader.watch,
      );
    }
  }
}

/** Whether the record is listed in this pass, and so was not in an earlier one. */
export function isListedIn(passes: readonly SearchPass[], number: number, foundRecord: FoundRecord): boolean {
  return passes[number].finds(foundRecord) && !passes.some((pass, at) => at < number && pass.finds(foundRecord));
}

/** All that the passes find, each once. */
export async function* readPasses(
  kind: RecordKind,
  passes: readonly SearchPass[],
  snapshot: Snapshot,
  backwards = false,
): AsyncGenerator<FoundRecord[]> {
  for (const [number, pass] of passes.entries()) {
    for await (const batch of readPass(kind, pass, snapshot, { backwards })) {
      yield batch.flatMap(({ foundRecord }) =>
        foundRecord && isListedIn(passes, number, foundRecord) ? [foundRecord] : [],
      );
    }
  }
}

/** For a pass that has one entry for each record. The first `skipped` are passed over by their keys alone. */
export async function* readAfter(
  kind: RecordKind,
  pass: RangePass,
  snapshot: Snapshot,
  { skipped, backwards }: { skipped: number; backwards: boolean },
): AsyncGenerator<FoundRecord[]> {
  const { range, index } = pass;
  let left = skipped;
  let last: Bytes | undefined;
  for await (const batch of backwards ? streamBackwards(snapshot, range) : snapshot.stream(range)) {
    last = batch.find(({ key }) => (index !== undefined || kind.owns(key)) && --left === 0)?.key;
    if (last !== undefined) break;
  }
  if (last === undefined) return;
  const rest = backwards ? { low: range.low, high: last } : { low: `${last}\x00`, high: range.high };
  yield* readPasses(kind, [{ ...pass, range: rest }], snapshot, backwards);
}
