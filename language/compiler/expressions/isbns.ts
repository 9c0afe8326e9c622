/** Text that is compared with a `typed isbn` field is first put in the form that the field keeps. */
import type { Expression } from '../../../runtime/tables/expressions.js';
import type { Compilation } from '../compilation.js';
import type { Plain } from './values.js';

function isKeptIsbn({ descriptors }: Compilation, { field }: Plain): boolean {
  if (!field) return false;
  return [...descriptors.values()].some(
    ({ fileNumber, number, onInput }) => onInput.check?.asIsbn13 && fileNumber === field.file && number === field.field,
  );
}

/** One side of `=` or `!=`, given the other. */
export function comparableWith(compilation: Compilation, side: Plain, other: Plain): Expression {
  const { value, type } = side;
  if (!isKeptIsbn(compilation, other) || isKeptIsbn(compilation, side)) return value;
  const respelt: Expression = { op: 'call', name: 'isbn13', arguments: [{ value, type }] };
  if (type.repeated) compilation.lists.add(respelt);
  return respelt;
}
