/**
 * The headers of a file, or its details: their fields, and how a Row becomes a key and a packed record.
 *
 * A packed record is the fixed part and then the variable-length values, in the order of their field numbers. Keys are
 * read from the key, so the record leaves off leading bytes that hold nothing else.
 *
 *   text        its length in bytes, as a number part, then UTF-8; nothing where it is absent
 *   a list      how many values, then each as above or, if not text, as a key part
 */
import { isVariableLength } from '../tables/field-kinds.js';
import { keepsMarcRecord } from '../tables/marc-places.js';
import type { FileTable } from '../tables/descriptors.js';
import type { Scalar } from '../values/constraints.js';
import type { KeyRange } from '../storage/store.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import { keptIsbn } from '../values/isbn.js';
import { valuesOf, type Row, type Value } from '../values/value.js';
import { plainText } from '../values/write.js';
import type { Field } from './field.js';
import { FixedPart } from './fixed-part.js';
import { numberPart, orderingPart, PartReader, textKeyPart, type PartWriter } from './key-parts.js';
import { rangeUnder, recordSpace, spaceBytes } from './key-spaces.js';

function keyPart({ type, descriptor }: Field): PartWriter {
  if (type.kind !== 'text') return orderingPart(type, descriptor.filing);
  const part = textKeyPart(type, descriptor.filing);
  return descriptor.onInput.check?.asIsbn13 ? (value): Bytes => part(keptIsbn(value as string)) : part;
}

export class RecordKind {
  /** `Items` or `Items.Loan`. */
  readonly name: string;
  /** In Row order. A detail's start with its header's keys. */
  readonly fields: readonly Field[];
  /** The same in output order, less `marcRecord`, which would swamp a list or a spreadsheet. */
  readonly columns: readonly Field[];
  /** The field with `marc "record"`. */
  readonly marcRecord: Field | undefined;
  /** The start of `fields`. */
  readonly keys: readonly Field[];
  /** Those whose values depend on other fields: check digits of them, and dates that count from them. */
  readonly dependent: readonly Field[];
  /** Those that are `typed isbn`. */
  readonly isbns: readonly Field[];
  readonly auto: Field | undefined;
  readonly space: Bytes;
  /** Holds the whole file, headers and details alike. */
  readonly range: Required<KeyRange>;

  private readonly absent: Row;
  private readonly keyParts: readonly PartWriter[];
  private readonly fixed: FixedPart;
  private readonly variable: readonly { field: Field; part: PartWriter }[];
  private latestValue: Scalar | symbol = Symbol();
  private latestKey: Bytes = '';

  constructor(
    readonly file: FileTable,
    /** For details, all but their header's keys. */
    readonly own: readonly Field[],
    /** For details, the kind of their headers. */
    readonly header?: RecordKind,
  ) {
    this.name = header ? `${file.name}.${file.detail?.name}` : file.name;
    this.fields = [...(header?.keys ?? []), ...own].sort((a, b) => a.slot - b.slot);
    this.marcRecord = own.find(({ descriptor }) => keepsMarcRecord(descriptor));
    this.columns = [
      ...(header?.keys ?? []),
      ...own
        .filter((field) => field !== this.marcRecord)
        .sort((a, b) => Number(a.descriptor.outputPosition) - Number(b.descriptor.outputPosition)),
    ];
    this.keys = this.fields.filter((field) => field.isKey);
    this.dependent = this.fields.filter(
      ({ descriptor }) => descriptor.packing?.kind === 'displacement' || descriptor.onInput.check?.of,
    );
    this.isbns = this.fields.filter(({ descriptor }) => descriptor.onInput.check?.asIsbn13);
    this.auto = own.find(({ descriptor }) => descriptor.auto);
    this.absent = this.fields.map(() => undefined);
    this.space = recordSpace(file.number);
    this.range = rangeUnder(this.space);
    this.keyParts = this.keys.map(keyPart);

    const data = own.filter((field) => !field.isKey);
    const bits = (header ? file.detail?.bits : file.headerBits) ?? 0;
    const starts = data.flatMap(({ descriptor, presenceBit }) => [
      descriptor.startBit ?? Infinity,
      presenceBit ?? Infinity,
    ]);
    const skippedBytes = Math.min(Math.ceil(bits / 8), ...starts.map((bit) => Math.floor(bit / 8)));
    this.fixed = new FixedPart(data, this.fields, bits, skippedBytes);
    this.variable = data
      .filter((field) => isVariableLength(field.descriptor))
      .map((field) => ({ field, part: field.type.kind === 'text' ? countedText : orderingPart(field.type) }));
  }

  /** A Row with every value absent. */
  blank(): Row {
    return this.absent.slice();
  }

  /** Reads only the keys, so a header's kind also gives the header key of a detail's Row. `count` stops early. */
  keyOf(row: readonly Value[], count = this.keyParts.length): Bytes {
    if (count === 0) return this.space;
    let key = this.keyStartingWith(row[0] as Scalar);
    for (let slot = 1; slot < count; slot++) key += this.keyParts[slot](row[slot] as Scalar);
    return key;
  }

  /** The start of the keys whose first value is this. The latest is remembered, since a run asks for it again and again. */
  keyStartingWith(value: Scalar): Bytes {
    if (value !== this.latestValue) {
      this.latestKey = this.space + this.keyParts[0](value);
      this.latestValue = value;
    }
    return this.latestKey;
  }

  /** Whether a key from this file's range is of this kind. */
  owns(key: Bytes): boolean {
    if (!this.file.detail) return true;
    const isDetailKey = this.headerKeyLength(key) < key.length;
    const isDetailKind = this.header !== undefined;
    return isDetailKey === isDetailKind;
  }

  /** How much of a key from this file's range is its header's key. */
  headerKeyLength(key: Bytes): number {
    const reader = new PartReader(key, spaceBytes);
    for (const { type } of (this.header ?? this).keys) {
      if (type.kind === 'text') reader.skip();
      reader.skip();
    }
    return reader.at;
  }

  /** The Row must have passed `rowFault`. */
  pack(row: Row): Bytes {
    let record = this.fixed.write(row);
    for (const { field, part } of this.variable) {
      const value = row[field.slot];
      if (field.type.repeated) record += numberPart(valuesOf(value).length) + valuesOf(value).map(part).join('');
      else if (value !== undefined) record += part(value as Scalar);
    }
    return record;
  }

  /** A Row with only its keys. */
  keysFrom(key: Bytes): Row {
    const row = this.blank();
    const reader = new PartReader(key, spaceBytes);
    for (const { slot, type } of this.keys) {
      if (type.kind === 'text') reader.skip();
      row[slot] = reader.scalar(type);
    }
    return row;
  }

  unpack(key: Bytes, record: Bytes): Row {
    const row = this.keysFrom(key);
    this.fixed.read(record, row);
    const reader = new PartReader(record, this.fixed.length);
    for (const { field } of this.variable) {
      if (field.type.repeated) {
        const values = Array.from({ length: reader.number() }, () => readVariable(record, reader, field));
        if (values.length > 0) row[field.slot] = values;
      } else if (this.fixed.has(record, field.presenceBit)) {
        row[field.slot] = readVariable(record, reader, field);
      }
    }
    return row;
  }

  /** Names a record in a message: `Items.Loan 12/3`. */
  describe(row: readonly Value[]): string {
    return `${this.name} ${this.keys.map(({ type, slot }) => plainText(type, row[slot] as Scalar)).join('/')}`;
  }
}

function countedText(text: Scalar | undefined): Bytes {
  const bytes = encodeUtf8(text as string);
  return numberPart(bytes.length) + bytes;
}

function readVariable(record: Bytes, reader: PartReader, { type }: Field): Scalar {
  if (type.kind !== 'text') return reader.scalar(type);
  const length = reader.number();
  return decodeUtf8(record.slice(reader.at, (reader.at += length)));
}
