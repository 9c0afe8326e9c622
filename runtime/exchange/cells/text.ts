import type { Field } from '../../records/field.js';
import { joinList } from '../../values/lists.js';
import { isList, type Value } from '../../values/value.js';
import { plainText } from '../../values/write.js';
import { BrokenCell, NumberCell, type InputCell } from '../format.js';

/** A value as one cell of a table. */
export function valueText({ type, descriptor }: Field, value: Value): string {
  if (value === undefined) return '';
  if (!isList(value)) return plainText(type, value);
  const texts = value.map((one) => plainText(type, one));
  return joinList(texts, descriptor);
}

/** A cell as its reader would see it, trimmed. */
export function cellText(cell: InputCell): string {
  if (typeof cell === 'string') return cell.trim();
  if (cell instanceof NumberCell) return cell.shown;
  return cell instanceof BrokenCell ? cell.reason : (cell?.map(cellText).join(' ') ?? '');
}

/** LibraryThing puts dates and ISBNs in square brackets, so that a spreadsheet leaves them alone. */
export function unbracketed(text: string): string {
  return text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text;
}

export function isBlank(cell: InputCell): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}
