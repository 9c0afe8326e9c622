/** Each sheet of a workbook as a grid. Formulas are never worked out: a cell gives the value that was saved with it. */
import { quoted } from '../../values/value.js';
import { BrokenCell, inputError, listed, type InputCell, type RawRecord } from '../format.js';
import type { Grid } from '../grid/headed-grid.js';
import { gridReader } from '../grid/table.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import type { XmlHandlers } from '../text/xml.js';
import { numberCell } from './cell-values.js';
import { openWorkbook, parsing, StringGatherer, type Worksheet, type Workbook } from './workbook.js';

const sampleRows = 200;

/** The column of a reference such as AB12, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

class RowBuilder implements XmlHandlers {
  readonly rows: RawRecord[] = [];
  private readonly gatherer = new StringGatherer();
  private place = 0;
  private cells: InputCell[] = [];
  private attributes: Record<string, string> = {};
  private hasFormula = false;

  constructor(private readonly workbook: Workbook) {}

  open(name: string, attributes: Record<string, string>): void {
    this.gatherer.open(name);
    if (name === 'c') [this.attributes, this.hasFormula] = [attributes, false];
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'row') {
      const place = Number(attributes.r) || this.place + 1;
      // Rows that were never touched are left out of the file. One stands for them, as the gap below a title.
      if (place > this.place + 1) this.rows.push({ place: place - 1, cells: [] });
      [this.place, this.cells] = [place, []];
    }
  }

  text(text: string): void {
    this.gatherer.text(text);
  }

  close(name: string): void {
    this.gatherer.close(name);
    if (name === 'row') this.rows.push({ place: this.place, cells: this.cells });
    if (name !== 'c') return;
    const column = this.attributes.r ? columnOf(this.attributes.r) : this.cells.length;
    while (this.cells.length < column) this.cells.push(undefined);
    this.cells[column] = this.cellOf(this.gatherer.take());
  }

  private cellOf(text: string): InputCell {
    const { t: type = 'n', s: style = '0' } = this.attributes;
    const { strings, formats, from1904 } = this.workbook;
    if (type === 'str' || type === 'inlineStr' || type === 'd') return text;
    if (text === '') {
      return this.hasFormula
        ? new BrokenCell('its formula has no saved value. Open the workbook and save it')
        : undefined;
    }
    if (type === 's') return strings[Number(text)] ?? new BrokenCell('its text is missing from the workbook');
    if (type === 'b') return text === '0' ? 'FALSE' : 'TRUE';
    if (type === 'e') return text === '#N/A' ? text : new BrokenCell(`the cell holds the spreadsheet error ${text}`);
    return numberCell(text, formats[Number(style)], from1904);
  }
}

async function* rowsOf(workbook: Workbook, sheet: Worksheet): AsyncIterable<RawRecord[]> {
  const builder = new RowBuilder(workbook);
  for await (const pause of parsing(workbook.archive, sheet.path, builder)) {
    void pause;
    yield builder.rows.splice(0);
  }
}

function sheetsWanted({ sheets }: Workbook, input: Input, { sheet: wanted }: ReadOptions): readonly Worksheet[] {
  if (wanted === undefined)
    return sheets.some(({ hidden }) => !hidden) ? sheets.filter(({ hidden }) => !hidden) : sheets;
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (sheet) return [sheet];
  const names = listed(sheets.map(({ name }) => name));
  throw inputError(input, undefined, `there is no sheet ${quoted(wanted)}. The sheets are ${names}`);
}

export const xlsxReader = gridReader(async (input, options) => {
  const workbook = await openWorkbook(input);
  const samples = new Map<Worksheet, RawRecord[]>();
  for (const sheet of sheetsWanted(workbook, input, options)) {
    let sample: RawRecord[] = [];
    for await (const rows of rowsOf(workbook, sheet)) {
      sample = sample.concat(rows);
      if (sample.length > sampleRows + (options.heading ?? 0)) break;
    }
    if (sample.length > 0) samples.set(sheet, sample.slice(0, sampleRows + (options.heading ?? 0)));
  }
  return [...samples].map(([sheet, sample]): Grid => {
    const others = [...samples.keys()].filter((other) => other !== sheet).map(({ name }) => name);
    return {
      unit: 'row',
      extension: 'xlsx',
      note:
        others.length > 0
          ? `sheet ${quoted(sheet.name)} is read, and not ${listed(others)}. --sheet chooses`
          : undefined,
      sample,
      rows: () => rowsOf(workbook, sheet),
      async *write(rows) {
        yield* (await import('./write.js')).writeCells(sheet.name, rows);
      },
    };
  });
});
