/** Where each field of one stored record lies. Places are measured by packing, so they cannot drift from the truth. */
import { Records } from '../../runtime/evaluation/frame.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { Field } from '../../runtime/records/field.js';
import type { RecordKind } from '../../runtime/records/record-kind.js';
import { isVariableLength } from '../../runtime/tables/field-kinds.js';
import type { Bytes } from '../../runtime/values/bytes.js';
import type { Row } from '../../runtime/values/value.js';
import { shownText } from '../../runtime/values/write.js';
import { keyWithId } from '../../runtime/views/record-ids.js';
import { Sight } from '../../runtime/views/sight.js';

export interface BitExtent {
  readonly start: number;
  readonly length: number;
}

export interface FieldPlace {
  readonly name: string;
  readonly number: number;
  readonly value?: string;
  readonly isText?: boolean;
  /** Bits of the fixed part. A key has room there, but is read from the key. */
  readonly bits?: BitExtent;
  readonly presenceBit?: number;
  readonly keyBytes?: BitExtent;
  /** The bytes of the record that hold any of it. */
  readonly recordBytes: readonly BitExtent[];
}

export interface BitMap {
  readonly file: string;
  readonly fixedBits: number;
  readonly fields: readonly FieldPlace[];
  /** Absent where no record was asked for. `skipped` leading bytes of the fixed part are left off the record. */
  readonly stored?: { readonly key: Bytes; readonly record: Bytes; readonly skipped: number };
}

function isVariable({ isKey, descriptor }: Field): boolean {
  return !isKey && isVariableLength(descriptor);
}

function declaredPlace(kind: RecordKind, { name, number, descriptor, inDetail }: Field): FieldPlace {
  const { startBit: start, bits: length, presenceBit } = descriptor;
  const isOwn = inDetail === (kind.header !== undefined);
  return { name, number, presenceBit, bits: isOwn && start !== null ? { start, length } : undefined, recordBytes: [] };
}

function measure(kind: RecordKind, row: Row, fixedBits: number): { fields: FieldPlace[]; skipped: number } {
  const variable = kind.fields.filter(isVariable);
  const lengthWith = (kept?: Field): number =>
    kind.pack(row.map((value, slot) => (isVariable(kind.fields[slot]) && slot !== kept?.slot ? undefined : value)))
      .length;
  // An empty list still takes a byte for its count.
  const countBytes = (field: Field): number => Number(field.type.repeated === true);
  const bare = lengthWith();
  let next = bare - variable.reduce((sum, field) => sum + countBytes(field), 0);
  const skipped = Math.ceil(fixedBits / 8) - next;
  const bytesOf = ({ start, length }: BitExtent): BitExtent => ({
    start: (start >> 3) - skipped,
    length: ((start + length - 1) >> 3) - (start >> 3) + 1,
  });

  const fields = kind.fields.map((field): FieldPlace => {
    const value = row[field.slot] === undefined ? undefined : shownText(field, row[field.slot]);
    const place = { ...declaredPlace(kind, field), value, isText: field.type.kind === 'text' };
    if (field.isKey) {
      const [start, end] = [field.slot, field.slot + 1].map((count) => kind.keyOf(row, count).length);
      return { ...place, keyBytes: { start, length: end - start } };
    }
    const own = place.bits
      ? bytesOf(place.bits)
      : { start: next, length: lengthWith(field) - bare + countBytes(field) };
    if (!place.bits) next += own.length;
    const presence = place.presenceBit === undefined ? [] : [bytesOf({ start: place.presenceBit, length: 1 })];
    return { ...place, recordBytes: [own, ...presence] };
  });
  return { fields, skipped };
}

export function bitMap(library: OpenLibrary, file: string, id: string | undefined): Promise<BitMap> {
  const kind = library.schema.kindNamed(file);
  const fixedBits = (kind.header ? kind.file.detail?.bits : kind.file.headerBits) ?? 0;
  return library.reading(async (snapshot) => {
    const foundRecord =
      id === undefined ? undefined : new Records(snapshot).find(kind, keyWithId(new Sight(library.schema), kind, id));
    if (!foundRecord) return { file, fixedBits, fields: kind.fields.map((field) => declaredPlace(kind, field)) };
    const { fields, skipped } = measure(kind, foundRecord.row, fixedBits);
    return {
      file,
      fixedBits,
      fields,
      stored: { key: foundRecord.key, record: snapshot.get(foundRecord.key) ?? '', skipped },
    };
  });
}
