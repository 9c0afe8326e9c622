/** What the checks share: looking things up in tables that are not yet trusted, and saying what is wrong. */
import type { CodeTable, Descriptor, FileTable, RecordName } from '../descriptors.js';
import type { ValueType } from '../../values/constraints.js';
import type { Part } from '../descriptors.js';
import type { Tables } from '../tables.js';

/** `part` is the object of the tables that is at fault. Its path is worked out only once something is wrong. */
export class Inconsistent {
  constructor(
    readonly part: object,
    readonly cause: string,
  ) {}
}

export function insist(condition: unknown, part: object, cause: string): asserts condition {
  if (!condition) throw new Inconsistent(part, cause);
}

export function distinct<T extends object>(
  parts: readonly T[],
  what: keyof T & string,
  nameInJson: string = what,
): void {
  const seen = new Set<unknown>();
  for (const part of parts) {
    insist(!seen.has(part[what]), part, `another has the same ${nameInJson}`);
    seen.add(part[what]);
  }
}

/** A detail has its header's keys too. */
export function isInRecord(field: Descriptor, part: Part): boolean {
  return field.part === part || (field.part === 'header' && field.isKey);
}

export function keysOf(file: FileTable, part: Part): Descriptor[] {
  return file.fields.filter((field) => field.isKey && field.part === part);
}

/** Each look-up is given the part that names the thing, to blame if it is not there. */
export class Directory {
  constructor(readonly tables: Tables) {}

  file(number: number, part: object): FileTable {
    const file = this.tables.files.find((each) => each.number === number);
    insist(file, part, `there is no file ${number}`);
    return file;
  }

  record({ file: number, detail }: RecordName, part: object): FileTable {
    const file = this.file(number, part);
    insist(!detail || file.detail, part, `${file.name} has no details`);
    return file;
  }

  field(file: number, number: number, part: object): Descriptor {
    const { name, fields } = this.file(file, part);
    const field = fields.find((each) => each.number === number);
    insist(field, part, `${name} has no field ${number}`);
    return field;
  }

  /** Checks a type, and gives the entries of a code's table. */
  codes(type: ValueType): CodeTable['entries'] | undefined {
    const { kind, places, codes } = type;
    const hasPlaces = kind === 'decimal' || kind === 'money';
    insist(hasPlaces === (places !== undefined), type, 'decimals and money, and nothing else, have places');
    insist((kind === 'code') === (codes !== undefined), type, 'a code, and nothing else, names a code table');
    const table = this.tables.codes.find(({ name }) => name === codes);
    insist(codes === undefined || table, type, `there is no code table ${codes}`);
    return table?.entries;
  }
}
