/** Which of a file's fields a table shows. */
import type { FieldOutline, FileOutline } from '../../runtime/views/outline-views.js';

/** A title or name that lies further along than this is brought forward. */
const latestName = 4;

/** Keys come first. */
export function possibleColumns({ fields, keys, knownBy }: FileOutline): FieldOutline[] {
  const isNameLate = fields.findIndex(({ name }) => name === knownBy) > latestName;
  const rank = ({ name }: FieldOutline): number => (keys.includes(name) ? 0 : isNameLate && name === knownBy ? 1 : 2);
  return fields.toSorted((a, b) => rank(a) - rank(b));
}

/** The names of the first few. */
export function usualColumns(file: FileOutline, omitted: readonly string[] = [], most = 9): string[] {
  const names = possibleColumns(file).map(({ name }) => name);
  const others = names.filter((name) => !omitted.includes(name));
  return (others.length > 0 ? others : names).slice(0, most);
}

/** The column whose cell leads to the row's own page. */
export function leadingColumn({ keys, knownBy }: FileOutline, columns: readonly string[]): string | undefined {
  return [knownBy, ...keys.toReversed()].find((name) => name && columns.includes(name)) ?? columns.at(0);
}

export function isFigure({ kind, names, choices, auto }: FieldOutline): boolean {
  return !auto && !names && !choices && (kind === 'number' || kind === 'decimal' || kind === 'money');
}
