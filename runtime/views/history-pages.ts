import { CarrelError } from '../errors.js';
import { readHistory } from '../history/pages.js';
import { noHistoryMessage } from '../history/recorder.js';
import type { ShownEntry, ShownRow } from '../history/shown.js';
import type { OpenLibrary } from '../library/open-library.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import type { FileGrant } from '../tables/roles.js';
import { readValue } from '../values/read.js';
import { Misfit } from '../values/value.js';
import type { HistoryQuestion, PastEntry, PastPage } from './history-views.js';
import { keysIn } from './questions.js';
import type { ShownRecord } from './record-views.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';

const changesShown = 20;

/** What the history is to let this caller see. */
export function grantsOf(sight: Sight): FileGrant[] {
  return sight.kinds.map((kind) => ({ name: kind.name, fields: sight.fieldsOf(kind).map(({ name }) => name) }));
}

function recordOf(presenter: Presenter, kind: RecordKind, values: ShownRow | null): ShownRecord | undefined {
  if (!values) return undefined;
  const row = kind.blank();
  for (const field of kind.fields) {
    const value = Object.hasOwn(values, field.name) ? readValue({ type: field.type }, values[field.name]) : undefined;
    if (!(value instanceof Misfit)) row[field.slot] = value;
  }
  const hasKeys = kind.keys.every(({ slot }) => row[slot] !== undefined);
  if (!hasKeys) return { file: kind.name, keys: [], label: '', id: '', values, links: {} };
  return { ...presenter.record(kind, { key: kind.keyOf(row), row }), values };
}

/** `kind` is the file that the question names, if it names one. */
export async function historyPage(
  { schema, settings }: OpenLibrary,
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind | undefined,
  { keys, before, limit }: HistoryQuestion,
): Promise<PastPage> {
  if (schema.tables.historyDays === undefined) throw new CarrelError('input', noHistoryMessage(schema));
  const key = kind && keys !== undefined ? keysIn('keys', keys, kind) : undefined;
  const query = { file: kind?.name, key, before, limit, files: grantsOf(sight) };
  const { entries, next } = await readHistory(schema, snapshot, settings.today(), query);
  const presenter = new Presenter(sight, snapshot);
  const present = (entry: ShownEntry): PastEntry[] => {
    const changes = entry.changes.slice(0, changesShown).map(({ file, ...rows }) => {
      const changed = schema.kindNamed(file);
      return { before: recordOf(presenter, changed, rows.before), after: recordOf(presenter, changed, rows.after) };
    });
    const otherChanges = (entry.otherChanges ?? 0) + entry.changes.length - changes.length;
    return [{ ...entry, changes, otherChanges }];
  };
  return { entries: await mapFetching(entries, present), next };
}
