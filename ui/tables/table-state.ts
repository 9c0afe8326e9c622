/** A table's search, filters, order, page and columns, as its address holds them: `?sort=-year&has.title=garden`. */
import type { FileOutline } from '../../runtime/views/outline-views.js';
import { mostTablePages, type ColumnFilter, type TableSelection } from '../../runtime/views/table-views.js';
import { ownValue } from '../parts/own-value.js';
import { named } from '../shell/outline.js';

export interface TableState extends Omit<TableSelection, 'file'> {
  readonly page?: number;
  /** Left out for the usual ones. */
  readonly columns?: readonly string[];
}

export type FilterTest = Exclude<keyof ColumnFilter, 'field'>;

const prefixes = Object.entries({ equal: 'is', contains: 'has', low: 'from', high: 'to' }) as [FilterTest, string][];

/** Whatever names a field that the file lacks is left out, since the definition may have changed. */
export function stateOf(file: FileOutline, query: Readonly<Record<string, string>>): TableState {
  const filters = file.fields.flatMap(({ name }): ColumnFilter[] => {
    const tests = prefixes.flatMap(([test, prefix]) => {
      const value = ownValue(query, `${prefix}.${name}`);
      return value ? [[test, value]] : [];
    });
    return tests.length > 0 ? [{ field: name, ...Object.fromEntries(tests) }] : [];
  });
  const sorted = named(file.fields, query.sort?.replace(/^-/, ''));
  const columns = query.columns?.split(',').filter((name) => named(file.fields, name));
  return {
    search: query.q,
    filters: filters.length > 0 ? filters : undefined,
    order: sorted && { field: sorted.name, descending: query.sort.startsWith('-') },
    page: Math.min(Math.max(Math.trunc(Number(query.page)) || 1, 1), mostTablePages),
    columns: columns?.length ? columns : undefined,
  };
}

export function queryOf({
  search,
  filters = [],
  order,
  page = 1,
  columns,
}: TableState): Record<string, string | undefined> {
  const tests = filters.flatMap((filter) =>
    prefixes.map(([test, prefix]) => [`${prefix}.${filter.field}`, filter[test]]),
  );
  return {
    q: search,
    ...Object.fromEntries(tests),
    sort: order && `${order.descending ? '-' : ''}${order.field}`,
    page: page > 1 ? String(page) : undefined,
    columns: columns?.join(','),
  };
}

export function withFilter(state: TableState, field: string, test: FilterTest, value: string): TableState {
  const { filters = [] } = state;
  const changed = { field, ...filters.find((filter) => filter.field === field), [test]: value };
  return { ...state, page: 1, filters: [...filters.filter((filter) => filter.field !== field), changed] };
}
