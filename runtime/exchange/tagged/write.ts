import type { Row } from '../../values/value.js';
import { outputError, type FormatWriter } from '../format.js';
import { Elements, elementTexts } from './elements.js';
import { writtenParts } from './syntax.js';

function lineOf({ kind, all }: Elements, row: Row): string {
  const elements = all.flatMap((element) => {
    const { field, first, last, oldMoney } = element;
    const texts = elementTexts(element, row);
    if (texts.length <= last - first + 1) return texts.map((text, at) => [first + at, text] as const);
    const cause = oldMoney
      ? `there is a price in both currencies, and tag ${first} holds one`
      : `there are ${texts.length} values, and tags for ${last - first + 1}`;
    throw outputError(kind, row, field.name, cause);
  });
  return `${writtenParts(elements).join(' ')}\n`;
}

/** An item to a line, with its elements in the order of their tags. */
export const writeTagged: FormatWriter = async function* (kind, batches) {
  const elements = new Elements(kind);
  for await (const rows of batches) yield rows.map((row) => lineOf(elements, row)).join('');
};
