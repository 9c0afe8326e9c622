/** Splits text into rows with Papa Parse, and keeps count of the lines. */
import Papa from 'papaparse';
import { limits } from '../../limits.js';
import { quoted } from '../../values/value.js';
import type { RawRecord } from '../format.js';
import { countLineEnds } from '../text/decode.js';
import { looseCell } from './quotes.js';

interface Parsed {
  readonly data: string[][];
  readonly errors: readonly Papa.ParseError[];
  readonly meta: { readonly cursor: number };
}

/** They are all held in memory at once. */
const mostRowsTakenBack = 150_000;

function inQuotes(value: string): string {
  return `"${value.replaceAll('"', '""')}"`;
}

export class RowSplitter {
  /** The start of a row that is not yet whole. */
  unfinished = '';
  /** Set where a quote has taken in too many lines to read them again as rows. Nothing more can be read. */
  runawayLine: number | undefined;
  private line = 1;
  /** By line: why a row that has yet to be given cannot be read. */
  private readonly faults = new Map<number, string>();
  private readonly parser: Papa.Parser;
  private readonly untidy: RegExp;
  private readonly quotedCell: RegExp;

  /** `note` hears of each guess at what a quote means. */
  constructor(
    private readonly separator: string,
    private readonly quotes: boolean,
    private readonly note?: (message: string) => void,
  ) {
    this.parser = new Papa.Parser({ delimiter: separator, newline: '\n', fastMode: quotes ? undefined : true });
    const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const spaces = separator === ' ' ? '' : ' *';
    this.untidy = new RegExp(`\\r(?!\\n)|[${mark}\\n] +"|^ +"`);
    this.quotedCell = new RegExp(
      `(?<=^|[${mark}\\r\\n])${spaces}("[^"]*(?:""[^"]*)*)(?:(")([^${mark}\\r\\n]*)|$)|\\r(?!\\n)`,
      'g',
    );
  }

  /** Takes whole lines, and gives the rows that they finish. */
  push(lines: string): RawRecord[] {
    const text = this.unfinished + lines;
    // Looking for plain strings first is many times quicker.
    const isUntidy = (text.includes('\r') || text.includes(' "')) && this.untidy.test(text);
    const parsed = isUntidy ? undefined : this.parse(text);
    const records = parsed?.errors.length === 0 ? this.recordsOf(text, parsed) : this.mended(text, false);
    if (this.unfinished.length <= limits.recordBytes) return records;
    if (countLineEnds(this.unfinished) <= mostRowsTakenBack) return records.concat(this.mended(this.unfinished, true));
    this.runawayLine = this.line;
    return records;
  }

  /** The rows that are left when no more text is to come. */
  end(): RawRecord[] {
    return this.unfinished === '' ? [] : this.mended(this.unfinished, true);
  }

  private parse(text: string): Parsed {
    return this.parser.parse(text, 0, true) as Parsed;
  }

  private mended(text: string, isAll: boolean): RawRecord[] {
    const tidy = this.quotes ? this.tidied(text, isAll) : text.replace(/\r(?!\n)/g, '\n');
    return this.recordsOf(tidy, this.parse(tidy));
  }

  private recordsOf(text: string, { data, meta }: Parsed): RawRecord[] {
    const mayHoldLines = this.quotes && text.includes('"');
    this.unfinished = text.slice(meta.cursor);
    return data.map((cells) => {
      const place = this.line++;
      if (!mayHoldLines) return { place, cells };
      for (const cell of cells) {
        if (!cell.includes('\n')) continue;
        // The CR of a CRLF stays on an unquoted last cell, and is no line of its own.
        this.line += countLineEnds(cell.replace(/\r(?!\n)/g, ''));
        this.checkSwallowed(cell, cells.length, place);
      }
      // A quote that is not closed ends its row, so its line is the row's last.
      const fault = this.faults.size > 0 ? this.faults.get(this.line - 1) : undefined;
      if (fault === undefined) return { place, cells };
      this.faults.delete(this.line - 1);
      return { place, cells, fault };
    });
  }

  /** A stray quote that another one closes, lines later, makes a row that is well formed. */
  private checkSwallowed(cell: string, width: number, place: number): void {
    if (!this.note || width < 2 || !cell.includes(this.separator)) return;
    const lines = cell.split('\n');
    const marks = lines.map((line) => line.split(this.separator).length - 1);
    const areRows =
      marks[0] + marks[marks.length - 1] === width - 1 && marks.slice(1, -1).every((count) => count === width - 1);
    if (!areRows || (lines.length === 2 && cell.includes(`${this.separator} `))) return;
    const what = `the quote that opens ${quoted(lines[0])} takes in ${lines.length} lines that look like rows`;
    this.note(`on line ${place}, ${what}. If they are, close the quote on its own line`);
  }

  /**
   * Rewrites what people write and RFC 4180 does not allow: a lone CR as a line end, spaces before an opening quote, and
   * quotes inside a cell that are not doubled. A quote that is not closed spoils only its own line. Unless `isAll`, one
   * that is still open at the end is left for more text to close.
   */
  private tidied(text: string, isAll: boolean): string {
    const { quotedCell, separator } = this;
    const restOfLine = /[^\r\n]*/y;
    let tidy = '';
    let line = this.line;
    let done = 0;
    const put = (part: string, upTo: number): void => {
      tidy += part;
      for (let at = part.indexOf('\n'); at >= 0; at = part.indexOf('\n', at + 1)) line++;
      quotedCell.lastIndex = done = upTo;
    };
    quotedCell.lastIndex = 0;
    for (let found = quotedCell.exec(text); found; found = quotedCell.exec(text)) {
      const [whole, opened, closing, after] = found as (string | undefined)[];
      const end = found.index + whole!.length;
      put(text.slice(done, found.index), found.index);
      if (opened === undefined) put('\n', end);
      else if (closing ? after!.trim() === '' : !isAll) put(opened + (closing ?? ''), end);
      else {
        const start = (restOfLine.lastIndex = text.indexOf('"', found.index));
        const [rest] = restOfLine.exec(text)!;
        const cell = looseCell(rest, separator);
        if (cell?.isGuess)
          this.note?.(`line ${line} has quotes that are not doubled, and is read as ${quoted(cell.value)}`);
        if (cell) put(inQuotes(cell.value), start + cell.length);
        else {
          const cells = rest.split(separator);
          this.faults.set(
            line,
            `the quote that opens ${quoted(cells[0].slice(1))} is not closed. Close it, or take it out`,
          );
          put(cells.map(inQuotes).join(separator), start + rest.length);
        }
      }
    }
    return tidy + text.slice(done);
  }
}
