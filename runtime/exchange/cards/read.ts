/** Fixed-column cards, one or several to a record. */
import { quoted } from '../../values/value.js';
import { inputError, isRequired, type InputCell, type RawRecord, type FormatReader } from '../format.js';
import { TextInput } from '../text/decode.js';
import { cardLayout, controlPictures, type CardLayout, type Punching } from './layout.js';

/** The cards of one record, each as its characters. */
interface Hand {
  readonly place: number;
  readonly cards: string[][];
}

function numberOn(card: readonly string[], { width, numbered }: CardLayout): number | undefined {
  return numbered && card.length === width && /[1-9]/.test(card[width - 1]) ? Number(card[width - 1]) : undefined;
}

/** A record that has not ended by now is given up, so that a deck with no terminators is not held in memory. */
const mostCards = 10_000;

function textOn(card: readonly string[], { start, width }: Punching): string {
  return card.slice(start, start + width).join('');
}

function isComplete({ cards }: Hand, { cards: least, runsOn }: CardLayout): boolean {
  if (!runsOn || cards.length < least) return cards.length === least;
  const { terminator = '' } = runsOn.field.descriptor;
  return (
    cards.length === mostCards ||
    textOn(cards[cards.length - 1], runsOn)
      .trimEnd()
      .endsWith(terminator)
  );
}

/** Where cards are numbered, a card 1 always starts a record, so that one lost card spoils only its own. */
async function* handsOf(text: TextInput, layout: CardLayout): AsyncIterable<Hand[]> {
  const firstMayBeBlank =
    layout.runsOn?.card !== 0 && !layout.punchings.some(({ field, card }) => card === 0 && isRequired(field));
  let place = 0;
  let hand: Hand | undefined;
  let inOrder: boolean | undefined;
  for await (const lines of text.lines()) {
    const hands: Hand[] = [];
    for (const line of lines) {
      place++;
      const card = [...line.normalize('NFC').trimEnd()];
      if (card.length > 0) inOrder ??= numberOn(card, layout) === 1;
      if (hand && (isComplete(hand, layout) || (inOrder && numberOn(card, layout) === 1))) {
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
  return layout.runsOn && runOnFault({ place, cards }, layout.runsOn);
}

function runOnFault({ place, cards }: Hand, punching: Punching): string | undefined {
  const { name, descriptor } = punching.field;
  const separator = descriptor.separator?.trim() ?? '';
  const terminator = descriptor.terminator ?? '';
  const texts = cards.map((card) => textOn(card, punching).trimEnd());
  const unmarked = texts.findIndex(
    (text, at) => at >= punching.card && text !== '' && !text.endsWith(separator) && !text.endsWith(terminator),
  );
  if (unmarked >= 0) {
    const columns = `columns ${punching.start + 1} to ${punching.start + punching.width}`;
    return `card ${place + unmarked} needs ${quoted(separator)} or ${quoted(terminator)} after its text, within ${columns}`;
  }
  return texts[texts.length - 1].endsWith(terminator) ? undefined : `no card ends ${name} with ${quoted(terminator)}`;
}

function recordOf(hand: Hand, layout: CardLayout): RawRecord {
  const fault = faultOf(hand, layout);
  const cells: InputCell[] = [];
  for (const punching of fault ? [] : layout.punchings) {
    const { field, card } = punching;
    const cards = hand.cards.slice(card, punching === layout.runsOn ? undefined : card + 1);
    let text = cards.map((one) => textOn(one, punching)).join('');
    for (const [control, picture] of controlPictures) text = text.replaceAll(picture, control);
    cells[field.slot] = text;
  }
  return { place: hand.place, cells, fault };
}

export const cardReader: FormatReader = {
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
      supplies: (field) => layout.punchings.some((punching) => punching.field === field),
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
