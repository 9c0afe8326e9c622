/** What the runtime holds for an expression: coarser than the language's types, and enough to run it safely. */
import type { RecordName } from '../descriptors.js';
import type { Scalar, ValueType } from '../../values/constraints.js';
import type { Parameter } from '../reports.js';

export interface ScalarRuntimeType {
  readonly is: 'number' | 'string' | 'boolean';
  /** It may be a list of them. */
  readonly list?: boolean;
  /** The number may be a fraction. */
  readonly fraction?: boolean;
}

export type RuntimeType = ScalarRuntimeType | ({ readonly is: 'record' } & RecordName) | { readonly is: 'range' };

export const number: ScalarRuntimeType = { is: 'number' };
export const fraction: ScalarRuntimeType = { is: 'number', fraction: true };
export const text: ScalarRuntimeType = { is: 'string' };
export const flag: ScalarRuntimeType = { is: 'boolean' };
export const range: RuntimeType = { is: 'range' };

export function record(file: number, detail: boolean): RuntimeType {
  return { is: 'record', file, detail };
}

export function runtimeTypeOf({ kind, repeated }: ValueType): ScalarRuntimeType {
  return { is: kind === 'text' || kind === 'code' ? 'string' : kind === 'flag' ? 'boolean' : 'number', list: repeated };
}

export function runtimeTypeOfParameter({ type, fractions }: Parameter): ScalarRuntimeType {
  return { ...runtimeTypeOf(type), fraction: fractions };
}

export function runtimeTypeOfValue(value: Scalar): ScalarRuntimeType {
  return { is: typeof value as ScalarRuntimeType['is'] };
}

export function isValue(runtimeType: RuntimeType): runtimeType is ScalarRuntimeType {
  return runtimeType.is !== 'record' && runtimeType.is !== 'range';
}

/** One value will do for a list, and a whole number for a fraction. */
export function fits(found: RuntimeType, wanted: RuntimeType): boolean {
  if (found.is === 'record')
    return wanted.is === 'record' && found.file === wanted.file && found.detail === wanted.detail;
  if (!isValue(found) || !isValue(wanted)) return found.is === wanted.is;
  return found.is === wanted.is && !(found.list && !wanted.list) && !(found.fraction && !wanted.fraction);
}

/** The sort that holds both, if there is one. */
export function either(one: RuntimeType, other: RuntimeType): RuntimeType | undefined {
  return fits(other, one) ? one : fits(one, other) ? other : undefined;
}

export function sortWords(runtimeType: RuntimeType): string {
  if (runtimeType.is === 'record') return `a ${runtimeType.detail ? 'detail' : 'header'} of file ${runtimeType.file}`;
  if (runtimeType.is === 'range') return 'a range of days';
  if (runtimeType.fraction) return 'a fraction';
  const words = { number: 'a number or date', string: 'text or a code', boolean: 'a flag' }[runtimeType.is];
  return runtimeType.list ? `a list, each ${words}` : words;
}
