/** What a caller may see of the records in the history. */
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { FileGrant } from '../tables/roles.js';

export class Sight {
  /** Without `files`, the caller may read them all. */
  constructor(private readonly files?: readonly FileGrant[]) {}

  /** In output order. None, if the caller may not read the file. Nobody sees a hidden field. */
  fieldsOf(kind: RecordKind): Field[] {
    const grant = this.grantOf(kind);
    if (!grant) return [];
    return kind.columns.filter(
      ({ name, descriptor }) => !descriptor.isHidden && (grant.fields?.includes(name) ?? true),
    );
  }

  seesSomeOf(kind: RecordKind): boolean {
    return this.grantOf(kind) !== undefined;
  }

  seesAllOf(kind: RecordKind): boolean {
    return this.seesSomeOf(kind) && this.fieldsOf(kind).length === new Sight().fieldsOf(kind).length;
  }

  private grantOf({ name }: RecordKind): FileGrant | undefined {
    return this.files ? this.files.find((grant) => grant.name === name) : { name };
  }
}
