/** A store whose keys were made by an earlier version of a filing rule goes on using that version until it is migrated. */
import { filingVersions, type VersionedFiling } from '../sorting/filing/filing.js';
import type { FileTable, Filing, FilingRule } from '../tables/descriptors.js';
import type { Tables } from '../tables/tables.js';

export type FilingVersions = Readonly<Partial<Record<FilingRule, number>>>;
type Versioned = Tables & { readonly filingVersions?: FilingVersions };

/** The rules that go into a file's keys and indexes. */
export function storedFilingRules(file: FileTable): Set<FilingRule> {
  const indexed = file.orders.filter((order) => order.stored).flatMap((order) => order.fields);
  return new Set([...file.fields.filter(({ isKey }) => isKey), ...indexed].flatMap(({ filing }) => filing?.rule ?? []));
}

/** The versions that these tables make keys by. */
export function filingVersionsOf(tables: Versioned): FilingVersions {
  return tables.filingVersions ?? filingVersions;
}

function withFilings<T>(value: T, change: (filing: Filing) => Filing): T {
  if (Array.isArray(value)) return value.map((each) => withFilings(each, change)) as T;
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value as object).map(([name, each]) => [
    name,
    name === 'filing' && each?.rule ? change(each) : withFilings(each, change),
  ]);
  return Object.fromEntries(entries) as T;
}

/**
 * `tables`, filing as the store does. A rule that goes into no key is the current one, whatever the store records. A
 * version that is later than this Carrel's is not taken up, and so shows as a difference.
 */
export function filedAsIn<T extends Tables>(stored: { readonly filingVersions: FilingVersions }, tables: T): T {
  const earlier = Object.entries(stored.filingVersions).filter(
    ([rule, version]) => version >= 1 && version < filingVersions[rule as FilingRule],
  );
  if (earlier.length === 0) return tables;
  const inKeys = new Set<string>(tables.files.flatMap((file) => [...storedFilingRules(file)]));
  const kept = new Map(earlier.filter(([rule]) => inKeys.has(rule)));
  const pinned = (filing: Filing): VersionedFiling =>
    kept.has(filing.rule) ? { ...filing, version: kept.get(filing.rule) } : filing;
  return {
    ...(kept.size > 0 ? withFilings(tables, pinned) : tables),
    filingVersions: { ...filingVersionsOf(tables), ...Object.fromEntries(earlier) },
  };
}

/** For JSON.stringify: a store records its versions once, and not with each field. */
export function withoutFilingVersion(name: string, value: unknown): unknown {
  return name === 'filing' && (value as VersionedFiling | null)?.version
    ? { ...(value as Filing), version: undefined }
    : value;
}
