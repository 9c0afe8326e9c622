/** Tagged items as records. */
import { Misfit } from '../../values/value.js';
import {
  BrokenCell,
  inputError,
  isRequired,
  NumberCell,
  type InputCell,
  type RawRecord,
  type FormatReader,
} from '../format.js';
import type { ReadOptions } from '../options.js';
import { TextInput } from '../text/decode.js';
import { Elements, plainValues } from './elements.js';
import { itemsIn } from './items.js';
import type { WrittenItem } from './syntax.js';

function recordOf(item: WrittenItem, elements: Elements, options: ReadOptions): RawRecord {
  const faulty = (reason: string, card = item.card): RawRecord => ({
    place: item.card,
    cells: [],
    fault: card === item.card ? reason : `on card ${card}, ${reason}`,
  });
  if (item.fault) return faulty(item.fault.reason, item.fault.card);
  if (item.deletion || item.batch) {
    return faulty(`${item.batch ? 'BATCH' : 'DELETE'} has no meaning in an import. It is for \`carrel deck\``);
  }
  const cells: InputCell[][] = [];
  for (const { tag, text, card } of item.elements.toSorted((a, b) => a.tag - b.tag)) {
    const element = elements.at(tag);
    if (!element) return faulty(`no field of ${elements.kind.name} has tag ${tag}`, card);
    if (text === '') continue;
    const values = plainValues(element, text, options);
    const own = (cells[element.field.slot] ??= []);
    if (own.length < tag - element.first) options.note?.(`in ${element.field.name}, blank places are closed up`);
    if (values instanceof Misfit) own.push(new BrokenCell(values.reason));
    for (const [{ slot, type }, plain] of values instanceof Misfit ? [] : values) {
      // The format's decimal mark is the point, so 1.000 is in no doubt.
      (cells[slot] ??= []).push(type.places && /^-?\d+\.\d+$/.test(plain) ? new NumberCell(plain) : plain);
    }
  }
  return { place: item.card, cells };
}

export const taggedReader: FormatReader = {
  async open(kind, input, options) {
    const elements = new Elements(kind);
    const missing = kind.columns.find((field) => isRequired(field) && !field.descriptor.tag);
    if (missing) {
      const cause = `${kind.name} needs ${missing.name}, which has no tag. Give it one, or a default`;
      throw inputError(input, undefined, cause);
    }
    const text = new TextInput(input, options);
    return {
      unit: 'card',
      async *records() {
        for await (const items of itemsIn(text, elements.tagDigits)) {
          yield items.map((item) => recordOf(item, elements, options));
        }
      },
      supplies: ({ descriptor }) => descriptor.tag !== undefined,
      rejectsExtension: 'tagged',
      async *rejects(places) {
        for await (const items of itemsIn(text, elements.tagDigits)) {
          yield items.flatMap((item) => (places.has(item.card) ? [`${item.text}*\n`] : [])).join('');
        }
      },
    };
  },
};
