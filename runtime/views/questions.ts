/** Checks the parts of a question, which may have come over a network in any shape. */
import { CarrelError } from '../errors.js';
import { isObject } from '../library/json-lines.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Bytes } from '../values/bytes.js';
import { readValue } from '../values/read.js';
import { Misfit } from '../values/value.js';

export function objectIn<T extends object>(name: string, value: T): T {
  if (isObject(value)) return value;
  throw new CarrelError('input', `${name} must be an object`);
}

export function textIn(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new CarrelError('input', `${name} must be text`);
}

const searchLength = 200;

/** Empty where there is none. */
export function searchIn(name: string, value: unknown): string {
  return textIn(name, value ?? '')
    .slice(0, searchLength)
    .trim();
}

export function countIn(name: string, value: unknown, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new CarrelError('input', `${name} must be a whole number from 1 to ${most}`);
}

export function keysIn(name: string, value: unknown, kind: RecordKind): string[] {
  if (!Array.isArray(value) || value.length > kind.keys.length) {
    throw new CarrelError('input', `${name} must be a list of keys, of which ${kind.name} has ${kind.keys.length}`);
  }
  return value.map((key) => textIn(`Each of ${name}`, key));
}

/** What the keys of all records with these first keys start with. Undefined where no record could have them. */
export function keyPrefix(kind: RecordKind, keys: readonly string[]): Bytes | undefined {
  const row = kind.blank();
  for (const [at, text] of keys.entries()) {
    const value = readValue(kind.keys[at], text);
    if (value === undefined || value instanceof Misfit) return undefined;
    row[at] = value;
  }
  return kind.keyOf(row, keys.length);
}
