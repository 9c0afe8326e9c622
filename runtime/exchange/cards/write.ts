import type { RecordKind } from '../../records/record-kind.js';
import { dateInPicture } from '../../values/pictures.js';
import { quoted, type Row } from '../../values/value.js';
import { valueText } from '../cells/text.js';
import { outputError, type Writer } from '../format.js';
import { cardLayout, controlPictures, type CardLayout, type Punching } from './layout.js';

/** The plain spelling if it fits, and otherwise a shorter one that means the same. */
function punchedText({ field, width }: Punching, row: Row): string {
  const value = row[field.slot];
  const text = valueText(field, value);
  if (typeof value === 'boolean') return value ? 'Y' : 'N';
  if (typeof value !== 'number' || text.length <= width) return text;
  if (field.type.kind !== 'date') return field.type.places ? text.replace(/\.?0*$/, '') : text;
  const { picture } = field.descriptor.EINPSPL;
  return dateInPicture(value, picture?.includes('Y') ? picture : 'YYYYMMDD');
}

function cardsOf(kind: RecordKind, layout: CardLayout, row: Row): string {
  const cards = Array.from({ length: layout.cards }, () => new Array<string>(layout.width).fill(' '));
  for (const punching of layout.punchings) {
    const { field, card, start, width } = punching;
    let text = punchedText(punching, row);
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

export const writeCards: Writer = async function* (kind, batches) {
  const layout = cardLayout(kind);
  for await (const rows of batches) yield rows.map((row) => cardsOf(kind, layout, row)).join('');
};
