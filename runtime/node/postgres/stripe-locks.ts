/**
 * A writing transaction. It locks the rows of some stripes, always in order, and so has them to itself until it ends.
 *
 * A commit locks each stripe that it read or writes, and goes ahead only if their versions are those of its snapshot.
 * So all that it read is still true when it commits, and commits are serializable in the order of their turns.
 */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { CarrelError } from '../../errors.js';
import { Conflict } from '../../storage/store.js';
import { commitsTable, stripesTable } from './catalogue.js';
import { beginning, beginningAgain, type Database, type Rows, type SqlSession, type SqlStatement } from './database.js';
import { stripeCount } from './layout.js';

export const allStripes: readonly number[] = Array.from({ length: stripeCount }, (_, stripe) => stripe);

const waitSeconds = 60;
/** The server ends a turn that is silent for this long, so that a host which has vanished holds up nobody for good. */
const silenceSeconds = 30;
/** The pauses between attempts to learn what became of a commit. */
const inquiryPausesMilliseconds = [0, 100, 400, 1000, 1500, 2000];
/** Attempts that hang, as while a standby is away, are not repeated beyond this. */
const inquirySeconds = 30;

function silenceLimit(seconds: number): SqlStatement {
  return `SET LOCAL idle_in_transaction_session_timeout = '${seconds}s'`;
}

function locking(stripes: readonly number[], long: boolean): SqlStatement[] {
  const text = `SELECT version FROM ${stripesTable} WHERE stripe = ANY ($1::integer[]) ORDER BY stripe FOR UPDATE`;
  return [
    `SET LOCAL lock_timeout = '${waitSeconds}s'`,
    silenceLimit(long ? 0 : silenceSeconds),
    { text, values: [stripes] },
  ];
}

export class StripeLocks {
  private constructor(
    private readonly database: Database,
    readonly session: SqlSession,
    private readonly stripes: readonly number[],
    readonly versions: readonly string[],
  ) {}

  /** `stripes` are in order. A `long` turn may be silent for any time, as while an import is sorted. */
  static async take(database: Database, stripes: readonly number[], long = false): Promise<StripeLocks> {
    const { session, answers } = await database.begin('writing', [beginning(), ...locking(stripes, long)]);
    return StripeLocks.holding(database, session, stripes, answers);
  }

  /**
   * Ends a snapshot, and takes a turn on its session. A writer thus never holds one connection while it waits for
   * another, which a small pool might never give. Nor can it compare its versions with those of another server: after a
   * failover, the same number may stand for a different commit.
   */
  static async takeOver(
    database: Database,
    session: SqlSession,
    stripes: readonly number[],
    long = false,
  ): Promise<StripeLocks> {
    try {
      return StripeLocks.holding(
        database,
        session,
        stripes,
        await session.send([beginningAgain, ...locking(stripes, long)]),
      );
    } catch (error) {
      session.abandon();
      throw error;
    }
  }

  private static holding(
    database: Database,
    session: SqlSession,
    stripes: readonly number[],
    answers: Rows[],
  ): StripeLocks {
    const versions = (answers.at(-1) ?? []).flat() as string[];
    if (versions.length === stripes.length) return new StripeLocks(database, session, stripes, versions);
    session.abandon();
    throw new CarrelError('damaged', `Rows of ${stripesTable} in ${database.place} have been deleted`);
  }

  /** `versions` has one for every stripe. */
  expect(versions: readonly string[]): void {
    if (this.stripes.some((stripe, at) => versions[stripe] !== this.versions[at])) throw new Conflict();
  }

  /**
   * Sends the last statements, commits and ends the turn. `forgotten` are ids of earlier commits whose outcome is known.
   * If no answer comes, the outcome is looked up; nothing is ever sent a second time.
   */
  async commit(
    last: readonly SqlStatement[],
    written: readonly number[],
    id: string,
    forgotten: string[],
  ): Promise<void> {
    try {
      await this.session.send([
        ...last,
        silenceLimit(silenceSeconds),
        {
          text: `UPDATE ${stripesTable} SET version = version + 1 WHERE stripe = ANY ($1::integer[])`,
          values: [written],
        },
        forgetting(forgotten),
        recording(id),
        'COMMIT',
      ]);
      this.session.end();
    } catch (error) {
      this.session.abandon();
      if (!(await this.wasStored(id, error as Error))) throw nothingStored(error);
    }
  }

  /** The commit's stripes come free only when its transaction is over, so after that the answer cannot change. */
  private async wasStored(id: string, failure: Error): Promise<boolean> {
    const deadline = performance.now() + inquirySeconds * 1000;
    for (const pause of inquiryPausesMilliseconds) {
      if (performance.now() > deadline) break;
      await sleep(pause);
      let turn: StripeLocks | undefined;
      try {
        turn = await StripeLocks.take(this.database, this.stripes);
        const [rows] = await turn.session.send([{ text: `SELECT 1 FROM ${commitsTable} WHERE id = $1`, values: [id] }]);
        if (rows.length === 0) return false;
        await confirmEarlierCommits(turn.session);
        return true;
      } catch (error) {
        if (!(error instanceof CarrelError || error instanceof Conflict)) throw error;
      } finally {
        void turn?.session.rollBack();
      }
    }
    throw outcomeUnknown(failure);
  }
}

/**
 * A commit can be seen on the primary and yet be missing from its synchronous standby: that happens when its wait for
 * the standby is cut short, as by a restart. To answer on the strength of it would be to promise what a failover loses.
 * The standby receives commits in order, so once a new one is through, so is all that this session has seen.
 *
 * The session must be in a transaction, which is dropped. This ends the session.
 */
export async function confirmEarlierCommits(session: SqlSession): Promise<void> {
  const id = randomUUID();
  try {
    await session.send([beginningAgain, recording(id), forgetting([id]), 'COMMIT']);
    session.end();
  } catch (error) {
    session.abandon();
    throw error;
  }
}

export function outcomeUnknown(failure: Error): CarrelError {
  const advice = 'Look before you repeat it, or send it again with the same request id';
  const message = `${failure.message}. It is not known whether the work was stored, whole, or not at all. ${advice}`;
  return new CarrelError('storage', message, { cause: failure });
}

function recording(id: string): SqlStatement {
  return { text: `INSERT INTO ${commitsTable} (id) VALUES ($1)`, values: [id] };
}

export function forgetting(ids: readonly string[]): SqlStatement {
  return { text: `DELETE FROM ${commitsTable} WHERE id = ANY ($1::uuid[])`, values: [ids] };
}

/** Adds, to a failure of the database, the news that the user needs most. */
export function nothingStored(error: unknown): unknown {
  if (!(error instanceof CarrelError) || (error.code !== 'storage' && error.code !== 'locked')) return error;
  return new CarrelError(error.code, `${error.message}. Nothing was stored`, { cause: error.cause });
}
