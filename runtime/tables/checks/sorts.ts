/** What the runtime holds for an expression: coarser than the language's types, and enough to run it safely. */
import type { RecordName } from '../descriptors.js';
import type { Scalar, ValueType } from '../../values/constraints.js';
import type { Parameter } from '../reports.js';

export interface ValueSort {
  readonly is: 'number' | 'string' | 'boolean';
  /** It may be a list of them. */
  readonly list?: boolean;
  /** The number may be a fraction. */
  readonly fraction?: boolean;
}

export type Sort = ValueSort | ({ readonly is: 'record' } & RecordName) | { readonly is: 'range' };

export const number: ValueSort = { is: 'number' };
export const fraction: ValueSort = { is: 'number', fraction: true };
export const text: ValueSort = { is: 'string' };
export const flag: ValueSort = { is: 'boolean' };
export const range: Sort = { is: 'range' };

export function record(file: number, detail: boolean): Sort {
  return { is: 'record', file, detail };
}

export function sortOfType({ kind, repeated }: ValueType): ValueSort {
  return { is: kind === 'text' || kind === 'code' ? 'string' : kind === 'flag' ? 'boolean' : 'number', list: repeated };
}

export function sortOfParameter({ type, fractions }: Parameter): ValueSort {
  return { ...sortOfType(type), fraction: fractions };
}

export function sortOfValue(value: Scalar): ValueSort {
  return { is: typeof value as ValueSort['is'] };
}

export function isValue(sort: Sort): sort is ValueSort {
  return sort.is !== 'record' && sort.is !== 'range';
}

/** One value will do for a list, and a whole number for a fraction. */
export function fits(found: Sort, wanted: Sort): boolean {
  if (found.is === 'record')
    return wanted.is === 'record' && found.file === wanted.file && found.detail === wanted.detail;
  if (!isValue(found) || !isValue(wanted)) return found.is === wanted.is;
  return found.is === wanted.is && !(found.list && !wanted.list) && !(found.fraction && !wanted.fraction);
}

/** The sort that holds both, if there is one. */
export function either(one: Sort, other: Sort): Sort | undefined {
  return fits(other, one) ? one : fits(one, other) ? other : undefined;
}

export function sortWords(sort: Sort): string {
  if (sort.is === 'record') return `a ${sort.detail ? 'detail' : 'header'} of file ${sort.file}`;
  if (sort.is === 'range') return 'a range of days';
  if (sort.fraction) return 'a fraction';
  const words = { number: 'a number or date', string: 'text or a code', boolean: 'a flag' }[sort.is];
  return sort.list ? `a list, each ${words}` : words;
}
