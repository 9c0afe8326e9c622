/** Roles: what each kind of user may do. The compiler has opened out `includes` and `everything`. */

/** What a role may be granted that no definition declares. */
export const duties = ['history', 'undo', 'import', 'export', 'backups', 'accounts', 'migrate', 'printouts'] as const;
export type Duty = (typeof duties)[number];

export interface FileGrant {
  /** `Items`, or `Items.Loan`. */
  readonly name: string;
  /** The only fields that may be read. Without it, all may. */
  readonly fields?: readonly string[];
}

export interface RoleGrants {
  /** Declared transactions, and maintenance such as `Items.add`. */
  readonly transactions: readonly string[];
  readonly files: readonly FileGrant[];
  readonly reports: readonly string[];
  readonly duties: readonly Duty[];
}

export interface RoleTable extends RoleGrants {
  readonly name: string;
  readonly doc?: string;
  readonly label?: string;
  /** Whoever has not signed in has this role. There is one such at most. */
  readonly isPublic?: boolean;
}

/** Whatever any of them grants. */
export function joinGrants(all: readonly Partial<RoleGrants>[]): RoleGrants {
  const files = new Map<string, FileGrant>();
  for (const file of all.flatMap((grants) => grants.files ?? [])) {
    const earlier = files.get(file.name) ?? file;
    const fields = earlier.fields && file.fields && [...new Set([...earlier.fields, ...file.fields])];
    files.set(file.name, { name: file.name, fields });
  }
  return {
    transactions: [...new Set(all.flatMap((grants) => grants.transactions ?? []))],
    files: [...files.values()],
    reports: [...new Set(all.flatMap((grants) => grants.reports ?? []))],
    duties: duties.filter((duty) => all.some((grants) => grants.duties?.includes(duty))),
  };
}

/** What a person with these roles may do. That includes what the public may, since they could simply sign out. */
export function grantsOfPerson(declared: readonly RoleTable[], held: readonly string[]): RoleGrants {
  return joinGrants(declared.filter(({ name, isPublic }) => isPublic || held.includes(name)));
}
