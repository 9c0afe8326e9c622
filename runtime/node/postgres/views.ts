/** The views that let each file be read in SQL by the definition's names. Only here do those names enter a statement. */
import pg from 'pg';
import { columnOf } from './contents.js';
import type { SqlLayout } from './layout.js';

export const viewSchema = 'carrel';
const longestNameBytes = 63;

interface SqlView {
  readonly name: string;
  /** The name and type of each column. */
  readonly shape: readonly string[];
  readonly query: string;
}

/** PostgreSQL would cut a long name short, and two might then be one. `mark` keeps them apart. */
function identifier(name: string, mark: string): string {
  if (Buffer.byteLength(name) <= longestNameBytes) return pg.escapeIdentifier(name);
  const characters = [...name].slice(0, longestNameBytes);
  while (Buffer.byteLength(characters.join('') + mark) > longestNameBytes) characters.pop();
  return pg.escapeIdentifier(characters.join('') + mark);
}

function viewsOf(layout: SqlLayout): SqlView[] {
  return layout.schema.kinds.map((kind) => {
    const columns = kind.columns.map((field) => ({
      ...columnOf(field),
      as: identifier(field.name, `#${field.number}`),
    }));
    const list = columns.map(({ name, as }) => `${name} AS ${as}`).join(', ');
    return {
      name: `${viewSchema}.${identifier(kind.name, `#${kind.file.number}${kind.header ? '.detail' : ''}`)}`,
      shape: columns.map(({ as, type }) => `${as} ${type}`),
      // A view of a join cannot be written through, which would go round the indexes and the rules.
      query: `SELECT ${list} FROM ${layout.tableOfKind(kind).name}, (VALUES (1)) AS read_only (one)`,
    };
  });
}

/** A view that keeps its name and columns is kept, along with what has been granted on it and built on it. */
export function viewChanges(before: SqlLayout | undefined, after: SqlLayout): string[] {
  const old = before ? viewsOf(before) : [];
  const wanted = viewsOf(after);
  const isKept = ({ name, shape }: SqlView): boolean =>
    wanted.some((view) => view.name === name && shape.every((column, at) => column === view.shape[at]));
  return [
    ...old.filter((view) => !isKept(view)).map(({ name }) => `DROP VIEW IF EXISTS ${name}`),
    ...wanted
      .filter(({ name, query }) => !old.some((view) => view.name === name && view.query === query))
      .map(({ name, query }) => `CREATE OR REPLACE VIEW ${name} AS ${query}`),
  ];
}
