import type { TextInput } from '../text/decode.js';
import { cardColumns, ItemReader, numberedColumns, stripOf, type WrittenItem } from './syntax.js';

/** Whether columns 73 to 80 hold a card's number, such as 00000010 or PGC00350. */
export function isNumbered(line: string): boolean {
  const columns = [...line.trimEnd()];
  return columns.length === cardColumns && /^[A-Z]{0,5}\d+$/.test(columns.slice(numberedColumns).join(''));
}

/** The items of a file. Its first card shows whether its cards are numbered. */
export async function* itemsIn(text: TextInput, tagDigits?: number): AsyncIterable<WrittenItem[]> {
  const reader = new ItemReader(tagDigits);
  let card = 0;
  let numbered: boolean | undefined;
  for await (const lines of text.lines()) {
    yield lines.flatMap((written) => {
      const line = written.normalize('NFC');
      if (line.trim() !== '') numbered ??= isNumbered(line);
      // A card that was added to a numbered deck later is read whole, so that nothing on it is lost.
      return reader.add(stripOf(line, numbered && isNumbered(line) ? numberedColumns : cardColumns), ++card);
    });
  }
  yield reader.end();
}
