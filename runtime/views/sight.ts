/** What one caller can see of the records. Every view reads its fields and references through this. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { referencesFrom, type Reference } from '../records/references.js';
import type { Schema } from '../records/schema.js';
import { isHidden } from '../transactions/output.js';

/** A field is named as `Items.title` or `Items.Loan.due`. A duty is work that no definition declares, such as `undo`. */
export type May = (what: 'transaction' | 'file' | 'report' | 'field' | 'duty', name: string) => boolean;

export class Sight {
  private readonly fields = new Map<RecordKind, readonly Field[]>();
  private readonly references = new Map<RecordKind, readonly Reference[]>();

  constructor(
    readonly schema: Schema,
    readonly may: May = () => true,
  ) {}

  get kinds(): RecordKind[] {
    return this.schema.kinds.filter((kind) => this.mayRead(kind));
  }

  mayRead(kind: RecordKind): boolean {
    return this.may('file', kind.name);
  }

  /** In output order, keys included. */
  fieldsOf(kind: RecordKind): readonly Field[] {
    let fields = this.fields.get(kind);
    if (!fields) {
      const isGranted = ({ name, inDetail }: Field): boolean =>
        this.may('field', `${kind.name}.${name}`) ||
        (kind.header !== undefined && !inDetail && this.may('field', `${kind.header.name}.${name}`));
      fields = kind.columns.filter((field) => !isHidden(field) && isGranted(field));
      this.fields.set(kind, fields);
    }
    return fields;
  }

  sees(kind: RecordKind, field: Field): boolean {
    return this.fieldsOf(kind).includes(field);
  }

  seesAll(kind: RecordKind, fields: readonly Field[]): boolean {
    return fields.every((field) => this.sees(kind, field));
  }

  /** Those that lead, by fields that are seen, to a file that may be read. */
  referencesFrom(kind: RecordKind): readonly Reference[] {
    let references = this.references.get(kind);
    if (!references) {
      references = referencesFrom(this.schema, kind).filter(
        ({ keys, target }) => this.mayRead(target) && this.seesAll(kind, keys),
      );
      this.references.set(kind, references);
    }
    return references;
  }

  referencesTo(target: RecordKind): Reference[] {
    return this.kinds.flatMap((kind) => this.referencesFrom(kind).filter((each) => each.target === target));
  }
}

/** Each header has at most one record that refers to it so, as a copy has at most one loan. */
export function isOneToOne({ source, keys }: Reference): boolean {
  return source.keys.length === keys.length && source.keys.every((key, at) => key === keys[at]);
}
