/** Brings stored data to a changed definition: all of it in one atomic step, or none. */
import { CarrelError } from '../errors.js';
import type { SortBudget } from '../evaluation/stream.js';
import { bulkLoad, nothingStored, type LoadRequest } from '../loading/bulk-load.js';
import { counterKey, requestSpace } from '../records/key-spaces.js';
import { Schema } from '../records/schema.js';
import { Conflict, type Snapshot, type Store, type View } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { affectedBookings } from './calendars.js';
import { Conversion } from './conversion.js';
import { differences } from './differences.js';
import { losses, misfits } from './obstacles.js';
import { recordTables, storedForm, type StoredTables } from './stored-tables.js';

interface MigrateOptions extends SortBudget {
  readonly today: number;
  /** Fields and files that hold data may be dropped. A value is never cut or altered, even so. */
  readonly allowLoss?: boolean;
  /** Everything is checked, and nothing is written. */
  readonly dryRun?: boolean;
  /** Hears the plan before the records are checked against it. */
  readonly planned?: (plan: Plan) => Promise<void> | void;
  /** Called once all is known to be well, and before anything is written. */
  readonly beforeWriting?: () => Promise<void>;
}

export interface Plan {
  /** None where the layout is the same. */
  readonly changes: readonly string[];
  /** Lines about what the changes drop, and about bookings that a changed calendar affects. */
  readonly remarks: readonly string[];
}

interface Migration extends Plan {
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
  if (store.storedTables === undefined) return { changes: [], remarks: [], records: 0 };
  const snapshot = await store.snapshot(options.dryRun ? undefined : 'load');
  try {
    return await migrateFrom(JSON.parse(store.storedTables) as StoredTables, tables, store, snapshot, options);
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
  const found = differences(stored, tables);
  const changes = found.map(({ message }) => message);
  const [before, schema] = [new Schema(stored), new Schema(tables)];
  const conversions = before.kinds.flatMap((old) => {
    const kind = schema.kinds.find(({ file, header }) => file.number === old.file.number && !header === !old.header);
    return kind ? [new Conversion(snapshot, old, kind)] : [];
  });
  const lost = await losses(before, conversions, snapshot);
  const plan = {
    changes,
    remarks: [...(allowLoss ? lost : []), ...(await affectedBookings(stored, tables, snapshot, today))],
  };
  await options.planned?.(plan);

  if (found.length === 0) {
    if (!dryRun && store.storedTables !== storedForm(tables)) await recordTables(store, snapshot, tables);
    return { ...plan, records: 0 };
  }
  const suspects = found.filter(({ suspect }) => suspect).map(({ message }) => `${message}.`);
  if (suspects.length > 0 && !allowLoss) {
    const rule = 'Data follows the number, not the name, so put the numbers back.';
    throw new MigrationRefused([...suspects, ...lost, rule], 'If the change is meant, use --allow-loss.');
  }
  if (lost.length > 0 && !allowLoss) throw new MigrationRefused(lost, 'If that is meant, use --allow-loss.');

  const load = async (into: LoadRequest['store']): Promise<number> => {
    const outcome = await bulkLoad({
      schema,
      sources: conversions,
      existing: nothingStored,
      counters: countersOf(conversions, snapshot),
      replace: false,
      skipBad: false,
      today,
      budget: options,
      carriedOver: () => snapshot.stream({ low: requestSpace, high: '\x01' }),
      store: into,
    });
    if (!outcome.stored) throw new MigrationRefused(await misfits(outcome.faults, conversions, snapshot));
    return outcome.rows.reduce((sum, rows) => sum + rows, 0);
  };
  if (dryRun) return { ...plan, records: await load(discard) };
  if (beforeWriting) await load(discard).then(beforeWriting);
  return {
    ...plan,
    records: await load((writes) => store.load(snapshot, writes, { replace: true, tables: storedForm(tables) })),
  };
}

async function discard(writes: AsyncIterable<unknown>): Promise<void> {
  for (const iterator = writes[Symbol.asyncIterator](); !(await iterator.next()).done;);
}

/** An `auto` count follows its field to a new number. A field that is new starts afresh. */
function countersOf(conversions: readonly Conversion[], snapshot: Snapshot): View {
  const oldKeys = new Map(
    conversions.flatMap(({ pairs, kind: { file } }) =>
      pairs.map(({ from, to }) => [counterKey(file.number, to.number), counterKey(file.number, from.number)]),
    ),
  );
  return { ...nothingStored, get: (key) => (oldKeys.has(key) ? snapshot.get(oldKeys.get(key) as string) : undefined) };
}
