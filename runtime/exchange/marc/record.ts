/** A MARC record, whichever way it is written down. */
export { isControlTag } from '../../tables/marc-places.js';

/** `isTaken` says that an import has stored the value in a field of the definition. */
export type Subfield = [code: string, value: string, isTaken?: boolean];

export interface MarcField {
  readonly tag: string;
  /** The whole of a control field, which has no subfields. */
  value?: string;
  indicators?: string;
  subfields: Subfield[];
  /** An import has made a record of this field. */
  isCopy?: boolean;
  /** That record's `auto` key, where it is not the field's position among the copies. */
  copyNumber?: number;
}

export interface MarcRecord {
  leader: string;
  fields: MarcField[];
}

/** A record as it was met in a file. */
export interface FoundRecord {
  readonly place: number;
  /** Or why it cannot be read. */
  readonly record: MarcRecord | string;
  /** What to put in a file of rejects. */
  original(): string | Uint8Array;
}

/** The fields that became copies, by the `auto` keys that those have in a detail. */
export function numberedCopies(fields: readonly MarcField[]): Map<number, MarcField> {
  return new Map(fields.filter(({ isCopy }) => isCopy).map((field, at) => [field.copyNumber ?? at + 1, field]));
}

/** UNIMARC has its title in 200, which MARC 21 does not use, and does not use 245. */
export function isUnimarc({ fields }: MarcRecord): boolean {
  return fields.some(({ tag }) => tag === '200') && !fields.some(({ tag }) => tag === '245');
}
