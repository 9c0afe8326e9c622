/**
 * A Row as 1968 data: the fixed part, keys included, with its characters in EBCDIC. Where a record has fields of
 * variable length, a halfword of its length comes first, and those fields follow in the order of their numbers.
 *
 *   text or a code   a halfword count and its characters; a count of 0 where it is absent
 *   a list           a halfword count, then each value as above or, if it is neither, as a signed doubleword
 */
import type { Field } from '../../records/field.js';
import { FixedPart } from '../../records/fixed-part.js';
import type { RecordKind } from '../../records/record-kind.js';
import { isVariableLength } from '../../tables/field-kinds.js';
import type { Scalar } from '../../values/constraints.js';
import type { Bytes } from '../../values/bytes.js';
import { misfitOf } from '../../values/fit.js';
import { cleanText } from '../../values/read.js';
import { Misfit, quoted, valuesOf, type Row } from '../../values/value.js';
import { bitsIn, withCharacters } from './bit-fields.js';
import { fromEbcdic, toEbcdic } from './ebcdic.js';
import { bigEndian, longestRecordBytes, numberIn, variableLength } from './logical-record.js';

const deletedStatus = 15;

const isWords = ({ type }: Field): boolean => type.kind === 'text' || type.kind === 'code';
const faultIn = (field: Field, reason: string): Misfit => new Misfit(`${field.name}: ${reason}`);

export class RecordFormat {
  /** A detail's are without its header's keys. */
  readonly fields: readonly Field[];
  readonly keys: readonly Field[];
  /** In bytes, or `variableLength`. */
  readonly length: number;
  private readonly fixed: FixedPart;
  private readonly variable: readonly Field[];
  /** A code of four bits that ends the record, and leaves a value free to mean "deleted". */
  private readonly status: Field | undefined;

  constructor(readonly kind: RecordKind) {
    const bits = kind.header ? kind.file.detail!.bits : kind.file.headerBits;
    this.fields = kind.fields.slice(kind.header?.keys.length);
    this.keys = this.fields.filter(({ isKey }) => isKey);
    this.fixed = new FixedPart(this.fields, kind.fields, bits);
    this.variable = this.fields.filter(({ descriptor }) => isVariableLength(descriptor));
    this.length = this.variable.length > 0 ? variableLength : this.fixed.length;
    this.status = this.fields.find(
      ({ codes, descriptor: { startBit, bits: width } }) =>
        codes && codes.size <= deletedStatus && width === 4 && startBit === bits - 4,
    );
  }

  fixedPart(row: Row): Bytes {
    return this.translated(this.fixed.write(row), toEbcdic);
  }

  private translated(fixed: Bytes, change: (text: string) => string): Bytes {
    return this.fields.reduce(
      (bytes, { descriptor: { packing, startBit, bits } }) =>
        packing?.kind === 'characters' ? withCharacters(bytes, startBit!, bits / 8, change) : bytes,
      fixed,
    );
  }

  write(row: Row, fixed = this.fixedPart(row)): Bytes | Misfit {
    let data = fixed;
    for (const field of this.variable) {
      const values = valuesOf(row[field.slot]);
      const [foreign] = /[\u{100}-\u{10ffff}]/u.exec(values.join('')) ?? [];
      if (foreign) return faultIn(field, `EBCDIC has no ${quoted(foreign)}`);
      const written = values.map(valueBytes).join('');
      data += field.type.repeated ? bigEndian(values.length, 2) + written : written || valueBytes('');
    }
    if (this.length === variableLength) data = bigEndian(2 + data.length, 2) + data;
    if (data.length <= longestRecordBytes) return data;
    return new Misfit(`it takes ${data.length} bytes, and the limit is ${longestRecordBytes}`);
  }

  isDeleted(data: Bytes): boolean {
    return (
      this.status !== undefined && bitsIn(this.fixedIn(data), this.status.descriptor.startBit!, 4) === deletedStatus
    );
  }

  private fixedIn(data: Bytes): Bytes {
    const start = this.length === variableLength ? 2 : 0;
    return data.slice(start, start + this.fixed.length);
  }

  /** Fills in `row`, which already has a detail's header keys, or says why the data is no such record. */
  read(data: Bytes, row: Row): Misfit | undefined {
    const stored = this.fixedIn(data);
    if (stored.length < this.fixed.length) return new Misfit('it is too short for its fields');
    const fixed = this.translated(stored, fromEbcdic);
    this.fixed.read(fixed, row);
    if (this.length === variableLength && this.readVariable(data, row) !== data.length)
      return new Misfit('its length is not that of its fields');
    for (const field of this.fields) {
      const value = row[field.slot];
      const isWanted = !field.type.repeated && this.fixed.has(fixed, field.presenceBit);
      if (isWanted && value === undefined) return faultIn(field, 'it holds no value that the field can have');
      if (valuesOf(value).some((one) => typeof one === 'string' && (one === '' || one !== cleanText(one))))
        return faultIn(field, 'the text is blank, or has space around it');
      const reason = misfitOf(field, value);
      if (reason) return faultIn(field, reason);
    }
    // Such as a flag that holds 2, or digits with a space among them. Unused bits may hold anything.
    const again = this.fixedPart(row);
    const odd = again === stored ? undefined : this.fields.find((field) => !sameBits(field, stored, again));
    return odd && faultIn(odd, 'its bits are not those of any value');
  }

  /** Gives the byte at which the fields end, or NaN if the data does first. */
  private readVariable(data: Bytes, row: Row): number {
    let at = 2 + this.fixed.length;
    const take = (length: number): Bytes => {
      const taken = data.slice(at, at + length);
      at = taken.length < length ? NaN : at + length;
      return taken;
    };
    const value = (field: Field): Scalar => {
      if (isWords(field)) return fromEbcdic(take(numberIn(take(2))));
      const number = (numberIn(take(4)) | 0) * 2 ** 32 + numberIn(take(4));
      return field.type.kind === 'flag' ? number !== 0 : number;
    };
    for (const field of this.variable) {
      const count = field.type.repeated ? Math.min(numberIn(take(2)), data.length) : 1;
      const values = Array.from({ length: count }, () => value(field));
      row[field.slot] = field.type.repeated ? (count > 0 ? values : undefined) : values[0] || undefined;
    }
    return at;
  }
}

function valueBytes(value: Scalar): Bytes {
  return typeof value === 'string' ? bigEndian(value.length, 2) + toEbcdic(value) : bigEndian(Number(value), 8);
}

function sameBits({ descriptor: { startBit, bits, presenceBit } }: Field, one: Bytes, other: Bytes): boolean {
  const positions = Array.from({ length: bits }, (_, at) => startBit! + at).concat(presenceBit ?? []);
  return positions.every((bit) => bitsIn(one, bit, 1) === bitsIn(other, bit, 1));
}
