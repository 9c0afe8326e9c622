/** What an expression comes to: its type, and the expression in the tables that works it out. */
import type { AstNode } from 'langium';
import type { Descriptor, Filing, RecordName } from '../../../runtime/tables/descriptors.js';
import type { Scalar, ValueType } from '../../../runtime/values/constraints.js';
import type { Expression, Typed } from '../../../runtime/tables/expressions.js';
import type { Literal } from '../constants.js';
import { typeWords } from '../files/types.js';
import { recordName, type RecordDeclaration } from '../../names/outline.js';

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export interface Plain extends Typed {
  readonly category: 'plain';
  readonly filing?: Filing;
  /** It may be a fraction of its last place. quotients.ts says how those are handled. */
  readonly isFraction?: boolean;
  readonly bounds?: Bounds;
  /** The literals that it may come to, which can be checked if it is used as a code. */
  readonly literals?: readonly Literal[];
}

interface CheckedBase {
  readonly value: Expression;
  readonly mayBeMissing: boolean;
  /** The `let` that names it, if it is simply that name. */
  readonly variable?: AstNode;
}

export interface RecordValue extends RecordDeclaration, CheckedBase {
  readonly category: 'record';
}

export interface RangeValue extends CheckedBase {
  readonly category: 'range';
  /** Of its two ends. */
  readonly type: ValueType;
}

/** The subfields of a group. */
export interface GroupValue {
  readonly category: 'group';
  readonly members: readonly (Plain & { readonly name: string })[];
}

export type Single = Plain | RecordValue | RangeValue;
export type CheckedValue = Single | GroupValue;

export const types = {
  text: { kind: 'text' },
  number: { kind: 'number' },
  date: { kind: 'date' },
  time: { kind: 'time' },
  datetime: { kind: 'datetime' },
  flag: { kind: 'flag' },
} as const satisfies Record<string, ValueType>;

export function plain(value: Expression, type: ValueType): Plain {
  return { category: 'plain', value, type };
}

export function constant(value: Scalar): Expression {
  return { op: 'value', value };
}

export function limitsOf({ low, high }: Descriptor): Bounds | undefined {
  return low === null || high === null ? undefined : { low, high };
}

export function fieldValue(value: Expression, descriptor: Descriptor): Plain {
  const { type, filing, fileNumber, number } = descriptor;
  return {
    category: 'plain',
    value,
    type,
    filing,
    bounds: limitsOf(descriptor),
    field: { file: fileNumber, field: number },
  };
}

export function typed({ value, type, field, shown }: Typed): Typed {
  return { value, type, field, shown };
}

export function tableName({ file, detail }: RecordDeclaration): RecordName {
  return { file: file.number, detail };
}

/** The record itself, or a detail's header. */
export function headerOf({ value, detail, file }: RecordValue): Expression {
  return detail ? { op: 'header', record: value, file: file.number } : value;
}

export function valueWords(value: CheckedValue): string {
  if (value.category === 'plain') return typeWords(value.type);
  if (value.category === 'record') return `a record of ${recordName(value)}`;
  return value.category === 'range' ? 'a range of days' : 'a group of fields';
}

export function placesOf({ type }: Typed): number {
  return type.places ?? 0;
}

export function numericType(places: number, isMoney: boolean): ValueType {
  return places === 0 ? types.number : { kind: isMoney && places === 2 ? 'money' : 'decimal', places };
}

/** Multiplies by ten to the power `by`, at once where the value is a constant that stays exact. */
export function scaled(value: Expression, by: number, exact?: true): Expression {
  if (by === 0) return value;
  if (value.op === 'value') {
    const result = by > 0 ? Number(value.value) * 10 ** by : Number(value.value) / 10 ** -by;
    if (Number.isSafeInteger(result)) return constant(result);
  }
  return { op: 'scale', value, by, exact: by < 0 ? exact : undefined };
}

export function withPlaces(value: Typed, places: number): Expression {
  return scaled(value.value, places - placesOf(value), true);
}

/** A group as a terminal shows it. */
export function joined({ members }: GroupValue): (string | Typed)[] {
  return members.flatMap((member, index) => (index > 0 ? ['-', typed(member)] : [typed(member)]));
}
