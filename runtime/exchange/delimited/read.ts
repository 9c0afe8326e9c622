/** CSV, TSV and their relations. */
import { quoted } from '../../values/value.js';
import {
  inputError,
  recordLimit,
  type InputCell,
  type WrittenParts,
  type RawRecord,
  type FormatReader,
} from '../format.js';
import type { Grid } from '../grid/headed-grid.js';
import { gridReader } from '../grid/table.js';
import { firstFewNotes } from '../notes.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { TextInput } from '../text/decode.js';
import { hasQuotesAsText } from './quotes.js';
import { RowSplitter } from './splitter.js';
import { csvLine, spreadsheetSafe, unguarded } from './write.js';

const sampleLength = 32 * 1024;
/** Excel's way for a file to name its separator. */
const separatorLine = /^"?sep=(.)"?(?=[\r\n])/i;
const unquotedNote =
  'double quotes are kept as text, since this file does not quote its cells. If it does, use --quotes';
const mayBeDisguised = /[=']/;

/** Takes off what protects a cell from a spreadsheet: `="007"` keeps zeros, and an apostrophe stops a formula. */
function undisguise(records: readonly RawRecord[]): readonly RawRecord[] {
  for (const record of records) {
    const cells = record.cells as string[];
    for (let at = 0; at < cells.length; at++) {
      const first = cells[at].charCodeAt(0);
      if (first === 0x27) cells[at] = unguarded(cells[at]);
      else if (first === 0x3d || first === 0x20) {
        cells[at] = /^ *="((?:[^"]|"")*)"\s*$/.exec(cells[at])?.[1].replaceAll('""', '"') ?? cells[at];
      }
    }
  }
  return records;
}

async function* rowsOf(input: Input, text: TextInput, splitter: RowSplitter): AsyncIterable<readonly RawRecord[]> {
  let isFirst = true;
  for await (const lines of text.wholeLines()) {
    const continues = splitter.unfinished !== '';
    const records = splitter.push(isFirst ? lines.replace(separatorLine, '') : lines);
    isFirst = false;
    yield continues || mayBeDisguised.test(lines) ? undisguise(records) : records;
    if (splitter.runawayLine === undefined) continue;
    const cause = `a quote is not closed within ${recordLimit}. Close it, or use --no-quotes if quotes are ordinary text in this file`;
    throw inputError(input, `line ${splitter.runawayLine}`, cause);
  }
  yield undisguise(splitter.end());
}

async function* written(rows: AsyncIterable<readonly (readonly InputCell[])[]>, separator: string): WrittenParts {
  const safe = (cell: InputCell): string =>
    /^-[\d.,]+\s*$/.test(cell as string) ? String(cell) : spreadsheetSafe(String(cell));
  for await (const batch of rows) {
    yield batch
      .map((cells) =>
        csvLine(
          cells.map((cell) => safe(cell).replace(/\r$/, '')),
          separator,
        ),
      )
      .join('');
  }
}

async function sampleOf(text: TextInput, { heading = 0 }: ReadOptions): Promise<string> {
  let sample = '';
  for await (const lines of text.wholeLines()) {
    sample += lines;
    if (sample.length > sampleLength && sample.split(/\r\n?|\n/, heading + 2).length > heading + 1) break;
  }
  return sample;
}

/** Offers the input split by each usual separator, `preferred` first, for its headings to decide. */
export function delimitedReader(preferred: string): FormatReader {
  return gridReader(async (input, options) => {
    const text = new TextInput(input, options);
    const start = await sampleOf(text, options);
    if (start.includes('\0\0') && /[^\P{Cc}\s\0]/u.test(start)) {
      throw inputError(input, undefined, 'this is not text. If it holds records, name its format with --input-format');
    }
    const stated = options.separator ?? separatorLine.exec(start)?.[1];
    if (stated !== undefined && (stated.length !== 1 || /["\r\n]/.test(stated))) {
      throw inputError(
        input,
        undefined,
        `${quoted(stated)} cannot be a separator, which is one character and no quote`,
      );
    }
    const present = [...new Set([preferred, ',', '\t', ';', '|'])].filter((mark) => start.includes(mark));
    const separators = stated ? [stated] : [...new Set([preferred, ...present])];
    const tabsLackQuoting =
      options.quotes === undefined && separators.includes('\t') && (await hasQuotesAsText(text, start));
    return separators.map((separator): Grid => {
      const isFoundUnquoted = separator === '\t' && tabsLackQuoting;
      const quotes = options.quotes ?? !isFoundUnquoted;
      const sampler = new RowSplitter(separator, quotes);
      const sample = sampler.push(start.replace(separatorLine, ''));
      // In a longer input, a quote that is still open may be closed further on.
      const isEnough = start.length > sampleLength && sample.length > 1;
      return {
        unit: 'line',
        extension: separator === '\t' ? 'tsv' : 'csv',
        separator,
        usualMark: separator === ';' ? 'comma' : undefined,
        note: isFoundUnquoted ? unquotedNote : undefined,
        sample: undisguise(isEnough ? sample : sample.concat(sampler.end())),
        rows: () =>
          rowsOf(
            input,
            text,
            new RowSplitter(separator, quotes, firstFewNotes(options, 'more lines have doubtful quotes')),
          ),
        write: (rows) => written(rows, separator),
      };
    });
  });
}
