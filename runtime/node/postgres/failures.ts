/** Says what went wrong with the database in words that its users can act on. */
import pg from 'pg';
import { CarrelError } from '../../errors.js';
import { Conflict } from '../../storage/store.js';
import type { DatabaseHost } from './address.js';

export const SqlState = {
  uniqueViolation: '23505',
  readOnly: '25006',
  dependentObjects: '2BP01',
  serializationFailure: '40001',
  deadlock: '40P01',
  insufficientPrivilege: '42501',
  undefinedTable: '42P01',
  duplicateSchema: '42P06',
  duplicateTable: '42P07',
  duplicateObject: '42710',
  lockNotAvailable: '55P03',
  cancelled: '57014',
} as const;

const networkCauses: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the line was cut',
  EPIPE: 'the line was cut',
  ENOTFOUND: 'there is no such host',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ETIMEDOUT: 'it does not answer',
};

const allBusy = 'all of this process’s connections to it are busy';
const noTls = 'it does not offer TLS, which the sslmode requires';

/** The client library gives these no code. */
const clientCauses: readonly [RegExp, string][] = [
  [/^Connection terminated unexpectedly/, networkCauses.ECONNRESET],
  [/^Connection terminated due to connection timeout|^timeout expired/, networkCauses.ETIMEDOUT],
  [/^timeout exceeded when trying to connect/, allBusy],
  [/^The server does not support SSL/, noTls],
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

export function isBusy(error: Error): boolean {
  return reasonOf(error) === allBusy;
}

/** A line that is cut does not count: a server may do that to a TLS handshake, and still talk without TLS. */
export function isUnreachable(error: Error): boolean {
  const reason = reasonOf(error);
  return reason !== networkCauses.ECONNRESET && Object.values(networkCauses).includes(reason);
}

export function isCertificateFailure(error: NodeJS.ErrnoException): boolean {
  return /CERT|CRL|_SIGNATURE/.test(error.code ?? '');
}

/** Severities are translated, so the classes of code for a broken connection and a shutdown count too. */
export function endsConnection(error: unknown): boolean {
  return error instanceof pg.DatabaseError && (error.severity === 'FATAL' || /^(08|57P)/.test(error.code ?? ''));
}

export interface FailedAttempt {
  readonly host: DatabaseHost;
  readonly error: Error;
}

/** Gives each different reason once, and names the hosts if there are several. */
export function connectionFailure(place: string, attempts: readonly FailedAttempt[]): CarrelError {
  const hosts = [...new Set(attempts.map(({ host }) => host))];
  const accounts = hosts.map((host) => {
    const reasons = new Set(attempts.filter((attempt) => attempt.host === host).map(({ error }) => explained(error)));
    // It is no fault that a server lacks TLS, if it was then tried without.
    if (reasons.size > 1) reasons.delete(noTls);
    const account = [...reasons].join('; and then ');
    return hosts.length > 1 ? `at ${host.name}:${host.port}, ${account}` : account;
  });
  const cause = attempts.at(-1)?.error;
  return new CarrelError('storage', `Cannot connect to ${place}: ${accounts.join('; ')}`, { cause });
}

function explained(error: NodeJS.ErrnoException): string {
  if (!isCertificateFailure(error)) return reasonOf(error);
  const lacksAuthority = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)/.test(error.code ?? '');
  const advice = lacksAuthority ? '. Name the file of its authority’s certificate in sslrootcert or PGSSLROOTCERT' : '';
  return `its certificate is not trusted (${error.message.trim()})${advice}`;
}

export function readOnlyFailure(place: string, cause?: unknown): CarrelError {
  return new CarrelError('storage', `${place} is read-only, as a standby is until it is promoted`, { cause });
}

export function statementFailure(place: string, cause: unknown): Error {
  const failure = (message: string): CarrelError => new CarrelError('storage', message, { cause });
  if (!(cause instanceof pg.DatabaseError) || endsConnection(cause))
    return failure(`The connection to ${place} was lost: ${reasonOf(cause)}`);
  switch (cause.code) {
    case SqlState.serializationFailure:
    case SqlState.deadlock:
      // A standby uses these codes when it cancels a reader that holds up its replay. Trying again would not help.
      return cause.message.includes('conflict with recovery')
        ? failure(`${place} refused: ${cause.message}. Turn on hot_standby_feedback there, or read from the primary`)
        : new Conflict();
    case SqlState.readOnly:
      return readOnlyFailure(place, cause);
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
