import type { RecordKind } from '../../records/record-kind.js';
import { joinList } from '../../values/lists.js';
import { dateInPicture } from '../../values/pictures.js';
import { readValue } from '../../values/read.js';
import { quoted, valuesOf, type Row } from '../../values/value.js';
import { inPicture, plainText } from '../../values/write.js';
import { valueText } from '../cells/text.js';
import { outputError, type FormatWriter } from '../format.js';
import { cardLayout, controlPictures, type CardLayout, type Punching } from './layout.js';

/** The plain spelling if it fits, and otherwise a shorter one that means the same. */
function punchedText({ field, width }: Punching, row: Row): string {
  const value = row[field.slot];
  const text = valueText(field, value);
  if (typeof value === 'boolean') return value ? 'Y' : 'N';
  if (typeof value !== 'number' || text.length <= width) return text;
  const { type, descriptor } = field;
  const { picture } = descriptor.onInput;
  if (type.kind === 'time' || type.kind === 'datetime') {
    // A picture may leave out the year or the minutes, and then it will not do.
    const short =
      picture && (type.kind === 'time' || picture.includes('YYYY')) ? inPicture(type, value, picture) : text;
    return readValue(field, short, 0) === value ? short : text;
  }
  if (type.kind !== 'date') return type.places ? text.replace(/\.?0*$/, '') : text;
  return dateInPicture(value, picture?.includes('Y') ? picture : 'YYYYMMDD');
}

/** A card for each value, which ends in the separator or, on the last, the terminator. */
function runOnTexts({ field: { slot, type, descriptor } }: Punching, row: Row): string[] {
  const { separator = '', terminator = '' } = descriptor;
  const texts = valuesOf(row[slot]).map((value) => joinList([plainText(type, value)], { separator }));
  return [...texts.slice(0, -1).map((text) => text + separator.trim()), (texts.at(-1) ?? '') + terminator];
}

function cardsOf(kind: RecordKind, layout: CardLayout, row: Row): string {
  const pieces = layout.punchings.flatMap((punching) => {
    const texts = punching === layout.runsOn ? runOnTexts(punching, row) : [punchedText(punching, row)];
    return texts.map((text, at) => ({ ...punching, card: punching.card + at, text }));
  });
  const length = pieces.reduce((most, { card }) => Math.max(most, card + 1), 0);
  const cards = Array.from({ length }, () => new Array<string>(layout.width).fill(' '));
  for (const piece of pieces) {
    const { field, card, start, width } = piece;
    let { text } = piece;
    for (const [control, picture] of controlPictures) {
      if (text.includes(picture)) throw outputError(kind, row, field.name, `a card cannot hold the sign ${picture}`);
      text = text.replaceAll(control, picture);
    }
    const characters = [...text];
    if (characters.length > width) {
      throw outputError(kind, row, field.name, `${quoted(text)} needs ${characters.length} columns, and has ${width}`);
    }
    const from = typeof row[field.slot] === 'number' ? start + width - characters.length : start;
    characters.forEach((character, at) => (cards[card][from + at] = character));
  }
  if (layout.numbered) cards.forEach((card, at) => (card[layout.width - 1] = String(at + 1)));
  return cards.map((card) => `${card.join('').trimEnd()}\n`).join('');
}

export const writeCards: FormatWriter = async function* (kind, batches) {
  const layout = cardLayout(kind);
  for await (const rows of batches) yield rows.map((row) => cardsOf(kind, layout, row)).join('');
};
