/** Splits text into rows with Papa Parse, and keeps count of the lines. */
import Papa from 'papaparse';
import type { RawRecord } from '../format.js';
import { countLineEnds } from '../text/decode.js';

interface Parsed {
  readonly data: string[][];
  readonly errors: readonly Papa.ParseError[];
  readonly meta: { readonly cursor: number };
}

/** A quote that opens a cell and is not closed at the end of one. */
export interface OpenQuote {
  readonly line: number;
  readonly cell: number;
  readonly text: string;
}

export class RowSplitter {
  /** The start of a row that is not yet whole. */
  unfinished = '';
  /** Once this is set, nothing more can be trusted. */
  openQuote?: OpenQuote;
  private line = 1;
  private readonly parser: Papa.Parser;
  private readonly untidy: RegExp;
  private readonly quotedCell: RegExp;

  constructor(
    private readonly separator: string,
    private readonly quotes: boolean,
  ) {
    this.parser = new Papa.Parser({ delimiter: separator, newline: '\n', fastMode: quotes ? undefined : true });
    const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const spaces = separator === ' ' ? '' : ' *';
    this.untidy = new RegExp(`\\r(?!\\n)|[${mark}\\n] +"|^ +"`);
    this.quotedCell = new RegExp(
      `(?<=^|[${mark}\\r\\n])${spaces}("[^"]*(?:""[^"]*)*(?:"|$))([^${mark}\\r\\n]*)|\\r(?!\\n)`,
      'g',
    );
  }

  /** Takes whole lines, and gives the rows that they finish. */
  push(lines: string): RawRecord[] {
    let text = this.unfinished + lines;
    // Looking for plain strings first is many times quicker.
    const isUntidy = (text.includes('\r') || text.includes(' "')) && this.untidy.test(text);
    let parsed = isUntidy ? undefined : this.parse(text);
    if (!parsed || parsed.errors.length > 0) parsed = this.parse((text = this.tidied(text)));

    const [error] = parsed.errors;
    const rows = error ? parsed.data.slice(0, error.row) : parsed.data;
    const mayHoldLines = this.quotes && text.includes('"');
    const firstLine = this.line;
    const records = rows.map((cells) => {
      const place = this.line++;
      if (mayHoldLines) {
        // The CR of a CRLF stays on an unquoted last cell, and is no line of its own.
        for (const cell of cells) if (cell.includes('\n')) this.line += countLineEnds(cell.replace(/\r(?!\n)/g, ''));
      }
      return { place, cells };
    });
    this.unfinished = text.slice(parsed.meta.cursor);
    if (error) this.openQuote = this.quoteAt(text, error.index as number, firstLine);
    return records;
  }

  /** Call it when no more of the unfinished row is to come. */
  end(): void {
    if (this.unfinished === '' || this.openQuote) return;
    const { errors } = this.parser.parse(this.unfinished, 0, false) as Parsed;
    this.openQuote = this.quoteAt(this.unfinished, errors[0]?.index ?? 1, this.line);
  }

  private parse(text: string): Parsed {
    return this.parser.parse(text, 0, true) as Parsed;
  }

  /** `index` is just after the quote. */
  private quoteAt(text: string, index: number, firstLine: number): OpenQuote {
    const before = text.slice(0, index - 1);
    const rows = (this.parser.parse(`${before}\n`, 0, true) as Parsed).data;
    const line = firstLine + before.split('\n').length - 1;
    return { line, cell: rows[rows.length - 1].length, text: text.slice(index - 1, index + 60).split(/[\r\n]/)[0] };
  }

  /**
   * Rewrites what people write and RFC 4180 does not allow: a lone CR as a line end, spaces before an opening quote, and
   * a cell that only starts with a quotation, such as `"Jaws" revisited`.
   */
  private tidied(text: string): string {
    if (!this.quotes) return text.replace(/\r(?!\n)/g, '\n');
    return text.replace(this.quotedCell, (_, quoted: string | undefined, after: string) => {
      if (quoted === undefined) return '\n';
      const isQuotation =
        after.trim() !== '' &&
        !/[\r\n]/.test(quoted) &&
        !quoted.includes(this.separator) &&
        (this.separator === '\t' || !after.includes('"'));
      return isQuotation ? `"${(quoted + after).replaceAll('"', '""')}"` : quoted + after;
    });
  }
}
