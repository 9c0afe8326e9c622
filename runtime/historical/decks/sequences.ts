/** A sequencing routine is one of the definition's orders, applied to items. */
import type { Element } from '../../exchange/tagged/elements.js';
import { Order } from '../../records/indexes.js';
import type { Bytes } from '../../values/bytes.js';
import { numberTag, textsOf, type Item, type ItemRules } from './items.js';

export interface DeckSequence {
  readonly name: string;
  /** An item files by the first element of each range. */
  keyOf(item: Item): Bytes;
  /** The item, and an added entry for each further element of the range that it files by first. */
  entriesOf(item: Item): Item[];
}

export function numberSequence(rules: ItemRules): DeckSequence {
  const elements = rules.elements.all.filter(({ first }) => first === numberTag);
  return {
    name: `SEQ${numberTag}`,
    keyOf: (item) => rules.kind.keyOf(rules.rowOf(item, elements)),
    entriesOf: (item) => [item],
  };
}

/** By name, in capitals. */
export function sequencesOf(rules: ItemRules): ReadonlyMap<string, DeckSequence> {
  const declared = rules.kind.file.orders
    .filter(({ detail }) => !detail)
    .map((table): DeckSequence => {
      const order = new Order(rules.kind, table);
      const fields = order.fields.flatMap(({ field, otherwise }) => [field, otherwise]);
      const elements = rules.elements.all.filter(({ field }) => fields.includes(field));
      const range = elements.find(({ field }) => field === fields[0] && field.type.repeated);
      return {
        name: table.name.toUpperCase(),
        keyOf: (item) => order.sortKeys(rules.rowOf(item, elements))[0],
        entriesOf: (item) => (range ? [item, ...addedEntries(item, range)] : [item]),
      };
    });
  return new Map([numberSequence(rules), ...declared].map((sequence) => [sequence.name, sequence]));
}

/** Each brings one element to the front of the range, and leaves the others in their order. */
function addedEntries(item: Item, range: Element): Item[] {
  const texts = textsOf(item, range);
  return texts.slice(1).map((text, at) => {
    const elements = new Map(item.elements);
    [text, ...texts.toSpliced(at + 1, 1)].forEach((each, place) => elements.set(range.first + place, each));
    return { ...item, elements };
  });
}
