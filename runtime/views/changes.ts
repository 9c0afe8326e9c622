/** What some requests did to the records, found by reading the records that they touched before and after. */
import { Records, type FoundRecord } from '../evaluation/frame.js';
import type { OpenLibrary } from '../library/open-library.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Bytes } from '../values/bytes.js';
import { shownRecord, visibleFields } from './shown-record.js';
import type { Change } from './views.js';

const mostChanges = 100;

/** Each watch holds a snapshot while it waits for a commit. Many at once could use up a remote store's connections. */
const lastWatch = new WeakMap<OpenLibrary, Promise<unknown>>();

function changeBetween(kind: RecordKind, earlier: FoundRecord | undefined, later: FoundRecord | undefined): Change[] {
  const file = kind.name;
  const [was, record] = [earlier, later].map((foundRecord) => foundRecord && shownRecord(kind, foundRecord));
  if (!record) return was ? [{ file, how: 'deleted', record: was, before: {} }] : [];
  if (!was) return [{ file, how: 'added', record, before: {} }];
  const before = visibleFields(kind)
    .filter(({ name }) => JSON.stringify(was.values[name]) !== JSON.stringify(record.values[name]))
    .map(({ name }) => [name, was.values[name] ?? null] as const);
  return before.length > 0 ? [{ file, how: 'changed', record, before: Object.fromEntries(before) }] : [];
}

export function watchChanges<T extends { readonly touched?: readonly Bytes[] }>(
  library: OpenLibrary,
  work: () => Promise<T>,
): Promise<{ result: T; changes: Change[] }> {
  const watch = (): Promise<{ result: T; changes: Change[] }> =>
    library.reading(async (before) => {
      const result = await work();
      const keys = [...new Set(result.touched)].slice(0, mostChanges);
      if (keys.length === 0) return { result, changes: [] };
      const changes = await library.reading((after) =>
        mapFetching(keys, (key) => {
          const kind = library.schema.kindOfKey(key);
          if (!kind) return [];
          return changeBetween(kind, new Records(before).find(kind, key), new Records(after).find(kind, key));
        }),
      );
      return { result, changes };
    });
  const turn = (lastWatch.get(library) ?? Promise.resolve()).then(watch);
  lastWatch.set(
    library,
    turn.catch(() => undefined),
  );
  return turn;
}
