/** Who is calling, and what they may do. Requests from HTTP and from terminal lines both go through `submitFor`. */
import { isGivenLibrary } from '../runtime/library/given-library.js';
import type { OpenLibrary } from '../runtime/library/open-library.js';
import { invalid } from '../runtime/transactions/answers.js';
import type { Executor, Result } from '../runtime/transactions/executor.js';
import type { SubmitOptions } from '../runtime/transactions/group-commit.js';
import { libraryInput } from '../runtime/transactions/inputs.js';
import type { Request } from '../runtime/transactions/procedure.js';
import { everyName, grantKinds, type Grants, type AccessToken } from './tokens.js';

export type GrantSubject = 'transaction' | 'file' | 'report';

/** Plain data, so that it can be sent to the library's thread. */
export interface Caller {
  /** The name of their token. On a server that has no tokens there is none, and they may use everything. */
  readonly token?: string;
  readonly library?: number;
  /** The names that their token is granted. */
  readonly allowed?: Readonly<Record<GrantSubject, ReadonlySet<string>>>;
}

export function may({ token, allowed }: Caller, subject: GrantSubject, name: string): boolean {
  return token === undefined || allowed?.[subject].has(name) === true;
}

/** The names of everything that a definition has to grant. */
export function grantable({ procedures, evaluator: { schema } }: Executor): Grants {
  const all = [...procedures.values()];
  return {
    transactions: all.filter((each) => each.function !== undefined).map(({ name }) => name),
    maintenance: all.filter((each) => each.function === undefined).map(({ name }) => name),
    files: schema.kinds.map(({ name }) => name),
    reports: schema.tables.reports.map(({ name }) => name),
  };
}

/** The grants that name nothing in the definition. */
export function idleGrants(executor: Executor, grants: Grants): { kind: keyof Grants; name: string }[] {
  const known = grantable(executor);
  return grantKinds.flatMap((kind) =>
    grants[kind].filter((name) => name !== everyName && !known[kind].includes(name)).map((name) => ({ kind, name })),
  );
}

export function bearerOf(executor: Executor, token: AccessToken): Caller {
  const known = grantable(executor);
  const granted = (kind: keyof Grants): string[] =>
    known[kind].filter((name) => token[kind].includes(name) || token[kind].includes(everyName));
  // A token may be older than a `given library`. With no library of its own, it must not get to choose one.
  const runnable = granted('transactions').filter(
    (name) => token.library !== undefined || !isGivenLibrary(executor, name),
  );
  const allowed = {
    transaction: new Set([...runnable, ...granted('maintenance')]),
    file: new Set(granted('files')),
    report: new Set(granted('reports')),
  };
  return { token: token.name, library: token.library, allowed };
}

export function anyone(library: number | undefined): Caller {
  return { library };
}

/** The request as this caller may make it, or else its answer. */
function admitted(executor: Executor, caller: Caller, request: Request): Request | Result {
  const { token, library } = caller;
  const { name, inputs } = request;
  if (token === undefined) return { ...request, library };
  if (!may(caller, 'transaction', name)) return { answer: invalid(`This token may not run ${name}`) };
  if (!isGivenLibrary(executor, name)) return { ...request, library, caller: token, who: token };
  const asked = inputs[libraryInput] ?? library;
  if (typeof asked === 'object' || Number(asked) !== library) {
    return { answer: invalid(`${libraryInput}: this token speaks for library ${library} only`, libraryInput) };
  }
  return { ...request, inputs: { ...inputs, [libraryInput]: library }, library, caller: token, who: token };
}

export async function submitFor(
  library: OpenLibrary,
  caller: Caller,
  requests: readonly Request[],
  options?: SubmitOptions,
): Promise<Result[]> {
  const checked = requests.map((request) => admitted(library.executor, caller, request));
  const runnable = checked.filter((each): each is Request => 'name' in each);
  const results = await library.submit(runnable, options);
  const reached = results.length < runnable.length ? checked.indexOf(runnable[results.length]) : checked.length;
  let next = 0;
  return checked.slice(0, reached).map((each) => ('name' in each ? results[next++] : each));
}
