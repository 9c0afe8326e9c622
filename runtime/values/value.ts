import type { Constraints, OutputProcessing, Scalar, ValueType } from './constraints.js';

/** What a field holds. An absent value is undefined, and so is a repeated field with no values. */
export type Value = Scalar | readonly Scalar[] | undefined;

/** An internal record: each field's value at its descriptor's `rowPosition`. */
export type Row = Value[];

/** The meaning of each code, in the order declared. */
export type Codes = ReadonlyMap<string, string>;

/** A value's type, with its code table and, where it belongs to a field, that field's descriptor, as far as it constrains a value. */
export interface ValueRules {
  readonly type: ValueType;
  readonly codes?: Codes;
  readonly descriptor?: Constraints;
  /** How to show a value that belongs to no field. */
  readonly shown?: OutputProcessing;
  readonly bounds?: PlainBounds;
}

/** A number or text within these fits its field, with no other check to make. Nothing is within those of any other field. */
export interface PlainBounds {
  readonly low: number;
  readonly high: number;
  readonly length: number;
}

/** Why a value cannot be taken. The reason opens with the value; whoever reports it adds the field and the place. */
export class Misfit {
  constructor(readonly reason: string) {}
}

export function isList(value: unknown): value is readonly Scalar[] {
  return Array.isArray(value);
}

/** The values of a repeated field, or the one value of any other. */
export function valuesOf(value: Value): readonly Scalar[] {
  return value === undefined ? [] : isList(value) ? value : [value];
}

/** Users' text, made safe and short enough for a one-line message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57).replace(/[\ud800-\udbff]$/, '')}…` : text);
}
