/** Adds an entry of the history to the writes of a bulk load, so that both are stored or neither is. */
import { limits } from '../limits.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { mapFetching } from '../storage/fetching.js';
import { Overlay } from '../storage/overlay.js';
import { fetching, type View, type Write } from '../storage/store.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import type { RecordChange, SummaryLine } from './entry.js';
import type { Occasion, Recorder } from './recorder.js';

/** A load's writes are held back only up to this size, in the hope of recording each of its changes. */
const mostHeldBytes = 4 * limits.entryBytes;

interface Load {
  readonly occasion: Occasion;
  readonly note: string;
  /** Recorded if the changes prove too many. */
  readonly summary: readonly SummaryLine[];
}

function changesIn(schema: Schema, basis: View, writes: readonly Write[]): Promise<RecordChange[]> {
  const rowOf = (kind: RecordKind, key: Bytes, record: Bytes | undefined): Row | undefined =>
    record === undefined ? undefined : kind.unpack(key, record);
  return mapFetching(writes, ({ key, record }) => {
    const kind = schema.kindOfKey(key);
    const stored = kind && basis.get(key);
    return !kind || stored === record
      ? []
      : [{ kind, key, before: rowOf(kind, key, stored), after: rowOf(kind, key, record) }];
  });
}

/** The history's keys come before those of every file, so the entry must be made before any record is passed on. */
export async function* withEntry(
  recorder: Recorder,
  basis: View,
  batches: AsyncIterable<readonly Write[]>,
  { occasion, note, summary }: Load,
): AsyncGenerator<readonly Write[]> {
  const { schema } = recorder;
  const joined = async (held: readonly Write[], isWhole: boolean): Promise<Write[]> => {
    const changes = isWhole ? await changesIn(schema, basis, held) : [];
    if (isWhole && changes.length === 0) return [...held];
    const entryWrites = await fetching(() => {
      const overlay = new Overlay(basis);
      recorder.record(overlay, occasion, changes, { note, summary: isWhole ? undefined : summary });
      return overlay.writes();
    });
    return [...held, ...entryWrites].sort((a, b) => (a.key < b.key ? -1 : 1));
  };

  let held: Write[] | undefined = [];
  let records = 0;
  let bytes = 0;
  for await (const batch of batches) {
    if (!held) {
      yield batch;
      continue;
    }
    for (const write of batch) {
      held.push(write);
      if (schema.kindOfKey(write.key)) records++;
      bytes += write.key.length + (write.record?.length ?? 0);
    }
    if (records <= limits.entryChanges && bytes <= mostHeldBytes) continue;
    yield await joined(held, false);
    held = undefined;
  }
  if (held) yield await joined(held, true);
}
