/** What each tag of a definition means, and the way between an element's text and its fields. */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { tagClash, tagRanges, type TagRange } from '../../tables/tags.js';
import { dateInPicture } from '../../values/pictures.js';
import { Misfit, quoted, valuesOf, type Row } from '../../values/value.js';
import { plainText } from '../../values/write.js';
import { plainDate, readPrice, type DateOptions } from './spellings.js';

export type Element = TagRange<Field>;

export class Elements {
  /** In the order of their tags. */
  readonly all: readonly Element[];
  /** How many digits every tag has, if they agree. */
  readonly tagDigits?: number;

  constructor(readonly kind: RecordKind) {
    this.all = tagRanges(kind.columns);
    if (this.all.length === 0) {
      throw new CarrelError('input', `${kind.name} has no tags. Give its fields some, as in \`title : text tag 701\``);
    }
    const clash = tagClash(this.all);
    if (clash) {
      const names = clash.map(({ field }) => field.name).join(' and ');
      throw new CarrelError('definition', `In ${kind.name}, ${names} share tag ${clash[1].first}`);
    }
    const [fewest, most] = [this.all[0].first, this.all[this.all.length - 1].last].map((tag) => String(tag).length);
    this.tagDigits = fewest === most ? most : undefined;
  }

  at(tag: number): Element | undefined {
    return this.all.find(({ first, last }) => tag >= first && tag <= last);
  }
}

type PlainValues = readonly (readonly [field: Field, text: string])[];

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
