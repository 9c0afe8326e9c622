import { textOf } from '../layout/columns.js';
import type { Piece, PrintRow } from '../layout/lines.js';
import type { PageWriter } from './page-writer.js';

/** A row with spaces between its pieces, ending in a line feed. The place of a barcode's bars is left blank. */
export function spacedRow(row: PrintRow, write: (piece: Piece) => string): string {
  let line = '';
  let next = 1;
  for (const piece of row) {
    if (piece.bars) continue;
    line += ' '.repeat(piece.column - next) + write(piece);
    next = piece.column + piece.text.length;
  }
  return `${line}\n`;
}

/** Plain text. Each page after the first opens with a form feed. */
export function textWriter(): PageWriter<string> {
  let pages = 0;
  return {
    page: (page) => (pages++ > 0 ? '\f' : '') + page.map((row) => spacedRow(row, ({ text }) => textOf(text))).join(''),
    end: () => '',
  };
}
