/** Reorganizing: removing what is no longer needed, and vacuuming the rest. Readers and writers carry on meanwhile. */
import { CarrelError } from '../../errors.js';
import { commitsTable, stripesTable, type Catalogue } from './catalogue.js';
import { beginning, type Database, type SqlSession } from './database.js';
import { SqlState, sqlStateOf } from './failures.js';
import type { SqlLayout } from './layout.js';

/** PostgreSQL passes over these with no more than a warning. From version 17, MAINTAIN can be granted. */
const notOursToVacuum = `
  SELECT name, pg_get_userbyid(relowner)
  FROM unnest($1::text[]) AS name, pg_catalog.pg_class AS class, pg_catalog.pg_database
  WHERE class.oid = name::regclass AND datname = current_database()
    AND NOT pg_has_role(relowner, 'USAGE') AND NOT pg_has_role(datdba, 'USAGE')
    AND CASE WHEN current_setting('server_version_num')::integer < 170000 THEN true
      ELSE NOT has_table_privilege(class.oid, 'MAINTAIN') END`;

/** Does all that it can, and then fails if anything was skipped, saying what and why. */
export async function reorganize(database: Database, catalogue: Catalogue, layout: SqlLayout): Promise<void> {
  const skipped: string[] = [];
  const ifPermitted = async (what: string, work: () => Promise<unknown>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      if (sqlStateOf(error) !== SqlState.insufficientPrivilege) throw error;
      skipped.push(`${what}: ${((error as Error).cause as Error).message}`);
    }
  };
  await ifPermitted('Dropping the tables left by a migration or restore', async () => {
    const left = await catalogue.sweep();
    if (left.length > 0) database.warn(`These old tables are still being read, and were kept: ${left.join(', ')}`);
  });
  await ifPermitted('Removing the ids of old commits', () =>
    database.ask('writing', [
      beginning(),
      `DELETE FROM ${commitsTable} WHERE made < now() - interval '1 day'`,
      'COMMIT',
    ]),
  );
  skipped.push(...(await vacuum(database, [stripesTable, commitsTable, ...layout.tables.map(({ name }) => name)])));
  if (skipped.length === 0) return;
  const list = skipped.map((line) => `\n  ${line}`).join('');
  throw new CarrelError(
    'storage',
    `${database.place} was not fully reorganized. No record is affected. Skipped:${list}`,
  );
}

/** Gives a line for each reason that tables were skipped. */
async function vacuum(database: Database, tables: readonly string[]): Promise<string[]> {
  const { session, answers } = await database.begin('writing', [{ text: notOursToVacuum, values: [tables] }]);
  const owners = new Map(answers[0] as [string, string][]);
  const skipped = new Map<string, string[]>();
  try {
    // VACUUM runs outside any transaction, so the limit can be lifted only for a whole connection.
    if (await session.hasOwnBackend()) await session.send(['SET statement_timeout = 0']);
    for (const table of tables) {
      const owner = owners.get(table);
      const reason = owner ? `only the owner, "${owner}", may do that` : await obstacleToVacuum(session, table);
      if (reason) skipped.set(reason, [...(skipped.get(reason) ?? []), table]);
    }
  } finally {
    session.abandon();
  }
  return [...skipped].map(([reason, names]) => `Vacuuming ${names.join(', ')}: ${reason}`);
}

/** Vacuums the table, and gives undefined if that was done. */
async function obstacleToVacuum(session: SqlSession, table: string): Promise<string | undefined> {
  try {
    await session.send([`VACUUM ANALYZE ${table}`], { patient: true });
    return undefined;
  } catch (error) {
    if (sqlStateOf(error) !== SqlState.cancelled) throw error;
    return 'it was cancelled. If statement_timeout did that, connect to PostgreSQL directly, without the pooler';
  }
}
