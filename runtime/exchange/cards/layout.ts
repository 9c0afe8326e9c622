/** Where each field is punched. A card is a line, and a column is a character. */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { isNumeric } from '../../tables/field-kinds.js';

export interface Punching {
  readonly field: Field;
  /** From 0, like `start`. */
  readonly card: number;
  readonly start: number;
  readonly width: number;
}

export interface CardLayout {
  readonly punchings: readonly Punching[];
  /** The field on the last card that goes on, in the same columns of further cards, until its terminator. */
  readonly runsOn?: Punching;
  /** How many cards make a record, before any runs on. */
  readonly cards: number;
  /** The columns of a card: 80, unless a field lies beyond. */
  readonly width: number;
  /** The last column is free to say which card of its record this is. */
  readonly numbered: boolean;
}

const standardWidth = 80;

/** A line cannot hold a tab or a line end, so each is punched as its Unicode picture, which takes one column. */
export const controlPictures = new Map([
  ['\t', '␉'],
  ['\n', '␊'],
  ['\r', '␍'],
]);

function widestText(kind: RecordKind, { name, type, descriptor }: Field): number {
  const { length, low, maxValues, separator = '|', terminator = '' } = descriptor;
  if (length === 0 || (type.repeated && maxValues === undefined)) {
    const advice = 'Say where the fields are punched, as in `card 1 columns 1..40`';
    throw new CarrelError('input', `${kind.name}.${name} has no limit to its length, so it has no columns. ${advice}`);
  }
  const one = length + (type.places ? 2 : 0) + Number(isNumeric(type) && Number(low) < 0);
  return (one + separator.length) * (maxValues ?? 1) - separator.length + terminator.length;
}

/** As the `card` options say. With none, every field follows the last on one long card, as wide as it may need. */
export function cardLayout(kind: RecordKind): CardLayout {
  const punchings = kind.columns.flatMap((field): Punching[] => {
    const { card } = field.descriptor;
    return card ? [{ field, card: card.card - 1, start: card.first - 1, width: card.last - card.first + 1 }] : [];
  });
  if (punchings.length === 0) {
    let start = 0;
    for (const field of kind.columns) {
      const width = widestText(kind, field);
      punchings.push({ field, card: 0, start, width });
      start += width;
    }
  }
  const cards = Math.max(...punchings.map(({ card }) => card + 1));
  const used = Math.max(...punchings.map(({ start, width }) => start + width));
  const runsOn = punchings.find(({ field: { descriptor } }) => descriptor.card && descriptor.terminator);
  const numbered = !runsOn && cards > 1 && cards < 10 && used < standardWidth;
  return { punchings, runsOn, cards, width: Math.max(standardWidth, used), numbered };
}
