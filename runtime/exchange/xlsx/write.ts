/** Records as a sheet. Text is stored as text, which a spreadsheet never runs; numbers and dates are its own kind. */
import { limits } from '../../limits.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import type { ValueType } from '../../values/constraints.js';
import { minutesPerDay } from '../../values/times.js';
import type { Row } from '../../values/value.js';
import { hexadecimal } from '../../wording.js';
import { cellText, valueText } from '../cells/text.js';
import { NumberCell, outputError, type InputCell, type WrittenParts, type FormatWriter } from '../format.js';
import { beyondXml, escapeXml } from '../text/xml.js';
import { firstTrueSerial, serialEpoch } from './cell-values.js';
import { styles, zipWorkbook } from './package.js';

const mostRows = 1_048_576;
const longestCell = 32_767;

function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

/** The cells of a row come as what follows their reference. An empty one is left out. */
function rowXml(number: number, cells: readonly string[]): string {
  const xml = cells.map((cell, at) => cell && `<c r="${columnName(at)}${number}" ${cell}</c>`);
  return `<row r="${number}">${xml.join('')}</row>`;
}

function textXml(text: string, style: number = styles.text): string {
  const spelt = (sign: string): string => `_x${hexadecimal(sign.charCodeAt(0), 4)}_`;
  const safe = escapeXml(text.replace(/_(?=x[\da-fA-F]{4})/g, spelt).replace(beyondXml, spelt));
  return text && `s="${style}" t="inlineStr"><is><t xml:space="preserve">${safe}</t></is>`;
}

/** A spreadsheet counts in days, and a time is a part of one. It has no dates before 1900, so those give undefined. */
function numberXml({ kind, places = 0 }: ValueType, value: number, text: string): string | undefined {
  if (kind === 'time')
    return `s="${value === minutesPerDay ? styles.endOfDay : styles.time}"><v>${value / minutesPerDay}</v>`;
  if (kind !== 'date' && kind !== 'datetime') return `s="${styles.number + places}"><v>${text}</v>`;
  const serial = (kind === 'date' ? value : value / minutesPerDay) - serialEpoch;
  return serial >= firstTrueSerial ? `s="${styles[kind]}"><v>${serial}</v>` : undefined;
}

function valueXml(kind: RecordKind, row: Row, field: Field): string {
  const value = row[field.slot];
  if (typeof value === 'boolean') return `t="b"><v>${Number(value)}</v>`;
  const text = valueText(field, value);
  const asNumber = typeof value === 'number' && numberXml(field.type, value, text);
  if (asNumber) return asNumber;
  if (text.length <= longestCell) return textXml(text);
  throw outputError(
    kind,
    row,
    field.name,
    `it has ${text.length} characters, and a cell holds ${longestCell}. Use CSV`,
  );
}

async function* sheetRows(kind: RecordKind, batches: AsyncIterable<readonly Row[]>): AsyncIterable<string> {
  let number = 1;
  let size = 0;
  yield rowXml(
    number,
    kind.columns.map(({ name }) => textXml(name, styles.heading)),
  );
  for await (const rows of batches) {
    const xml = rows.map((row) => {
      const one = rowXml(
        ++number,
        kind.columns.map((field) => valueXml(kind, row, field)),
      );
      if (number <= mostRows && (size += one.length) <= limits.workbookBytes) return one;
      throw outputError(kind, row, undefined, `the sheet is full after ${number - 2} records. Use CSV, or --where`);
    });
    yield xml.join('');
  }
}

export const writeXlsx: FormatWriter = (kind, batches) => {
  const widths = kind.columns.map(
    ({ name, descriptor }) => Math.max(name.length, Math.min(descriptor.length || 50, 50)) + 3,
  );
  return zipWorkbook(kind.name, widths, sheetRows(kind, batches));
};

/** Cells that were read from a workbook, as another. */
export function writeCells(sheetName: string, batches: AsyncIterable<readonly (readonly InputCell[])[]>): WrittenParts {
  const cellXml = (cell: InputCell): string =>
    cell instanceof NumberCell && cell.plain === cell.shown
      ? `s="${styles.general}"><v>${cell.plain}</v>`
      : textXml(cellText(cell));
  async function* rows(): AsyncIterable<string> {
    let number = 0;
    for await (const batch of batches) yield batch.map((cells) => rowXml(++number, cells.map(cellXml))).join('');
  }
  return zipWorkbook(sheetName, [], rows());
}
