/** Fixed-column cards, one or several to a record. */
import { inputError, type Cell, type RawRecord, type Reader } from '../format.js';
import { isRequired } from '../grid/headings.js';
import { TextInput } from '../text/decode.js';
import { cardLayout, controlPictures, type CardLayout } from './layout.js';

/** The cards of one record, each as its characters. */
interface Hand {
  readonly place: number;
  readonly cards: string[][];
}

function numberOn(card: readonly string[], { width, numbered }: CardLayout): number | undefined {
  return numbered && card.length === width && /[1-9]/.test(card[width - 1]) ? Number(card[width - 1]) : undefined;
}

/** Where cards are numbered, a card 1 always starts a record, so that one lost card spoils only its own. */
async function* handsOf(text: TextInput, layout: CardLayout): AsyncIterable<Hand[]> {
  const firstMayBeBlank = !layout.punchings.some(({ field, card }) => card === 0 && isRequired(field));
  let place = 0;
  let hand: Hand | undefined;
  let inOrder: boolean | undefined;
  for await (const lines of text.lines()) {
    const hands: Hand[] = [];
    for (const line of lines) {
      place++;
      const card = [...line.normalize('NFC').trimEnd()];
      if (card.length > 0) inOrder ??= numberOn(card, layout) === 1;
      if (hand && (hand.cards.length === layout.cards || (inOrder && numberOn(card, layout) === 1))) {
        hands.push(hand);
        hand = undefined;
      }
      if (card.length === 0 && (inOrder || (!hand && !firstMayBeBlank))) continue;
      (hand ??= { place, cards: [] }).cards.push(card);
    }
    yield hands;
  }
  if (hand) yield [hand];
}

function faultOf({ place, cards }: Hand, layout: CardLayout): string | undefined {
  if (cards.length < layout.cards) return `a record has ${layout.cards} cards, and this one has only ${cards.length}`;
  for (const [at, card] of cards.entries()) {
    const number = numberOn(cards[0], layout) === 1 ? numberOn(card, layout) : undefined;
    if (number && number !== at + 1) return `card ${place + at} is numbered ${number}, where ${at + 1} should come`;
    if (card.includes('\t')) return `card ${place + at} has a tab, which leaves its columns in doubt. Use spaces`;
    if (card.length > layout.width)
      return `card ${place + at} has ${card.length} columns, and a card has ${layout.width}`;
  }
  return undefined;
}

function recordOf(hand: Hand, layout: CardLayout): RawRecord {
  const fault = faultOf(hand, layout);
  const cells: Cell[] = [];
  for (const { field, card, start, width } of fault ? [] : layout.punchings) {
    let text = hand.cards[card].slice(start, start + width).join('');
    for (const [control, picture] of controlPictures) text = text.replaceAll(picture, control);
    cells[field.slot] = text;
  }
  return { place: hand.place, cells, fault };
}

export const cardReader: Reader = {
  async open(kind, input, options) {
    const layout = cardLayout(kind);
    const missing = kind.columns.find(
      (field) => isRequired(field) && !layout.punchings.some((one) => one.field === field),
    );
    if (missing) {
      const advice = 'Give it a place, as in `card 1 columns 1..20`, or a default';
      throw inputError(input, undefined, `${kind.name} needs ${missing.name}, which is on no card. ${advice}`);
    }
    const text = new TextInput(input, options);
    return {
      unit: 'card',
      async *records() {
        for await (const hands of handsOf(text, layout)) {
          const punched = hands.filter(({ cards }) => cards.some((card) => card.length > 0));
          yield punched.map((hand) => recordOf(hand, layout));
        }
      },
      rejectsExtension: 'cards',
      async *rejects(places) {
        for await (const hands of handsOf(text, layout)) {
          const cards = hands.flatMap((hand) => (places.has(hand.place) ? hand.cards : []));
          yield cards.map((card) => `${card.join('')}\n`).join('');
        }
      },
    };
  },
};
