/** The store for several servers on one body of data. docs/postgresql.md describes it. */
import { randomUUID } from 'node:crypto';
import { assert, CarrelError } from '../../errors.js';
import {
  Conflict,
  type LoadOptions,
  type Purpose,
  type Snapshot,
  type Store,
  type Write,
} from '../../storage/store.js';
import { Catalogue, commitsTable, editionQuery, stripesTable, unwritten } from './catalogue.js';
import { Database, type Session, type Statement } from './database.js';
import { PostgresSnapshot } from './snapshot.js';
import { allStripes, forgetting, nothingStored, Turn } from './turn.js';
import { WriteBuffer, type Batches } from './writes.js';

interface PostgresOptions {
  /** Recorded by the first write to a new store. */
  readonly tables: string;
  /** What messages call the database. */
  readonly place: string;
  readonly readOnly?: boolean;
}

/** For this long after a conflict, a writer takes its turn before it reads, and so cannot lose again. */
const cautiousMilliseconds = 1000;
const faultsKept = 1000;

/** Makes nothing in the database until the first write. */
export async function openPostgresStore(url: string, options: PostgresOptions): Promise<Store> {
  const database = new Database(url, options.place);
  const catalogue = new Catalogue(database, options.tables);
  try {
    await catalogue.open();
  } catch (error) {
    await database.close();
    throw error;
  }
  return new PostgresStore(database, catalogue, options.readOnly === true);
}

class PostgresStore implements Store {
  /** The turns that were taken before their snapshots. */
  private readonly turns = new Map<Snapshot, Turn>();
  /** The snapshots whose generation of tables has been replaced. */
  private readonly superseded = new WeakSet<Snapshot>();
  /** This store's rows in the table of commits that are no longer needed. */
  private readonly settled: string[] = [];
  private cautiousUntil = 0;

  constructor(
    private readonly database: Database,
    private readonly catalogue: Catalogue,
    private readonly readOnly: boolean,
  ) {}

  get storedTables(): string | undefined {
    return this.catalogue.state.layout?.text;
  }

  async snapshot(purpose?: Purpose): Promise<Snapshot> {
    if (!(await this.catalogue.exists())) {
      const versions = allStripes.map(() => '0');
      return new PostgresSnapshot(unwritten, versions, undefined, async () => undefined);
    }
    const waits = purpose === 'load' || (purpose === 'commit' && performance.now() < this.cautiousUntil);
    const turn = waits && !this.readOnly ? await Turn.take(this.database, allStripes, purpose === 'load') : undefined;
    try {
      const snapshot = await this.begin(purpose);
      if (turn) this.turns.set(snapshot, turn);
      return snapshot;
    } catch (error) {
      void turn?.session.rollBack();
      throw error;
    }
  }

  private async begin(purpose?: Purpose): Promise<Snapshot> {
    const { session, answers } = await this.database.begin(purpose ? 'writing' : 'reading', [
      'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
      editionQuery,
      `SELECT string_agg(version::text, ' ' ORDER BY stripe) FROM ${stripesTable}`,
    ]);
    try {
      const [, [[edition] = []], [[versions]]] = answers;
      const state = await this.catalogue.stateAt(edition as string | null, session);
      const snapshot: Snapshot = new PostgresSnapshot(state, String(versions).split(' '), session, async () => {
        void this.turns.get(snapshot)?.session.rollBack();
        this.turns.delete(snapshot);
        const ending = session.rollBack();
        // The work is stored by now, and what is not dropped here is dropped by the next reorganization.
        if (this.superseded.has(snapshot)) await ending.then(() => this.catalogue.sweep()).catch(() => undefined);
      });
      return snapshot;
    } catch (error) {
      void session.rollBack();
      throw error;
    }
  }

  async commit(basis: Snapshot, writes: readonly Write[]): Promise<void> {
    assert(basis instanceof PostgresSnapshot, 'a snapshot of a PostgreSQL store');
    const { layout } = basis.state;
    try {
      if (!layout) return await this.load(basis, [writes]);
      const written = [...new Set(writes.map(({ key }) => layout.stripeOf(key)))];
      const touched = basis.stripesRead && new Set([...basis.stripesRead, ...written]);
      const locked = touched ? [...touched].sort((a, b) => a - b) : allStripes;
      await this.inTurn(basis, { locked, written, long: false }, async (session) => {
        const buffer = new WriteBuffer(layout, false);
        await buffer.send(session, [writes]);
        return buffer.take();
      });
    } catch (error) {
      if (error instanceof Conflict) this.cautiousUntil = performance.now() + cautiousMilliseconds;
      throw error;
    }
  }

  async load(basis: Snapshot, batches: Batches, { replace = false, tables }: LoadOptions = {}): Promise<void> {
    assert(basis instanceof PostgresSnapshot, 'a snapshot of a PostgreSQL store');
    const old = basis.state.layout;
    const wanted = tables ?? old?.text ?? this.catalogue.ownTables;
    const { state, before, after } = this.catalogue.change(basis.state, wanted, replace);
    await this.inTurn(basis, { locked: allStripes, written: allStripes, long: true }, async (session) => {
      const buffer = new WriteBuffer(state.layout, replace || !old);
      try {
        await session.send(['SAVEPOINT load', ...before]);
        await buffer.send(session, batches);
        await session.send([...buffer.take(), ...buffer.analyses(), ...after], { patient: true });
        return [];
      } catch (error) {
        // An import may try again without its bad rows, and keeps its turn for that.
        await session.send(['ROLLBACK TO SAVEPOINT load']).catch(() => undefined);
        throw error;
      }
    });
    this.catalogue.state = state;
    if (replace && old) this.superseded.add(basis);
  }

  /** `write` gives the statements that are left to go in the same trip as the commit. */
  private async inTurn(
    basis: PostgresSnapshot,
    { locked, written, long }: { locked: readonly number[]; written: readonly number[]; long: boolean },
    write: (session: Session) => Promise<Statement[]>,
  ): Promise<void> {
    this.refuseReadOnly();
    let turn = this.turns.get(basis);
    let last: Statement[];
    try {
      await this.catalogue.make();
      turn ??= await Turn.take(this.database, locked, long);
      turn.expect(basis.versions);
      last = await write(turn.session);
    } catch (error) {
      if (!this.turns.has(basis)) void turn?.session.rollBack();
      throw nothingStored(error);
    }
    this.turns.delete(basis);
    const id = randomUUID();
    await turn.commit(last, written, id, this.settled.splice(0));
    this.settled.push(id);
  }

  /** Readers and writers carry on meanwhile. */
  async reorganize(): Promise<void> {
    this.refuseReadOnly();
    await (await this.snapshot()).release();
    const { layout } = this.catalogue.state;
    if (!layout) return;
    await this.catalogue.sweep();
    const names = [stripesTable, commitsTable, ...layout.tables.map(({ name }) => name)];
    const { session } = await this.database.begin('writing', [
      `DELETE FROM ${commitsTable} WHERE made < now() - interval '1 day'`,
    ]);
    try {
      for (const name of names) await session.send([`VACUUM ANALYZE ${name}`], { patient: true });
    } finally {
      session.end();
    }
  }

  /** PostgreSQL looks after its own pages. This finds rows that were changed through SQL to what no field holds. */
  async verify(): Promise<string[]> {
    const snapshot = await this.snapshot();
    assert(snapshot instanceof PostgresSnapshot, 'a snapshot of a PostgreSQL store');
    const faults: string[] = [];
    try {
      const batches = snapshot.stream({ low: '' }, (message) => faults.push(message));
      while (faults.length < faultsKept && !(await batches.next()).done);
      return faults;
    } finally {
      await snapshot.release();
    }
  }

  async close(): Promise<void> {
    const ids = this.settled.splice(0);
    // A row that is left does no harm, and a reorganization removes it.
    if (ids.length > 0) await this.database.ask('writing', [forgetting(ids)]).catch(() => undefined);
    await this.database.close();
  }

  private refuseReadOnly(): void {
    if (this.readOnly) throw new CarrelError('storage', `${this.database.place} was opened for reading only`);
  }
}
