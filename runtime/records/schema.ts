import { assert, CarrelError } from '../errors.js';
import type { FileTable, RecordName } from '../tables/descriptors.js';
import type { ValueType } from '../values/constraints.js';
import type { Typed } from '../tables/expressions.js';
import type { Tables } from '../tables/tables.js';
import type { Bytes } from '../values/bytes.js';
import { quoted, type Codes } from '../values/value.js';
import { fieldFrom, type DescribedRules, type Field } from './field.js';
import { Index, indexesOf } from './indexes.js';
import { RecordKind } from './record-kind.js';

interface FileSchema {
  readonly fields: ReadonlyMap<number, Field>;
  readonly header: RecordKind;
  readonly detail?: RecordKind;
}

/** The files of the tables, ready to use. */
export class Schema {
  /** Each file's headers, and then its details, by file number. */
  readonly kinds: readonly RecordKind[];
  private readonly codes: ReadonlyMap<string, Codes>;
  private readonly files = new Map<number, FileSchema>();
  private readonly indexes = new Map<RecordKind, Index[]>();

  constructor(readonly tables: Tables) {
    this.codes = new Map(
      tables.codes.map(({ name, entries }) => [name, new Map(entries.map(({ code, meaning }) => [code, meaning]))]),
    );
    for (const file of tables.files.toSorted((a, b) => a.number - b.number))
      this.files.set(file.number, this.prepare(file));
    this.kinds = [...this.files.values()].flatMap(({ header, detail }) => (detail ? [header, detail] : [header]));
  }

  private prepare(file: FileTable): FileSchema {
    const fields = file.fields.map((descriptor) => fieldFrom(descriptor, this.codesOf(descriptor.type)));
    const stored = fields.filter((field) => field.descriptor.part !== 'io');
    const header = new RecordKind(
      file,
      stored.filter((field) => !field.inDetail),
    );
    const detail =
      file.detail &&
      new RecordKind(
        file,
        stored.filter((field) => field.inDetail),
        header,
      );
    return { fields: new Map(fields.map((field) => [field.number, field])), header, detail };
  }

  private codesOf(type: ValueType): Codes | undefined {
    return type.codes === undefined ? undefined : this.codes.get(type.codes);
  }

  kind({ file, detail }: RecordName): RecordKind {
    const kind = this.files.get(file)?.[detail ? 'detail' : 'header'];
    assert(kind, `file ${file} to be in the tables${detail ? ', with details' : ''}`);
    return kind;
  }

  headers(file: number): RecordKind {
    return this.kind({ file, detail: false });
  }

  details(file: number): RecordKind | undefined {
    return this.files.get(file)?.detail;
  }

  /** `Items` or `Items.Loan`, as a user gives it. Case counts only where it tells two files apart. */
  kindNamed(name: string): RecordKind {
    const kind =
      this.kinds.find((each) => each.name === name) ??
      this.kinds.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (kind) return kind;
    const names = this.kinds.map((each) => each.name).join(', ');
    throw new CarrelError('input', `${this.tables.system} has no file ${quoted(name)}. Its files are: ${names}`);
  }

  /** The kind of record that a key names. Undefined for the key of an index entry, booking or counter. */
  kindOfKey(key: Bytes): RecordKind | undefined {
    const file = key.charCodeAt(1) === 0 ? this.files.get(key.charCodeAt(0)) : undefined;
    return file?.header.owns(key) ? file.header : file?.detail;
  }

  field(file: number, number: number): Field {
    const field = this.files.get(file)?.fields.get(number);
    assert(field, `file ${file} to have a field ${number}`);
    return field;
  }

  indexesOn(kind: RecordKind): readonly Index[] {
    let indexes = this.indexes.get(kind);
    if (!indexes) this.indexes.set(kind, (indexes = indexesOf(kind)));
    return indexes;
  }

  /** How to read and show the values of an expression or parameter. */
  rulesOf({ type, field, shown }: Omit<Typed, 'value'>): DescribedRules {
    return {
      type,
      shown,
      codes: this.codesOf(type),
      descriptor: field && this.field(field.file, field.field).descriptor,
    };
  }
}
