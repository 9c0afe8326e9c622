/**
 * How one file's Rows become logical records, and back.
 *
 * A header ID is the bits of the header's keys, side by side. A detail ID is two keys, a halfword each, or one key.
 * A key of `fixed` digits counts as the number that they spell.
 */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import type { Schema } from '../../records/schema.js';
import { checksum } from '../../storage/blocks/checksum.js';
import { arrayFromBytes, encodeUtf8, type Bytes } from '../../values/bytes.js';
import { Misfit, type Row } from '../../values/value.js';
import { bitsIn } from './bit-fields.js';
import { fromEbcdic } from './ebcdic.js';
import { bigEndian, lastDummy, longestRecordBytes, type Lengths, type LogicalRecord } from './logical-record.js';
import { RecordFormat } from './record-format.js';

const halfword = 2 ** 16;

function isDigits({ type, descriptor }: Field): boolean {
  return type.kind === 'number' && descriptor.packing?.kind === 'characters';
}

function keyWidth(key: Field): number {
  const { bits } = key.descriptor;
  return isDigits(key) ? Math.ceil(Math.log2(10 ** (bits / 8))) : bits;
}

function keyNumber(key: Field, fixed: Bytes): number {
  const start = key.descriptor.startBit!;
  const width = key.descriptor.bits;
  if (!isDigits(key)) return bitsIn(fixed, start, width);
  const digits = Array.from({ length: width / 8 }, (_, at) => bitsIn(fixed, start + 8 * at, 8));
  return Number(fromEbcdic(String.fromCharCode(...digits)));
}

export class FileFormat implements Lengths {
  readonly number: number;
  readonly name: string;
  readonly headers: RecordFormat;
  readonly details: RecordFormat | undefined;
  readonly headerBytes: number;
  readonly detailBytes: number;
  /** The leading bytes of a cross-index record, which are its header ID and so are not kept twice. */
  private readonly bytesInId: number;

  constructor(headers: RecordKind, details: RecordKind | undefined) {
    [this.number, this.name] = [headers.file.number, headers.file.name];
    this.headers = new RecordFormat(headers);
    this.details = details && new RecordFormat(details);
    this.bytesInId = details ? 0 : crossIndexKeyBytes(this.headers);
    this.headerBytes = this.headers.length - this.bytesInId;
    this.detailBytes = this.details?.length ?? 0;
  }

  private get formats(): RecordFormat[] {
    return this.details ? [this.headers, this.details] : [this.headers];
  }

  /** Why no record of this file could be held, whatever its values. */
  get obstacle(): string | undefined {
    const text = this.formats.flatMap(({ keys }) => keys).find(({ descriptor }) => descriptor.bits === 0);
    if (text) return `the key ${text.name} is text of variable length, and a record ID is made of numbers`;
    if (this.headers.keys.slice(1).reduce((bits, key) => bits + keyWidth(key), 0) > 30)
      return `the keys ${this.headers.keys.map(({ name }) => name).join(', ')} do not fit in a fullword`;
    if (this.details && this.details.keys.length > 2)
      return `${this.details.kind.name} has ${this.details.keys.length} keys, and a detail ID holds two`;
    const long = this.formats.find(({ length }) => length > longestRecordBytes);
    return long && `a record of ${long.kind.name} takes ${long.length} bytes, and the limit is ${longestRecordBytes}`;
  }

  /** Differs wherever the same bits would mean something else. Names and limits play no part. */
  get layout(): number {
    const fields = this.formats.flatMap(({ fields }) =>
      fields.map(({ number, type, codes, descriptor: { startBit, bits, presenceBit, packing, onInput } }) => {
        const check = onInput.check?.of ? undefined : onInput.check;
        return [
          [number, startBit, bits, presenceBit, type.kind, type.places, type.repeated === true],
          [packing?.kind === 'displacement' ? [packing.from, packing.backwards] : packing?.kind],
          [packing?.kind === 'binary' && packing.base, codes && [...codes.keys()]],
          [check?.scheme, check?.weights, check?.modulus],
        ];
      }),
    );
    return checksum(arrayFromBytes(encodeUtf8(JSON.stringify(fields))), 0);
  }

  /** A detail needs the ID of its `header`. */
  write(row: Row, header?: number): LogicalRecord | Misfit {
    const format = header === undefined ? this.headers : this.details!;
    const fixed = format.fixedPart(row);
    const keys = format.keys.map((key) => keyNumber(key, fixed));
    const word = header === undefined ? this.headerId(keys) : this.detailId(keys);
    if (word instanceof Misfit) return word;
    const data = format.write(row, fixed);
    if (data instanceof Misfit) return data;
    if (header !== undefined) return { id: { header, detail: word }, data };
    return { id: { header: word, detail: 0 }, data: data.slice(this.bytesInId) };
  }

  private headerId(keys: readonly number[]): number | Misfit {
    const id = this.headers.keys.reduce((sum, key, at) => sum * 2 ** keyWidth(key) + keys[at], 0);
    if (id > 0 && id < lastDummy.header) return id;
    return new Misfit(`its keys give the header ID ${id}, which is not from 1 to ${lastDummy.header - 1}`);
  }

  private detailId(keys: readonly number[]): number | Misfit {
    const wide = keys.findIndex((key) => key >= (keys.length === 1 ? halfword ** 2 : halfword));
    if (wide >= 0) {
      const room = keys.length === 1 ? 'fullword' : 'halfword';
      return new Misfit(`${this.details!.keys[wide].name} is stored as ${keys[wide]}, which a ${room} cannot hold`);
    }
    const id = keys.reduce((sum, key) => sum * halfword + key, 0);
    return id > 0 ? id : new Misfit('its keys give the detail ID 0, which means a header');
  }

  /** A detail needs the Row of its `header`. Gives nothing for a record whose status says that it is deleted. */
  read({ id, data }: LogicalRecord, header?: Row): Row | Misfit | undefined {
    const format = id.detail === 0 ? this.headers : this.details!;
    const whole = bigEndian(id.header, this.bytesInId) + data;
    if (format.isDeleted(whole)) return undefined;
    const row = format.kind.blank();
    if (id.detail > 0) {
      if (!header) return new Misfit('it is a detail with no header');
      for (const { slot } of this.headers.keys) row[slot] = header[slot];
    }
    const fault = format.read(whole, row);
    if (fault) return fault;
    const again = this.write(row, id.detail === 0 ? undefined : id.header);
    if (again instanceof Misfit) return again;
    return again.id.header === id.header && again.id.detail === id.detail ? row : new Misfit('its keys are not its ID');
  }
}

/** A cross-index has binary keys, which fill its first bytes in their order, and one field of data. */
function crossIndexKeyBytes({ fields, keys }: RecordFormat): number {
  let bits = 0;
  for (const { descriptor } of keys) {
    if (descriptor.packing?.kind !== 'binary' || descriptor.startBit !== bits) return 0;
    bits += descriptor.bits;
  }
  const data = fields.slice(keys.length);
  return data.length === 1 && data[0].descriptor.bits > 0 && bits % 8 === 0 && bits <= 32 ? bits / 8 : 0;
}

export function fileFormats(schema: Schema): FileFormat[] {
  return schema.kinds.flatMap((kind) => (kind.header ? [] : [new FileFormat(kind, schema.details(kind.file.number))]));
}
