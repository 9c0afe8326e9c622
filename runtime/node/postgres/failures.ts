/** Says what went wrong with the database in words that its users can act on. */
import pg from 'pg';
import { CarrelError } from '../../errors.js';
import { Conflict } from '../../storage/store.js';

export const SqlState = {
  uniqueViolation: '23505',
  dependentObjects: '2BP01',
  serializationFailure: '40001',
  deadlock: '40P01',
  undefinedTable: '42P01',
  duplicateSchema: '42P06',
  duplicateTable: '42P07',
  duplicateObject: '42710',
  lockNotAvailable: '55P03',
} as const;

const networkCauses: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the line was cut',
  EPIPE: 'the line was cut',
  ENOTFOUND: 'there is no such host',
  ETIMEDOUT: 'it does not answer',
};

/** The client library gives these no code. */
const clientCauses: readonly [RegExp, string][] = [
  [/^Connection terminated unexpectedly/, networkCauses.ECONNRESET],
  [/^Connection terminated due to connection timeout/, networkCauses.ETIMEDOUT],
  [/^timeout exceeded when trying to connect/, 'all of this process’s connections to it are busy'],
  [/client password must be/, 'it asks for a password. Give one in PGPASSWORD or in the URL'],
];

/** The server's own code for an error that {@link statementFailure} made. */
export function sqlStateOf(error: unknown): string | undefined {
  return error instanceof Error && error.cause instanceof pg.DatabaseError ? error.cause.code : undefined;
}

function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return networkCauses[code] ?? clientCauses.find(([pattern]) => pattern.test(message))?.[1] ?? message;
}

export function connectionFailure(place: string, cause: unknown): CarrelError {
  return new CarrelError('storage', `Cannot connect to ${place}: ${reasonOf(cause)}`, { cause });
}

export function statementFailure(place: string, cause: unknown): Error {
  const failure = (message: string): CarrelError => new CarrelError('storage', message, { cause });
  if (!(cause instanceof pg.DatabaseError) || cause.severity === 'FATAL')
    return failure(`The connection to ${place} was lost: ${reasonOf(cause)}`);
  switch (cause.code) {
    case SqlState.serializationFailure:
    case SqlState.deadlock:
      return new Conflict();
    case SqlState.lockNotAvailable:
      return new CarrelError('locked', `${place} is held by another writer, such as an import or a migration`, {
        cause,
      });
    case SqlState.dependentObjects:
      return failure(`A view in ${place} has to be made again, but ${cause.detail}. Drop that first`);
    case SqlState.undefinedTable:
      return failure(`A table of ${place} has gone, as after a migration or a restore: ${cause.message}`);
    default:
      return failure(`${place} refused: ${cause.message}`);
  }
}
