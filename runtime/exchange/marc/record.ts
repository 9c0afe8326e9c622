/** A MARC 21 record, whichever way it is written down. */

export type Subfield = readonly [code: string, value: string];

export interface MarcField {
  readonly tag: string;
  /** The whole of a control field, which has no subfields. */
  value?: string;
  indicators?: string;
  readonly subfields: Subfield[];
}

export interface MarcRecord {
  readonly leader: string;
  readonly fields: readonly MarcField[];
}

/** A record as it was met in a file. */
export interface FoundRecord {
  readonly place: number;
  /** Or why it cannot be read. */
  readonly record: MarcRecord | string;
  /** What to put in a file of rejects. */
  original(): string | Uint8Array;
}

export function isControlTag(tag: string): boolean {
  return tag.startsWith('00');
}
