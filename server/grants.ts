/** Who is calling, and what they may do. Requests from HTTP and from terminal lines both go through `submitFor`. */
import { isGivenLibrary } from '../runtime/library/given-library.js';
import type { OpenLibrary } from '../runtime/library/open-library.js';
import { grantsOfPerson, joinGrants, type RoleGrants } from '../runtime/tables/roles.js';
import { invalid } from '../runtime/transactions/answers.js';
import type { Executor, Result } from '../runtime/transactions/executor.js';
import type { SubmitOptions } from '../runtime/transactions/group-commit.js';
import { libraryInput } from '../runtime/transactions/inputs.js';
import type { Request } from '../runtime/transactions/procedure.js';
import type { Account, Session } from '../runtime/views/session.js';
import type { May } from '../runtime/views/sight.js';
import { isUnrestricted } from './accounts/roles.js';
import { everyName, grantKinds, type Grants, type AccessToken } from './tokens.js';

export type GrantSubject = Parameters<May>[0];

/** Plain data, so that it can be sent to the library's thread. */
export interface Caller {
  readonly access: Exclude<Session['access'], 'none'>;
  /** Of their account or token. */
  readonly name?: string;
  readonly roles: readonly string[];
  readonly library?: number;
  /** They cannot speak for another library. */
  readonly libraryIsFixed: boolean;
  /** The names that they are granted. */
  readonly allowed: Readonly<Record<GrantSubject, ReadonlySet<string>>> | 'everything';
}

export function may({ allowed }: Caller, subject: GrantSubject, name: string): boolean {
  return allowed === 'everything' || allowed[subject].has(name);
}

/** What a message calls them. */
export function wordsFor({ access }: Caller): string {
  return access === 'token' || access === 'account' ? `this ${access}` : 'the public';
}

/** Whose requests theirs are. A token's name has no space, so a token and an account never share request ids. */
export function senderOf({ access, name }: Caller): Pick<Request, 'caller' | 'who'> {
  if (access === 'public') return { caller: 'the public', who: 'the public' };
  return { caller: access === 'account' ? `account ${name}` : name, who: name };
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

function grantsOfRoles(executor: Executor, held: readonly string[]): RoleGrants {
  return grantsOfPerson(executor.evaluator.schema.tables.roles ?? [], held);
}

function withGrants(executor: Executor, caller: Omit<Caller, 'allowed'>, grants: RoleGrants): Caller {
  const { schema } = executor.evaluator;
  // A token may be older than a `given library`. With no library of its own, it must not get to choose one.
  const lacksLibrary = caller.libraryIsFixed && caller.library === undefined;
  const fields = grants.files.flatMap(({ name, fields }) =>
    (fields ?? schema.kindNamed(name).fields.map((field) => field.name)).map((field) => `${name}.${field}`),
  );
  const allowed = {
    transaction: new Set(grants.transactions.filter((name) => !(lacksLibrary && isGivenLibrary(executor, name)))),
    file: new Set(grants.files.map(({ name }) => name)),
    field: new Set(fields),
    report: new Set(grants.reports),
    duty: new Set(grants.duties),
  };
  return { ...caller, allowed };
}

export function bearerOf(executor: Executor, token: AccessToken): Caller {
  const { name, library, roles = [] } = token;
  const known = grantable(executor);
  const granted = (kind: keyof Grants): string[] =>
    known[kind].filter((each) => token[kind].includes(each) || token[kind].includes(everyName));
  const own = {
    transactions: [...granted('transactions'), ...granted('maintenance')],
    files: granted('files').map((file) => ({ name: file })),
    reports: granted('reports'),
  };
  const grants = joinGrants(roles.length > 0 ? [own, grantsOfRoles(executor, roles)] : [own]);
  return withGrants(executor, { access: 'token', name, roles, library, libraryIsFixed: true }, grants);
}

/** An account that has no library of its own starts from the server's, and may name another. */
export function accountHolder(executor: Executor, account: Account, serversLibrary: number | undefined): Caller {
  const { name, roles, library = serversLibrary } = account;
  const holder = { access: 'account', name, roles, library, libraryIsFixed: account.library !== undefined } as const;
  if (isUnrestricted(executor.evaluator.schema.tables, account)) return { ...holder, allowed: 'everything' };
  return withGrants(executor, holder, grantsOfRoles(executor, roles));
}

/** Nothing, where the definition has no public role. */
export function thePublic(executor: Executor, library: number | undefined): Caller | undefined {
  const role = executor.evaluator.schema.tables.roles?.find(({ isPublic }) => isPublic);
  return role && withGrants(executor, { access: 'public', roles: [role.name], library, libraryIsFixed: true }, role);
}

/** The caller of a server that has neither accounts nor tokens. */
export function anyone(library: number | undefined): Caller {
  return { access: 'open', roles: [], library, libraryIsFixed: false, allowed: 'everything' };
}

/** The request as this caller may make it, or else its answer. */
function admitted(executor: Executor, caller: Caller, request: Request): Request | Result {
  const { library } = caller;
  const { name, inputs } = request;
  if (!may(caller, 'transaction', name)) return { answer: invalid(`${name} is not granted to ${wordsFor(caller)}`) };
  const sent = { ...request, library, ...senderOf(caller) };
  if (!caller.libraryIsFixed || !isGivenLibrary(executor, name)) return sent;
  const asked = inputs[libraryInput] ?? library;
  if (typeof asked === 'object' || Number(asked) !== library) {
    return { answer: invalid(`${libraryInput}: ${wordsFor(caller)} speaks for library ${library} only`, libraryInput) };
  }
  return { ...sent, inputs: { ...inputs, [libraryInput]: library } };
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
