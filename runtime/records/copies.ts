/** The records that can hang from a title, and so be read and written along with it. */
import type { Field } from './field.js';
import type { RecordKind } from './record-kind.js';
import { referencesFrom } from './references.js';
import type { Schema } from './schema.js';

export interface CopyKind {
  readonly kind: RecordKind;
  /** The fields of a copy that hold its title's keys, in the order of those keys. */
  readonly link: readonly Field[];
}

/** The file's details, and then each other file that names one of these records in just one way. */
export function copyKindsOf(schema: Schema, titles: RecordKind): CopyKind[] {
  if (titles.header) return [];
  const details = schema.details(titles.file.number);
  const files = schema.kinds.flatMap((kind) => {
    if (kind.header || kind === titles) return [];
    const [reference, ...others] = referencesFrom(schema, kind).filter(({ target }) => target === titles);
    const namesOne = reference && others.length === 0 && !reference.keys.some(({ type }) => type.repeated);
    return namesOne ? [{ kind, link: reference.keys }] : [];
  });
  return details ? [{ kind: details, link: titles.keys }, ...files] : files;
}
