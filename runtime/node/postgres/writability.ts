/** Finds out, without writing, whether a commit could now be stored. */
import { CarrelError } from '../../errors.js';
import { stripesTable } from './catalogue.js';
import type { Database } from './database.js';
import { readOnlyFailure } from './failures.js';

/** An ordinary account sees a row for each standby, but not its `sync_state`. */
const obstacles = `
  SELECT
    current_setting('transaction_read_only')::boolean,
    NOT has_table_privilege(to_regclass('${stripesTable}'), 'UPDATE'),
    current_setting('synchronous_standby_names') <> ''
      AND current_setting('synchronous_commit') NOT IN ('off', 'local')
      AND NOT EXISTS (SELECT FROM pg_catalog.pg_stat_replication WHERE sync_state IS DISTINCT FROM 'async')`;

export async function checkWritable(database: Database): Promise<void> {
  const { place } = database;
  const { session, answers } = await database.begin('writing', [obstacles]);
  const [isReadOnly, isForbidden, lacksStandby] = answers[0][0];
  if (isReadOnly) {
    // The next connection may find a primary.
    session.abandon();
    throw readOnlyFailure(place);
  }
  session.end();
  if (isForbidden) throw new CarrelError('storage', `This account may not write to ${place}`);
  if (lacksStandby)
    throw new CarrelError('storage', `${place} has no synchronous standby connected, and commits wait for one`);
}
