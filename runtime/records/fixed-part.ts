/**
 * The fixed part of a record: each field in `bits` bits from bit `startBit`, most significant first, and a presence bit
 * for each optional field. Bit 0 is the top bit of the first byte. An absent value is all zeros.
 */
import { assert } from '../errors.js';
import type { Scalar } from '../values/constraints.js';
import { bytesFromArray, type Bytes } from '../values/bytes.js';
import { checkDigitFor } from '../values/check-digits.js';
import type { Row } from '../values/value.js';
import type { Field } from './field.js';

const mostArguments = 4096;

function writeBits(bytes: number[], start: number, width: number, value: number): void {
  if (width > 24) {
    writeBits(bytes, start, width - 24, Math.floor(value / 0x1000000));
    return writeBits(bytes, start + width - 24, 24, value % 0x1000000);
  }
  const end = start + width;
  for (let at = (end - 1) >> 3, rest = value << (-end & 7); rest !== 0; at--, rest >>>= 8) bytes[at] |= rest & 0xff;
}

function readBits(bytes: Bytes, start: number, width: number): number {
  if (width > 24) return readBits(bytes, start, width - 24) * 0x1000000 + readBits(bytes, start + width - 24, 24);
  const end = start + width;
  let gathered = 0;
  for (let at = start >> 3; at <= (end - 1) >> 3; at++) gathered = (gathered << 8) | bytes.charCodeAt(at);
  return (gathered >>> (-end & 7)) & ((1 << width) - 1);
}

/** One field's bits. `shift` is the number of leading bits that `bytes` lacks. */
interface FieldBits {
  readonly slot: number;
  readonly presenceBit: number | undefined;
  write(bytes: number[], shift: number, value: Scalar, row: Row): void;
  read(bytes: Bytes, shift: number, row: Row): Scalar;
}

/** Turns a value into the whole number that stands for it, and back. */
interface ValueEncoding {
  number(value: Scalar, row: Row): number;
  value(number: number, row: Row): Scalar;
}

function numberingOf({ descriptor, type, codes }: Field, fields: readonly Field[]): ValueEncoding {
  const { packing, onInput } = descriptor;
  if (type.kind === 'flag') return { number: Number, value: (number) => number === 1 };
  if (codes) {
    const all = [...codes.keys()];
    const places = new Map<Scalar, number>(all.map((code, place) => [code, place]));
    return { number: (code) => places.get(code) as number, value: (place) => all[place] };
  }
  if (packing?.kind === 'displacement') {
    const from = fields.find((field) => field.number === packing.from);
    assert(from, 'a displacement to count from a field of its record');
    const sign = packing.backwards ? -1 : 1;
    return {
      number: (date, row) => sign * ((date as number) - (row[from.slot] as number)),
      value: (days, row) => (row[from.slot] as number) + sign * days,
    };
  }
  const { check } = onInput;
  if (check && !check.of) {
    return {
      number: (value) => Math.floor((value as number) / 10),
      value: (stem) => stem * 10 + checkDigitFor(check, String(stem)),
    };
  }
  const base = packing?.kind === 'binary' ? packing.base : 0;
  return { number: (value) => (value as number) - base, value: (number) => number + base };
}

function placeOf(field: Field, fields: readonly Field[]): FieldBits {
  const { startBit, bits: width, packing } = field.descriptor;
  const { slot, presenceBit } = field;
  const start = startBit as number;
  const numbering = numberingOf(field, fields);
  if (packing?.kind !== 'characters') {
    return {
      slot,
      presenceBit,
      write: (bytes, shift, value, row) => writeBits(bytes, start - shift, width, numbering.number(value, row)),
      read: (bytes, shift, row) => numbering.value(readBits(bytes, start - shift, width), row),
    };
  }
  const length = width >> 3;
  const isText = field.type.kind === 'text' || field.type.kind === 'code';
  return {
    slot,
    presenceBit,
    write(bytes, shift, value, row): void {
      const text = isText ? String(value).padEnd(length) : String(numbering.number(value, row)).padStart(length, '0');
      for (let at = 0; at < length; at++) writeBits(bytes, start - shift + 8 * at, 8, text.charCodeAt(at));
    },
    read(bytes, shift, row): Scalar {
      let text = '';
      for (let at = 0; at < length; at++) text += String.fromCharCode(readBits(bytes, start - shift + 8 * at, 8));
      return isText ? text.trimEnd() : numbering.value(Number(text), row);
    },
  };
}

export class FixedPart {
  readonly length: number;
  private readonly shift: number;
  private readonly zeros: number[];
  private readonly places: FieldBits[];
  private readonly optional: { slot: number; bit: number }[];

  /** Lays out `own`, leaving off the first `skippedBytes`. A displacement may count from any of `all`. */
  constructor(own: readonly Field[], all: readonly Field[], bits: number, skippedBytes = 0) {
    this.length = Math.ceil(bits / 8) - skippedBytes;
    this.shift = 8 * skippedBytes;
    this.zeros = Array.from({ length: this.length }, () => 0);
    const isDisplacement = (field: Field): number => Number(field.descriptor.packing?.kind === 'displacement');
    this.places = own
      .filter((field) => field.descriptor.bits > 0)
      .sort((a, b) => isDisplacement(a) - isDisplacement(b))
      .map((field) => placeOf(field, all));
    this.optional = own.flatMap(({ slot, presenceBit: bit }) => (bit === undefined ? [] : { slot, bit }));
  }

  /** The values must fit their fields. */
  write(row: Row): Bytes {
    const bytes = this.zeros.slice();
    for (const place of this.places) {
      const value = row[place.slot];
      if (value !== undefined) place.write(bytes, this.shift, value as Scalar, row);
    }
    for (const { slot, bit } of this.optional) if (row[slot] !== undefined) writeBits(bytes, bit - this.shift, 1, 1);
    return bytes.length <= mostArguments ? String.fromCharCode(...bytes) : bytesFromArray(Uint8Array.from(bytes));
  }

  read(bytes: Bytes, row: Row): void {
    for (const place of this.places) if (this.has(bytes, place)) row[place.slot] = place.read(bytes, this.shift, row);
  }

  has(bytes: Bytes, { presenceBit }: Pick<Field, 'presenceBit'>): boolean {
    return presenceBit === undefined || readBits(bytes, presenceBit - this.shift, 1) === 1;
  }
}
