/**
 * The fixed part of a record: each field in `bits` bits from bit `startBit`, most significant first, and a presence bit
 * for each optional field. Bit 0 is the top bit of the first byte. An absent value is all zeros.
 */
import { assert } from '../errors.js';
import type { Scalar } from '../values/constraints.js';
import { bytesFromArray, newBytes, type Bytes } from '../values/bytes.js';
import { checkDigitFor } from '../values/check-digits.js';
import type { Row } from '../values/value.js';
import type { Field } from './field.js';

function writeBits(bytes: Uint8Array, start: number, width: number, value: number): void {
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

/** Turns a value into the whole number that stands for it, and back. */
interface ValueEncoding {
  number(value: Scalar, row: Row): number;
  value(number: number, row: Row): Scalar;
}

/** One field's bits, counted from the first byte that the record has. */
interface FieldBits {
  readonly slot: number;
  readonly presenceBit: number | undefined;
  readonly start: number;
  readonly width: number;
  /** Most fields have none, and are kept as their distance from `base`. */
  readonly encoding: ValueEncoding | undefined;
  readonly base: number;
  /** A field that is packed as characters holds its text, or its number's digits. */
  readonly characters: 'text' | 'digits' | undefined;
}

function encodingOf({ descriptor, type, codes }: Field, fields: readonly Field[]): ValueEncoding | undefined {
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
  return undefined;
}

function bitsOf(field: Field, fields: readonly Field[], shift: number): FieldBits {
  const { startBit, bits: width, packing } = field.descriptor;
  const isText = field.type.kind === 'text' || field.type.kind === 'code';
  return {
    slot: field.slot,
    presenceBit: field.presenceBit,
    start: (startBit as number) - shift,
    width,
    encoding: encodingOf(field, fields),
    base: packing?.kind === 'binary' ? packing.base : 0,
    characters: packing?.kind !== 'characters' ? undefined : isText ? 'text' : 'digits',
  };
}

function numberFor({ encoding, base }: FieldBits, value: Scalar, row: Row): number {
  return encoding ? encoding.number(value, row) : (value as number) - base;
}

function valueFor({ encoding, base }: FieldBits, number: number, row: Row): Scalar {
  return encoding ? encoding.value(number, row) : number + base;
}

function writeCharacters(bytes: Uint8Array, place: FieldBits, value: Scalar, row: Row): void {
  const length = place.width >> 3;
  const text =
    place.characters === 'text'
      ? String(value).padEnd(length)
      : String(numberFor(place, value, row)).padStart(length, '0');
  for (let at = 0; at < length; at++) writeBits(bytes, place.start + 8 * at, 8, text.charCodeAt(at));
}

function readCharacters(bytes: Bytes, place: FieldBits, row: Row): Scalar {
  let text = '';
  for (let at = 0; at < place.width >> 3; at++) text += String.fromCharCode(readBits(bytes, place.start + 8 * at, 8));
  return place.characters === 'text' ? text.trimEnd() : valueFor(place, Number(text), row);
}

export class FixedPart {
  readonly length: number;
  private readonly shift: number;
  private readonly workspace: Uint8Array;
  private readonly places: FieldBits[];
  private readonly optional: { slot: number; bit: number }[];

  /** Lays out `own`, leaving off the first `skippedBytes`. A displacement may count from any of `all`. */
  constructor(own: readonly Field[], all: readonly Field[], bits: number, skippedBytes = 0) {
    this.length = Math.ceil(bits / 8) - skippedBytes;
    this.shift = 8 * skippedBytes;
    this.workspace = newBytes(this.length);
    const isDisplacement = (field: Field): number => Number(field.descriptor.packing?.kind === 'displacement');
    this.places = own
      .filter((field) => field.descriptor.bits > 0)
      .sort((a, b) => isDisplacement(a) - isDisplacement(b))
      .map((field) => bitsOf(field, all, this.shift));
    this.optional = own.flatMap(({ slot, presenceBit: bit }) => (bit === undefined ? [] : { slot, bit }));
  }

  /** The values must fit their fields. */
  write(row: Row): Bytes {
    const { workspace: bytes, length } = this;
    for (let at = 0; at < length; at++) bytes[at] = 0;
    for (const place of this.places) {
      const value = row[place.slot] as Scalar | undefined;
      if (value === undefined) continue;
      if (place.characters) writeCharacters(bytes, place, value, row);
      else writeBits(bytes, place.start, place.width, numberFor(place, value, row));
    }
    for (const { slot, bit } of this.optional) if (row[slot] !== undefined) writeBits(bytes, bit - this.shift, 1, 1);
    return bytesFromArray(bytes, 0, length);
  }

  read(bytes: Bytes, row: Row): void {
    for (const place of this.places) {
      if (!this.has(bytes, place.presenceBit)) continue;
      row[place.slot] = place.characters
        ? readCharacters(bytes, place, row)
        : valueFor(place, readBits(bytes, place.start, place.width), row);
    }
  }

  has(bytes: Bytes, presenceBit: number | undefined): boolean {
    return presenceBit === undefined || readBits(bytes, presenceBit - this.shift, 1) === 1;
  }
}
