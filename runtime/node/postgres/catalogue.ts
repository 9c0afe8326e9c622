/**
 * The store's own three tables, and the layout that they describe.
 *
 *   state     one row: the definition's tables, their generation, and an edition that changes with either
 *   stripes   how many commits have written to each stripe
 *   commits   the latest commits' ids, by which a writer that lost its line learns whether it got through
 */
import { randomUUID } from 'node:crypto';
import { CarrelError } from '../../errors.js';
import { differences } from '../../migration/differences.js';
import { filedAsIn } from '../../migration/filing-versions.js';
import { readStoredTables, type StoredTables } from '../../migration/stored-tables.js';
import { beginning, type Database, type SqlSession, type SqlStatement } from './database.js';
import { SqlState, sqlStateOf } from './failures.js';
import { generationOf, SqlLayout, stripeCount } from './layout.js';
import { storeSchema } from './table.js';
import { viewChanges, viewSchema } from './views.js';

const formatVersion = 1;
export const stripesTable = `${storeSchema}.stripes`;
export const commitsTable = `${storeSchema}.commits`;
const stateTable = `${storeSchema}.state`;

export const editionQuery = `SELECT edition FROM ${stateTable}`;
const stateQuery = `SELECT format, edition, generation, tables FROM ${stateTable}`;
const tableNames = `SELECT tablename FROM pg_catalog.pg_tables WHERE schemaname = '${storeSchema}'`;

const creation = [
  beginning(),
  `CREATE TABLE ${stateTable} (format integer PRIMARY KEY, edition uuid, generation integer NOT NULL, tables text)`,
  `CREATE TABLE ${stripesTable} (stripe integer PRIMARY KEY, version bigint NOT NULL)`,
  `CREATE TABLE ${commitsTable} (id uuid PRIMARY KEY, made timestamptz NOT NULL DEFAULT now())`,
  `INSERT INTO ${stateTable} VALUES (${formatVersion}, NULL, 0, NULL)`,
  `INSERT INTO ${stripesTable} SELECT generate_series(0, ${stripeCount - 1}), 0`,
  'COMMIT',
];
const madeByAnother: (string | undefined)[] = [
  SqlState.uniqueViolation,
  SqlState.duplicateSchema,
  SqlState.duplicateTable,
  SqlState.duplicateObject,
];

/** A store that has never been written has neither. */
export interface CatalogueState {
  readonly edition: string | null;
  readonly layout?: SqlLayout;
}

export const unwritten: CatalogueState = { edition: null };

export class Catalogue {
  /** The latest that this process has seen. */
  state = unwritten;
  private isMade = false;

  constructor(
    private readonly database: Database,
    /** The tables that the store was opened with. */
    readonly ownTables: string,
  ) {}

  async open(): Promise<void> {
    const [[[encoding]]] = await this.database.ask('writing', ['SHOW server_encoding']);
    if (encoding !== 'UTF8')
      throw new CarrelError('storage', `${this.database.place} has the encoding ${encoding}, and Carrel needs UTF8`);
    if (await this.exists()) this.state = this.stateFrom((await this.database.ask('writing', [stateQuery]))[0][0]);
  }

  async exists(): Promise<boolean> {
    return (this.isMade ||= (await this.namesOfTables()).includes('state'));
  }

  /** Several processes may try at once. The schemas may have been made beforehand, for an account that cannot. */
  async make(): Promise<void> {
    while (!(await this.exists())) {
      const [schemas] = await this.database.ask('writing', ['SELECT nspname FROM pg_catalog.pg_namespace']);
      const lacking = [storeSchema, viewSchema].filter((name) => !schemas.flat().includes(name));
      try {
        await this.database.ask('writing', creation.toSpliced(1, 0, ...lacking.map((name) => `CREATE SCHEMA ${name}`)));
      } catch (error) {
        if (!madeByAnother.includes(sqlStateOf(error)) || !(await this.exists())) throw error;
      }
    }
  }

  /** The state that a snapshot sees. Refuses one that another process has given a layout unknown to this one. */
  async stateAt(edition: string | null, session: SqlSession): Promise<CatalogueState> {
    if (edition === this.state.edition) return this.state;
    const [[row]] = await session.send([stateQuery]);
    const state = this.stateFrom(row);
    const opened = this.state.layout?.definition;
    const own = readStoredTables(this.ownTables);
    const known = opened ? [opened, filedAsIn(opened, own)] : [own];
    const found = state.layout?.definition;
    if (found && !known.some((tables) => isSameLayout(found, tables))) {
      const { place } = this.database;
      const message = `The data in ${place} has been given another layout since it was opened. Start again with the new definition`;
      throw new CarrelError('mismatch', message);
    }
    return (this.state = state);
  }

  /** The state that has `tables`, and the statements that lead there: some before the records are written, some after. */
  change(
    from: CatalogueState,
    tables: string,
    replace: boolean,
  ): { state: Required<CatalogueState>; before: SqlStatement[]; after: SqlStatement[] } {
    const old = from.layout;
    if (old?.text === tables && !replace) return { state: { ...from, layout: old }, before: [], after: [] };
    const generation = old && !replace ? old.generation : (old?.generation ?? 0) + 1;
    const state = { edition: randomUUID(), layout: new SqlLayout(tables, generation, this.database.place) };
    const added = state.layout.tables.filter(({ name }) => !old?.tables.some((table) => table.name === name));
    const text = `UPDATE ${stateTable} SET edition = $1, generation = $2, tables = $3`;
    return {
      state,
      before: added.map((table) => table.creation),
      after: [...viewChanges(old, state.layout), { text, values: [state.edition, generation, tables] }],
    };
  }

  /** Drops the generations before the latest, unless somebody is still reading them. Gives the tables that are left. */
  async sweep(): Promise<string[]> {
    const latest = this.state.layout?.generation ?? 0;
    const old = (await this.namesOfTables()).filter((name) => (generationOf(name) ?? latest) < latest);
    if (old.length === 0) return [];
    const drop = `DROP TABLE IF EXISTS ${old.map((name) => `${storeSchema}.${name}`).join(', ')}`;
    try {
      await this.database.ask('writing', [beginning(), "SET LOCAL lock_timeout = '200ms'", drop, 'COMMIT']);
      return [];
    } catch (error) {
      if (sqlStateOf(error) !== SqlState.lockNotAvailable) throw error;
      return old;
    }
  }

  private async namesOfTables(): Promise<string[]> {
    return (await this.database.ask('writing', [tableNames]))[0].flat() as string[];
  }

  private stateFrom(row: unknown[] | undefined): CatalogueState {
    const { place } = this.database;
    if (!row) throw new CarrelError('damaged', `The row of ${stateTable} in ${place} has been deleted`);
    const [format, edition, generation, tables] = row as [number, string | null, number, string | null];
    if (Number(format) !== formatVersion)
      throw new CarrelError('mismatch', `${place} is in format ${format}, and this Carrel reads ${formatVersion}`);
    return tables === null ? unwritten : { edition, layout: new SqlLayout(tables, Number(generation), place) };
  }
}

function isSameLayout(one: StoredTables, other: StoredTables): boolean {
  return differences(one, other).length === 0 && differences(other, one).length === 0;
}
