/** Reads the history a page at a time, as one caller may see it. */
import { CarrelError } from '../errors.js';
import { limits } from '../limits.js';
import type { Field } from '../records/field.js';
import type { Schema } from '../records/schema.js';
import { fetching, type View } from '../storage/store.js';
import type { FileGrant } from '../tables/roles.js';
import type { Row } from '../values/value.js';
import { jsonValue } from '../values/write.js';
import { unwatched, type Watch } from '../watch.js';
import { isSameValue, type HistoryEntry, type RecordChange } from './entry.js';
import { firstDateKept, hasExpired } from './expiry.js';
import { EntryFinder, type Scope } from './finding.js';
import { keyFrom, type GivenKey } from './record-keys.js';
import type { HistoryPage, ShownChange, ShownEntry, ShownRow } from './shown.js';
import { Sight } from './sight.js';

export const usualPageEntries = 50;
/** A page ends early once it has so many changes. */
const mostPageChanges = 10_000;

export interface HistoryQuery {
  /** `Items`, which includes its details, or `Items.Loan`. Without it, the whole system. */
  readonly file?: string;
  /** One record of that file. */
  readonly key?: GivenKey;
  /** Only the entries with lower numbers. */
  readonly before?: number;
  readonly limit?: number;
  /** What the caller may read. Without it, everything. */
  readonly files?: readonly FileGrant[];
}

function checkCount(name: string, value: number | undefined, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) return;
  const range = most === Number.MAX_SAFE_INTEGER ? 'from 1' : `from 1 to ${most}`;
  throw new CarrelError('input', `${name}: it must be a whole number ${range}`);
}

function scopeOf(schema: Schema, { file, key }: HistoryQuery, sight: Sight, today: number): Scope {
  if (file === undefined && key !== undefined) throw new CarrelError('input', 'key: it needs a file');
  if (file === undefined) return {};
  const kind = schema.kindNamed(file);
  if (key === undefined) return { kind };
  // Asking by a key that one may not read would be a way to guess it.
  const unseen = kind.keys.find((field) => !field.descriptor.isHidden && !sight.fieldsOf(kind).includes(field));
  if (unseen) throw new CarrelError('input', `key: you may not read ${kind.name}.${unseen.name}`);
  return { kind, key: keyFrom(kind, key, today) };
}

export async function readHistory(
  schema: Schema,
  view: View & { readonly watch?: Watch },
  today: number,
  query: HistoryQuery,
): Promise<HistoryPage> {
  const { limit = usualPageEntries } = query;
  checkCount('limit', limit, limits.pageEntries);
  checkCount('before', query.before, Number.MAX_SAFE_INTEGER);
  const sight = new Sight(query.files);
  const scope = scopeOf(schema, query, sight, today);
  const finder = new EntryFinder(schema, view);
  const firstKept = firstDateKept(schema, today);
  const watch = view.watch ?? unwatched;
  const entries: ShownEntry[] = [];
  let changes = 0;
  let { before } = query;
  do {
    if (watch.shouldGiveWay()) await watch.giveWay();
    const batch = await fetching(() => finder.batch(scope, before));
    for (const entry of batch.entries) {
      watch.tick();
      const shown = hasExpired(entry, firstKept) ? undefined : shownEntry(schema, entry, scope, sight);
      if (!shown) continue;
      if (entries.length === limit || changes >= mostPageChanges) return { entries, next: entries.at(-1)?.number };
      entries.push(shown);
      changes += shown.changes.length;
    }
    ({ before } = batch);
  } while (before !== undefined);
  return { entries };
}

function isInScope(scope: Scope, { kind, key }: Pick<RecordChange, 'kind'> & { key?: string }): boolean {
  if (!scope.kind) return true;
  const isOfFile = kind === scope.kind || kind.header === scope.kind;
  return isOfFile && (scope.key === undefined || key?.startsWith(scope.key) === true);
}

/** Undefined where the entry has nothing in this scope that the caller may see. */
function shownEntry(schema: Schema, entry: HistoryEntry, scope: Scope, sight: Sight): ShownEntry | undefined {
  const { number, time, who = null, run, note, undoes, undoneBy } = entry;
  const changes = entry.changes.flatMap((change) => (isInScope(scope, change) && shownChange(change, sight)) || []);
  const summary = entry.summary
    ?.filter((line) => isInScope(scope, line) && sight.seesSomeOf(line.kind))
    .map(({ kind, records }) => ({ file: kind.name, records }));
  const seesEverything = (): boolean => schema.kinds.every((kind) => sight.seesAllOf(kind));
  const isEmpty = changes.length === 0 && !summary?.length;
  if (isEmpty && (scope.kind || !seesEverything())) return undefined;
  const otherChanges = entry.changes.length - changes.length;
  return {
    number,
    time,
    who,
    run,
    changes,
    ...(otherChanges > 0 && { otherChanges }),
    ...(summary && { summary }),
    ...(note !== undefined && seesEverything() && { note }),
    ...(undoes && { undoes }),
    ...(undoneBy && { undoneBy }),
    ...(entry.isPartlyForgotten && { partlyForgotten: true }),
  };
}

function shownChange({ kind, before, after }: RecordChange, sight: Sight): ShownChange | undefined {
  if (!sight.seesSomeOf(kind)) return undefined;
  const fields = sight.fieldsOf(kind);
  const looksSame = before && after && fields.every(({ slot }) => isSameValue(before[slot], after[slot]));
  if (looksSame && !sight.seesAllOf(kind)) return undefined;
  return { file: kind.name, before: shownRow(fields, before), after: shownRow(fields, after) };
}

function shownRow(fields: readonly Field[], row: Row | undefined): ShownRow | null {
  if (!row) return null;
  return Object.fromEntries(
    fields.flatMap(({ name, type, slot }) => {
      const value = row[slot];
      return value === undefined ? [] : [[name, jsonValue(type, value)]];
    }),
  );
}
