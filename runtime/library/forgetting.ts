/** Forgets a record's past, and says what is left of it. */
import { CarrelError } from '../errors.js';
import { streamRecords } from '../evaluation/stream.js';
import { forgetRecord, Mentions } from '../history/forgetting.js';
import { keyFrom, type GivenKey } from '../history/record-keys.js';
import { noHistoryMessage } from '../history/recorder.js';
import type { Forgotten } from '../history/shown.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Snapshot, Write } from '../storage/store.js';
import { timeOn } from './clock.js';
import type { OpenLibrary } from './open-library.js';

async function storedMentions(
  kinds: readonly RecordKind[],
  snapshot: Snapshot,
  mentions: Mentions,
): Promise<Forgotten['stillStored']> {
  const found: { file: string; records: number }[] = [];
  for (const kind of kinds.filter((each) => mentions.couldBeIn(each))) {
    let records = 0;
    for await (const batch of streamRecords(snapshot, kind))
      for (const { row } of batch) if (mentions.in(kind, row).length > 0) records++;
    if (records > 0) found.push({ file: kind.name, records });
  }
  return found;
}

async function* inOneBatch(writes: readonly Write[]): AsyncGenerator<readonly Write[]> {
  yield writes;
}

/** The store is then reorganized, so that its own files keep no earlier form of what has gone. */
export async function forget(library: OpenLibrary, file: string, given: GivenKey, who?: string): Promise<Forgotten> {
  const { schema, store, settings, executor } = library;
  const { recorder } = executor;
  if (!recorder) throw new CarrelError('input', noHistoryMessage(schema));
  const kind = schema.kindNamed(file);
  const key = keyFrom(kind, given, settings.today());
  const occasion = { time: timeOn(settings), who: who ?? settings.who, run: 'forget' };
  const forgotten = await library.writing(async (basis) => {
    const stillStored = await storedMentions(schema.kinds, basis, new Mentions(recorder.synonyms, kind, key));
    const { writes, entries } = await forgetRecord(recorder, basis, { kind, key }, occasion);
    if (entries > 0) await store.load(basis, inOneBatch(writes));
    return { entries, stillStored };
  });
  if (forgotten.entries > 0) await library.reorganize();
  return forgotten;
}
