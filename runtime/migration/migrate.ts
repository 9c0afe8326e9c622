/** Brings stored data to a changed definition: all of it in one atomic step, or none. */
import { CarrelError } from '../errors.js';
import type { SortBudget } from '../evaluation/stream.js';
import type { Occasion } from '../history/recorder.js';
import { bulkLoad, discard, nothingStored, type LoadRequest } from '../loading/bulk-load.js';
import { counterKey, entrySpace, requestSpace } from '../records/key-spaces.js';
import { Schema } from '../records/schema.js';
import { Conflict, fetching, type Snapshot, type Store, type Write } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import type { Bytes } from '../values/bytes.js';
import { datetimeOf, isoDatetime } from '../values/times.js';
import { affectedBookings } from './calendars.js';
import { Conversion } from './conversion.js';
import { differences, renamings } from './differences.js';
import { HistoryCarrier, historyLoss } from './history.js';
import { losses, misfits } from './obstacles.js';
import { readStoredTables, recordTables, storedForm, type Identity, type StoredTables } from './stored-tables.js';

interface MigrateOptions extends SortBudget {
  readonly today: number;
  /** The minute within today. By default, 00:00. */
  readonly now?: number;
  /** Who migrates, and when, for the history. By default nobody, at `now`. */
  readonly occasion?: Omit<Occasion, 'run'>;
  /** Fields and files that hold data may be dropped. A value is never cut or altered, even so. */
  readonly allowLoss?: boolean;
  /** Everything is checked, and nothing is written. */
  readonly dryRun?: boolean;
  /** By default the store keeps the one that it has. */
  readonly identity?: Identity;
  /** Hears the plan before the records are checked against it. */
  readonly planned?: (plan: MigrationPlan) => Promise<void> | void;
  /** Called once all is known to be well, and before anything is written. */
  readonly beforeWriting?: () => Promise<void>;
}

export interface MigrationPlan {
  /** None where the layout is the same. */
  readonly changes: readonly string[];
  /** Files and fields that keep their data under another name. By themselves these need no migration. */
  readonly renamings: readonly string[];
  /** Lines about what the changes drop, and about bookings that a changed calendar affects. */
  readonly remarks: readonly string[];
}

export interface Migration extends MigrationPlan {
  /** How many were, or would be, rewritten. */
  readonly records: number;
}

export class MigrationRefused extends CarrelError {
  /** `advice` is for a user of the command. */
  constructor(
    readonly reasons: readonly string[],
    ...advice: string[]
  ) {
    super('mismatch', [...reasons, ...advice, 'Nothing was changed.'].join('\n'));
  }
}

/** Throws MigrationRefused, with counts and sample records, where data would be lost or would break a rule. */
export async function migrate(store: Store, tables: Tables, options: MigrateOptions): Promise<Migration> {
  if (store.storedTables === undefined) return { changes: [], renamings: [], remarks: [], records: 0 };
  const snapshot = await store.snapshot(options.dryRun ? undefined : 'load');
  try {
    return await migrateFrom(readStoredTables(store.storedTables), tables, store, snapshot, options);
  } catch (error) {
    throw error instanceof Conflict ? new MigrationRefused([`${error.message}. Stop it, and migrate again.`]) : error;
  } finally {
    await snapshot.release();
  }
}

async function migrateFrom(
  stored: StoredTables,
  tables: Tables,
  store: Store,
  snapshot: Snapshot,
  options: MigrateOptions,
): Promise<Migration> {
  const { today, allowLoss, dryRun, beforeWriting } = options;
  const wanted = storedForm(tables, options.identity ?? stored.identity);
  const found = differences(stored, tables);
  const changes = found.map(({ message }) => message);
  const before = new Schema(stored);
  const schema = new Schema(tables);
  const conversions = before.kinds.flatMap((old) => {
    const kind = schema.kinds.find(({ file, header }) => file.number === old.file.number && !header === !old.header);
    return kind ? [new Conversion(snapshot, old, kind, today)] : [];
  });
  const lost = [...(await losses(before, conversions, snapshot)), ...(await historyLoss(stored, tables, snapshot))];
  const plan = {
    changes,
    renamings: renamings(stored, tables),
    remarks: [...(allowLoss ? lost : []), ...(await affectedBookings(stored, tables, snapshot, today))],
  };
  await options.planned?.(plan);

  if (found.length === 0) {
    if (!dryRun && store.storedTables !== wanted) await recordTables(store, snapshot, wanted);
    return { ...plan, records: 0 };
  }
  const suspects = found.filter(({ suspect }) => suspect).map(({ message }) => `${message}.`);
  if (suspects.length > 0 && !allowLoss) {
    const rule = 'Data follows the number, not the name, so put the numbers back.';
    throw new MigrationRefused([...suspects, ...lost, rule], 'If the change is meant, use --allow-loss.');
  }
  if (lost.length > 0 && !allowLoss) throw new MigrationRefused(lost, 'If that is meant, use --allow-loss.');

  const counters = await fetching(() => countersOf(conversions, snapshot));
  const now = options.now ?? datetimeOf(today, 0);
  const occasion = { time: isoDatetime(now), who: undefined, ...options.occasion, run: 'migrate' };
  const history =
    tables.historyDays === undefined
      ? undefined
      : await HistoryCarrier.of(before, conversions, snapshot, { ...options, occasion, note: changes.join('\n') });
  async function* carriedOver(rows: readonly number[]): AsyncGenerator<readonly Write[]> {
    yield* snapshot.stream({ low: requestSpace, high: entrySpace });
    if (history) yield* history.writes(rows);
  }
  const load = async (into: LoadRequest['store']): Promise<number> => {
    const outcome = await bulkLoad({
      schema,
      sources: conversions,
      existing: nothingStored,
      counters: { ...nothingStored, get: (key) => counters.get(key) },
      replace: false,
      skipBad: false,
      now,
      budget: options,
      carriedOver,
      countersCarriedOver: [
        ...[...counters].map(([key, record]) => ({ key, record })),
        ...(history ? [history.count] : []),
      ],
      store: into,
    });
    if (!outcome.stored) {
      const advice =
        'To correct these records, put the old definition back meanwhile. ' +
        'A record that is not taken also counts as missing for those that refer to it.';
      throw new MigrationRefused(await misfits(outcome.faults, conversions, snapshot), advice);
    }
    return outcome.rows.reduce((sum, rows) => sum + rows, 0);
  };
  if (dryRun) return { ...plan, records: await load(discard) };
  if (beforeWriting) await load(discard).then(beforeWriting);
  return {
    ...plan,
    records: await load((writes) => store.load(snapshot, writes, { replace: true, tables: wanted })),
  };
}

/**
 * The stored `auto` counts, under their new keys. A count follows its field to a new number, and stays with a field that
 * is no longer `auto`, in case it becomes so again. A field that is new starts afresh.
 */
function countersOf(conversions: readonly Conversion[], snapshot: Snapshot): Map<Bytes, Bytes> {
  const counters = new Map<Bytes, Bytes>();
  for (const { pairs, kind } of conversions) {
    for (const { from, to } of pairs) {
      const record = snapshot.get(counterKey(kind.file.number, from.number));
      if (record !== undefined) counters.set(counterKey(kind.file.number, to.number), record);
    }
  }
  return counters;
}
