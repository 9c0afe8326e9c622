/** Lines of CSV and TSV that a spreadsheet can open safely. */
import { valueText } from '../cells/text.js';
import type { LineFormat } from '../format.js';

/** Full-width signs count too: East Asian spreadsheets start formulas with them. */
const formulaStart = /^'*[=+\-@\t\r＝＋－＠]/;

/**
 * Puts an apostrophe before text that a spreadsheet would run as a formula. Text that looks guarded already gets one
 * more, so that `unguarded` gives back exactly what was written. It is for text only: a negative number needs no guard.
 */
export function spreadsheetSafe(text: string): string {
  // Most text starts with a letter, which is told more quickly without the pattern.
  if (text.charCodeAt(0) > 0x40 && text.charCodeAt(0) < 0x100) return text;
  return formulaStart.test(text) ? `'${text}` : text;
}

/** Undoes `spreadsheetSafe`. */
export function unguarded(cell: string): string {
  return cell.charCodeAt(0) === 0x27 && formulaStart.test(cell) ? cell.slice(1) : cell;
}

/** Every usual separator is quoted, since a spreadsheet splits on whichever its locale prefers. */
const needsQuotes = /[",;\t\r\n]/;
/** Programs that read TSV seldom know quotes, so there a comma or semicolon is quoted only where a formula follows it. */
const needsQuotesAmongTabs = /["\t\r\n]|[,;]\s*[=+\-@＝＋－＠]/;

function csvCell(cell: string, separator: string): string {
  const isQuoted =
    separator === '\t' ? needsQuotesAmongTabs.test(cell) : needsQuotes.test(cell) || cell.includes(separator);
  return isQuoted ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** One line, ending in a line feed, with its cells quoted as RFC 4180 says. */
export function csvLine(cells: readonly string[], separator = ','): string {
  return `${cells.map((cell) => csvCell(cell, separator)).join(separator)}\n`;
}

export function delimitedLines(separator: string): LineFormat {
  return ({ columns }) => ({
    heading: csvLine(
      columns.map(({ name }) => spreadsheetSafe(name)),
      separator,
    ),
    line(row): string {
      let line = '';
      for (let at = 0; at < columns.length; at++) {
        const value = row[columns[at].slot];
        if (at > 0) line += separator;
        if (value === undefined) continue;
        const text = valueText(columns[at], value);
        line += typeof value === 'number' ? text : csvCell(spreadsheetSafe(text), separator);
      }
      return `${line}\n`;
    },
  });
}
