/** What some requests did to the records, found by reading the records that they touched before and after. */
import type { OpenLibrary } from '../library/open-library.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Bytes } from '../values/bytes.js';
import { Presenter } from './shown-record.js';
import { Sight } from './sight.js';
import type { Change, ShownRecord } from './views.js';

const mostChanges = 100;

/** Each watch holds a snapshot while it waits for a commit. Many at once could use up a remote store's connections. */
const lastWatch = new WeakMap<object, Promise<unknown>>();

/** None where nothing that is shown differs. */
export function changeBetween(was: ShownRecord | undefined, record: ShownRecord | undefined): Change[] {
  if (!record) return was ? [{ file: was.file, how: 'deleted', record: was, before: {} }] : [];
  const { file, values } = record;
  if (!was) return [{ file, how: 'added', record, before: {} }];
  const earlier = new Map(Object.entries(was.values));
  const later = new Map(Object.entries(values));
  const before = [...new Set([...earlier.keys(), ...later.keys()])]
    .filter((name) => JSON.stringify(earlier.get(name)) !== JSON.stringify(later.get(name)))
    .map((name) => [name, earlier.get(name) ?? null] as const);
  return before.length > 0 ? [{ file, how: 'changed', record, before: Object.fromEntries(before) }] : [];
}

function shownIn(presenter: Presenter, kind: RecordKind, key: Bytes): ShownRecord | undefined {
  const found = presenter.records.find(kind, key);
  return found && presenter.record(kind, found);
}

export function watchChanges<T extends { readonly touched?: readonly Bytes[] }>(
  library: OpenLibrary,
  work: () => Promise<T>,
  sight = new Sight(library.schema),
): Promise<{ result: T; changes: Change[] }> {
  const watch = (): Promise<{ result: T; changes: Change[] }> =>
    library.reading(async (before) => {
      const result = await work();
      const keys = [...new Set(result.touched)].slice(0, mostChanges);
      if (keys.length === 0) return { result, changes: [] };
      const changes = await library.reading((after) => {
        const [earlier, later] = [before, after].map((snapshot) => new Presenter(sight, snapshot));
        return mapFetching(keys, (key) => {
          const kind = library.schema.kindOfKey(key);
          if (!kind || !sight.mayRead(kind)) return [];
          return changeBetween(shownIn(earlier, kind, key), shownIn(later, kind, key));
        });
      });
      return { result, changes };
    });
  const turn = (lastWatch.get(library.schema) ?? Promise.resolve()).then(watch);
  lastWatch.set(
    library.schema,
    turn.catch(() => undefined),
  );
  return turn;
}
