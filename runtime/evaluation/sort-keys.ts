import { complement, orderingPart, type PartWriter } from '../records/key-parts.js';
import type { Scalar } from '../values/constraints.js';
import type { SortKey } from '../tables/expressions.js';
import type { Bytes } from '../values/bytes.js';
import type { Rational } from '../values/fractions.js';
import { isList, valuesOf } from '../values/value.js';
import type { ExpressionCompiler } from './compiler.js';
import { fractionPart } from './fraction-parts.js';
import type { Compiled } from './frame.js';

/** One place at which a record files. */
export interface Filed {
  readonly sortKey: Bytes;
  /** The value of the first sort key. */
  readonly filedUnder: Scalar | undefined;
}

function partWriter({ type, filing, descending, fractions }: SortKey): PartWriter {
  if (!fractions) return orderingPart(type, filing, descending);
  const ascending: PartWriter = (value) => fractionPart(value as Rational | undefined);
  return descending ? (value) => complement(ascending(value)) : ascending;
}

/** One place or, where the first key is repeated, one for each distinct value. A later list files by its first value. */
export function compileSortKeys(compiler: ExpressionCompiler, order: readonly SortKey[]): Compiled<Filed[]> {
  if (order.length === 0) return () => [{ sortKey: '', filedUnder: undefined }];
  const [first, ...later] = order.map((key) => ({ value: compiler.expression(key.value), part: partWriter(key) }));
  return (frame) => {
    let rest = '';
    for (const { value, part } of later) rest += part(valuesOf(value(frame))[0]);
    const value = first.value(frame);
    if (!isList(value)) return [{ sortKey: first.part(value) + rest, filedUnder: value }];
    const places = value.map((one) => ({ sortKey: first.part(one) + rest, filedUnder: one }));
    return places.filter(({ sortKey }, at) => places.findIndex((other) => other.sortKey === sortKey) === at);
  };
}
