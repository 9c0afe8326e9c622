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
import { Catalogue, editionQuery, stripesTable, unwritten } from './catalogue.js';
import { beginning, Database, type SqlSession, type SqlStatement } from './database.js';
import { PostgresSnapshot } from './snapshot.js';
import {
  allStripes,
  confirmEarlierCommits,
  forgetting,
  nothingStored,
  outcomeUnknown,
  StripeLocks,
} from './stripe-locks.js';
import { reorganize } from './upkeep.js';
import { checkWritable } from './writability.js';
import { WriteBuffer, type WriteBatches } from './writes.js';

interface PostgresOptions {
  /** Recorded by the first write to a new store. */
  readonly tables: string;
  /** What messages call the database. */
  readonly place: string;
  readonly readOnly?: boolean;
  readonly warn?: (message: string) => void;
}

/** The connection of a snapshot that was taken for writing, which its commit or load goes on to use. */
interface WritingConnection {
  readonly session: SqlSession;
  /** Present if the turn was taken before anything was read. */
  readonly turn?: StripeLocks;
}

/** A snapshot's transaction, and what it found first. */
interface SnapshotStart extends WritingConnection {
  readonly edition: unknown;
  readonly versions: readonly string[];
}

/** For this long after a conflict, a writer takes its turn before it reads, and so cannot lose again. */
const cautiousMilliseconds = 1000;
const faultsKept = 1000;

/** Makes nothing in the database until the first write. */
export async function openPostgresStore(url: string, options: PostgresOptions): Promise<PostgresStore> {
  const database = new Database(url, options.place, options.warn ?? (() => undefined));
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
  /** For each snapshot that was taken for writing, until a commit has used up its connection. */
  private readonly writers = new Map<Snapshot, WritingConnection>();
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
    const mayWrite = purpose !== undefined && !this.readOnly;
    const waits = mayWrite && (purpose === 'load' || performance.now() < this.cautiousUntil);
    const { session, turn, edition, versions } = await (waits ? this.beginInTurn(purpose) : this.begin(purpose));
    try {
      const state = await this.catalogue.stateAt(edition as string | null, session);
      const release = (): Promise<void> => this.release(snapshot, session);
      const snapshot: PostgresSnapshot = new PostgresSnapshot(state, versions, session, release);
      if (mayWrite) this.writers.set(snapshot, { session, turn });
      return snapshot;
    } catch (error) {
      void session.rollBack();
      throw error;
    }
  }

  private async begin(purpose?: Purpose): Promise<SnapshotStart> {
    const { session, answers } = await this.database.begin(purpose ? 'writing' : 'reading', [
      beginning('snapshot'),
      editionQuery,
      `SELECT string_agg(version::text, ' ' ORDER BY stripe) FROM ${stripesTable}`,
    ]);
    const [, [[edition] = []], [[versions]]] = answers;
    return { session, edition, versions: String(versions).split(' ') };
  }

  /** Nothing can change while a turn holds every stripe, so the turn itself serves as the snapshot. */
  private async beginInTurn(purpose: Purpose): Promise<SnapshotStart> {
    const turn = await StripeLocks.take(this.database, allStripes, purpose === 'load');
    const { session, versions } = turn;
    try {
      const [[[edition] = []]] = await session.send([editionQuery]);
      return { session, turn, edition, versions };
    } catch (error) {
      session.abandon();
      throw error;
    }
  }

  private async release(snapshot: PostgresSnapshot, session: SqlSession): Promise<void> {
    const hasNotCommitted = this.writers.delete(snapshot);
    // A request that is sent again gets its earlier answer with no commit, and that answer must survive a failover too.
    if (hasNotCommitted && snapshot.hasReadKeptAnswer)
      return confirmEarlierCommits(session).catch((error: Error) => Promise.reject(outcomeUnknown(error)));
    const ending = session.rollBack();
    // The work is stored by now, and what is not dropped here is dropped by the next reorganization.
    if (this.superseded.has(snapshot)) await ending.then(() => this.catalogue.sweep()).catch(() => undefined);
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

  async load(basis: Snapshot, batches: WriteBatches, { replace = false, tables }: LoadOptions = {}): Promise<void> {
    assert(basis instanceof PostgresSnapshot, 'a snapshot of a PostgreSQL store');
    const old = basis.state.layout;
    const wanted = tables ?? old?.text ?? this.catalogue.ownTables;
    const { state, before, after } = this.catalogue.change(basis.state, wanted, replace);
    await this.inTurn(basis, { locked: allStripes, written: allStripes, long: true }, async (session) => {
      const areTablesNew = replace || !old;
      const buffer = new WriteBuffer(state.layout, areTablesNew);
      try {
        await session.send(['SAVEPOINT load', ...before]);
        // The basis may be read on this same session while the batches are made, and must not see them.
        await (areTablesNew ? buffer.send(session, batches) : buffer.sendAfterwards(session, batches));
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
    write: (session: SqlSession) => Promise<SqlStatement[]>,
  ): Promise<void> {
    this.refuseReadOnly();
    const writer = this.writers.get(basis);
    let turn = writer?.turn;
    let last: SqlStatement[];
    try {
      await this.catalogue.make();
      turn ??= await (writer
        ? StripeLocks.takeOver(this.database, writer.session, locked, long)
        : StripeLocks.take(this.database, locked, long));
      turn.expect(basis.versions);
      last = await write(turn.session);
    } catch (error) {
      // A load keeps the turn that it began with, to try again.
      if (!(long && writer?.turn)) {
        this.writers.delete(basis);
        void turn?.session.rollBack();
      }
      throw nothingStored(error);
    }
    this.writers.delete(basis);
    const id = randomUUID();
    await turn.commit(last, written, id, this.settled.splice(0));
    this.settled.push(id);
  }

  async checkWritable(): Promise<void> {
    this.refuseReadOnly();
    await checkWritable(this.database);
  }

  async reorganize(): Promise<void> {
    this.refuseReadOnly();
    await (await this.snapshot()).release();
    const { layout } = this.catalogue.state;
    if (layout) await reorganize(this.database, this.catalogue, layout);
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
    // A row that is left does no harm, and a reorganization removes it. So no standby is waited for.
    const tidying = [beginning(), 'SET LOCAL synchronous_commit = off', forgetting(ids), 'COMMIT'];
    if (ids.length > 0) await this.database.ask('writing', tidying).catch(() => undefined);
    await this.database.close();
  }

  private refuseReadOnly(): void {
    if (this.readOnly) throw new CarrelError('storage', `${this.database.place} was opened for reading only`);
  }
}
