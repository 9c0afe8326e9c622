/** Items as a deck holds them, and the checks that they pass. */
import { CarrelError } from '../../errors.js';
import { Elements, elementTexts, plainValues, type Element } from '../../exchange/tagged/elements.js';
import { usualYearsFrom } from '../../exchange/tagged/spellings.js';
import type { ItemFault, WrittenItem } from '../../exchange/tagged/syntax.js';
import type { RecordKind } from '../../records/record-kind.js';
import type { Schema } from '../../records/schema.js';
import { readValue } from '../../values/read.js';
import { Misfit, quoted, type Row } from '../../values/value.js';
import { columnsIn } from './cards.js';
import { DeckError } from './completion.js';

/** Unlike a record, an item tells a null element, whose text is empty, from one that is absent. */
export interface Item {
  /** By tag, each in its standard spelling. */
  readonly elements: ReadonlyMap<number, string>;
  readonly deletion: boolean;
}

export const numberTag = 100;
/** In an updating file, the number that an item is to have. */
export const newNumberTag = 101;

/** The elements from this tag on share the room of an item, and each heading in a range takes four more. */
const firstVariableTag = 401;
const itemRoom = 2417;
const headingOverhead = 4;

export function itemNumber(item: Item): string {
  return item.elements.get(numberTag) ?? '';
}

/** The texts of an element's tags, as far as the last that is not blank. */
export function textsOf({ elements }: Item, { first, last }: Element): string[] {
  const texts: (string | undefined)[] = [];
  for (const [tag, text] of elements) if (tag >= first && tag <= last && text !== '') texts[tag - first] = text;
  return Array.from(texts, (text) => text ?? '');
}

/** A date as it is punched and printed: without its century, where that will be read back. */
export function shortDate(standard: string): string {
  const year = Number(standard.slice(-4));
  return year >= usualYearsFrom && year < usualYearsFrom + 100 ? standard.slice(0, -4) + standard.slice(-2) : standard;
}

/** The file of a definition that decks work on, and what its tags allow. */
export class ItemRules {
  readonly kind: RecordKind;
  readonly elements: Elements;

  constructor(schema: Schema) {
    const kind = schema.kinds.find(({ keys }) => keys.length === 1 && keys[0].descriptor.tag?.first === numberTag);
    if (!kind) {
      const cause = `${schema.tables.system} has no file for a deck to work on. That needs one key, with \`tag ${numberTag}\``;
      throw new CarrelError('definition', cause);
    }
    this.kind = kind;
    this.elements = new Elements(kind);
    const taken = this.elements.at(newNumberTag);
    if (taken) {
      const cause = `In a deck, tag ${newNumberTag} is an item's new number. Give ${taken.field.name} another`;
      throw new CarrelError('definition', cause);
    }
  }

  at(tag: number): Element | undefined {
    return this.elements.at(tag === newNumberTag ? numberTag : tag);
  }

  /** The range that a tag such as #400 stands for. */
  rangeAfter(tag: number): Element | undefined {
    return this.at(tag)
      ? undefined
      : this.elements.all.find(({ first, field }) => first === tag + 1 && field.type.repeated);
  }

  /** A deletion needs only its number, so its other elements are dropped unread. */
  check(written: WrittenItem): Item | ItemFault {
    const { card, deletion } = written;
    if (written.fault) return written.fault;
    if (written.batch) return { card, reason: 'a BATCH item must be expanded by the BATCH command first' };
    const elements = new Map<number, string>();
    for (const { tag, text, card } of written.elements) {
      if (deletion && tag !== numberTag) continue;
      const element = this.at(tag);
      if (!element) return { card, reason: `there is no element #${tag}` };
      const standard = text === '' ? text : this.standard(element, text);
      if (standard instanceof Misfit) return { card, reason: `#${tag} ${standard.reason}` };
      elements.set(tag, standard);
    }
    return elements.get(numberTag)
      ? { elements, deletion }
      : { card, reason: `the item has no number (#${numberTag})` };
  }

  /** An item that is nothing but its number. */
  numbered(number: string, place: string): Item {
    const misfit = fill([], this.at(numberTag) as Element, number);
    if (misfit) throw new DeckError(`the item number ${misfit.reason}`, place);
    return { elements: new Map([[numberTag, number]]), deletion: false };
  }

  /** Why an item is too large, if it is. */
  excess(item: Item): string | undefined {
    let size = 0;
    for (const element of this.elements.all.filter(({ first }) => first >= firstVariableTag)) {
      const { kind, repeated } = element.field.type;
      const overhead = repeated && kind === 'text' ? headingOverhead : 0;
      for (const text of textsOf(item, element)) size += columnsIn(text) + overhead;
    }
    return size > itemRoom ? `its elements take ${size} characters, and there is room for ${itemRoom}` : undefined;
  }

  /** Normal format: a null for each single element that is missing, and nothing after the last value of a range. */
  normal(item: Item): Item {
    const elements = new Map<number, string>();
    for (const element of this.elements.all) {
      const texts = textsOf(item, element);
      if (texts.length === 0 && !element.field.type.repeated) elements.set(element.first, '');
      texts.forEach((text, at) => elements.set(element.first + at, text));
    }
    return { elements, deletion: false };
  }

  /** A Row that holds the first value of each of these elements. */
  rowOf(item: Item, elements: readonly Element[]): Row {
    const row = this.kind.blank();
    for (const element of elements) {
      const text = item.elements.get(element.first);
      if (text) fill(row, element, text);
    }
    return row;
  }

  /** A date as its day number, or a price in hundredths of a pound, whichever money it is in. */
  magnitude(element: Element, text: string): number | Misfit {
    const row: Row = [];
    const misfit = fill(row, element, text);
    if (misfit) return misfit;
    const [pounds = 0, shillings = 0, pence = 0] = element.oldMoney?.map(({ slot }) => Number(row[slot] ?? 0)) ?? [];
    return Number(row[element.field.slot] ?? ((pounds * 240 + shillings * 12 + pence) * 100) / 240);
  }

  private standard(element: Element, text: string): string | Misfit {
    const row: Row = [];
    const misfit = fill(row, element, text);
    if (misfit) return misfit;
    const [standard] = elementTexts(element, row);
    const { isKey, codes, descriptor } = element.field;
    const length = columnsIn(standard);
    // A deck keeps its own lists of codes, so a code that the definition lacks need only be as long as one of them.
    if (codes && !codes.has(standard) && ![...codes.keys()].some((code) => columnsIn(code) === length)) {
      return new Misfit(`${quoted(text)} is not the length of a code, such as ${codes.keys().next().value}`);
    }
    const isShort = isKey && descriptor.packing?.kind === 'characters' && length < descriptor.length;
    return isShort && typeof row[element.field.slot] === 'string'
      ? new Misfit(`${quoted(text)} is not ${descriptor.length} characters long`)
      : standard;
  }
}

function fill(row: Row, element: Element, text: string): Misfit | undefined {
  const values = plainValues(element, text, {});
  if (values instanceof Misfit) return values;
  for (const [{ slot, type, descriptor }, plain] of values) {
    const value = readValue({ type: type.repeated ? { ...type, repeated: false } : type, descriptor }, plain);
    if (value instanceof Misfit) return value;
    row[slot] = value;
  }
  return undefined;
}
