/** What each tag of a definition means, and the way between an element's text and its fields. */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { dateInPicture } from '../../values/pictures.js';
import { Misfit, quoted, valuesOf, type Row } from '../../values/value.js';
import { plainText } from '../../values/write.js';
import { plainDate, readPrice, type DateOptions } from './spellings.js';

export interface Element {
  readonly field: Field;
  /** A repeated field's values take the tags from `first` to `last`. Any other has one tag. */
  readonly first: number;
  readonly last: number;
  /** Three whole numbers that share a money field's tag, and hold a price in pounds, shillings and pence. */
  readonly oldMoney?: readonly Field[];
}

export class Elements {
  /** In the order of their tags. */
  readonly all: readonly Element[];
  /** How many digits every tag has, if they agree. */
  readonly tagDigits?: number;

  constructor(readonly kind: RecordKind) {
    const tagged = kind.columns.flatMap((field): Element[] => {
      const { tag } = field.descriptor;
      return tag ? [{ field, first: tag.first, last: field.type.repeated ? tag.last : tag.first }] : [];
    });
    if (tagged.length === 0) {
      throw new CarrelError('input', `${kind.name} has no tags. Give its fields some, as in \`title : text tag 701\``);
    }
    this.all = withOldMoney(tagged).sort((a, b) => a.first - b.first);
    this.all.slice(1).forEach(({ field, first }, at) => {
      const before = this.all[at];
      if (first > before.last) return;
      throw new CarrelError('definition', `In ${kind.name}, ${before.field.name} and ${field.name} share tag ${first}`);
    });
    const [fewest, most] = [this.all[0].first, this.all[this.all.length - 1].last].map((tag) => String(tag).length);
    this.tagDigits = fewest === most ? most : undefined;
  }

  at(tag: number): Element | undefined {
    return this.all.find(({ first, last }) => tag >= first && tag <= last);
  }
}

function withOldMoney(tagged: readonly Element[]): Element[] {
  const taken = new Set<Field>();
  const joined = tagged.map((element) => {
    if (element.field.type.kind !== 'money' || element.field.type.repeated) return element;
    const oldMoney = tagged
      .filter(({ field: { type }, first }) => first === element.first && type.kind === 'number' && !type.repeated)
      .map(({ field }) => field);
    if (oldMoney.length !== 3) return element;
    for (const field of oldMoney) taken.add(field);
    return { ...element, oldMoney };
  });
  return joined.filter(({ field }) => !taken.has(field));
}

export type PlainValues = readonly (readonly [field: Field, text: string])[];

/** The fields that an element fills, each with its value in plain spelling. */
export function plainValues({ field, oldMoney }: Element, text: string, options: DateOptions): PlainValues | Misfit {
  const { kind } = field.type;
  const value = kind === 'date' ? plainDate(text, options) : kind === 'money' ? readPrice(text) : text;
  if (value instanceof Misfit) return value;
  if (typeof value === 'string') return [[field, value]];
  if (oldMoney) return oldMoney.map((part, at) => [part, String(value[at])]);
  const [pounds, shillings, pence] = value;
  if (pence > 0) return new Misfit(`${quoted(text)} has no exact decimal value, and only a decimal price is kept`);
  return [[field, `${pounds}.${String(shillings * 5).padStart(2, '0')}`]];
}

/** The text for each of an element's tags that has a value in the row. */
export function elementTexts({ field, oldMoney }: Element, row: Row): string[] {
  const texts = valuesOf(row[field.slot]).map((value) =>
    field.type.kind === 'date' ? dateInPicture(value as number, 'D/M/YYYY') : plainText(field.type, value),
  );
  if (!oldMoney?.some(({ slot }) => row[slot] !== undefined)) return texts;
  return [...texts, oldMoney.map(({ slot }) => row[slot] ?? 0).join('.')];
}
