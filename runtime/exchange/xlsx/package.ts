/** A workbook of one sheet, zipped as its rows arrive. */
import { Zip, ZipDeflate } from 'fflate';
import type { WrittenParts } from '../format.js';
import { escapeXml } from '../text/xml.js';

const schemas = 'http://schemas.openxmlformats.org';
const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const main = `xmlns="${schemas}/spreadsheetml/2006/main"`;

const formatCodes = [
  'yyyy\\-mm\\-dd',
  'yyyy\\-mm\\-dd\\ hh:mm',
  'hh:mm',
  '[hh]:mm',
  ...Array.from({ length: 16 }, (_, places) => (0).toFixed(places)),
];

/** A number with `places` has the style `number + places`. */
export const styles = {
  general: 0,
  heading: 1,
  text: 2,
  date: 3,
  datetime: 4,
  time: 5,
  endOfDay: 6,
  number: 7,
} as const;

function styleSheet(): string {
  const firstOwnFormat = 164;
  const style = (format: number, font = 0): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
  const codes = formatCodes.map((code, at) => `<numFmt numFmtId="${firstOwnFormat + at}" formatCode="${code}"/>`);
  // Format 49 is text, which keeps a cell from turning into a formula or a number even when it is edited.
  const cellStyles = [style(0), style(49, 1), style(49), ...formatCodes.map((_, at) => style(firstOwnFormat + at))];
  const font = '<sz val="11"/><name val="Calibri"/>';
  return (
    `<styleSheet ${main}><numFmts count="${codes.length}">${codes.join('')}</numFmts>` +
    `<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts>` +
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
    `<cellXfs count="${cellStyles.length}">${cellStyles.join('')}</cellXfs>` +
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
  );
}

function relationships(targets: Record<string, string>): string {
  const each = Object.entries(targets).map(
    ([type, target], at) =>
      `<Relationship Id="rId${at + 1}" Type="${schemas}/officeDocument/2006/relationships/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${schemas}/package/2006/relationships">${each.join('')}</Relationships>`;
}

function fixedParts(sheetName: string): Record<string, string> {
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return {
    '[Content_Types].xml':
      `<Types xmlns="${schemas}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      `${override('workbook', 'sheet.main')}${override('worksheets/sheet1', 'worksheet')}${override('styles', 'styles')}</Types>`,
    '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml':
      `<workbook ${main} xmlns:r="${schemas}/officeDocument/2006/relationships"><sheets>` +
      `<sheet name="${escapeXml(sheetName.slice(0, 31))}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/styles.xml': styleSheet(),
  };
}

function sheetStart(widths: readonly number[]): string {
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  return (
    `<worksheet ${main}><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    `${columns.length > 0 ? `<cols>${columns.join('')}</cols>` : ''}<sheetData>`
  );
}

/** `rows` are `<row>` elements. The first row stays in view. */
export async function* zipWorkbook(
  sheetName: string,
  widths: readonly number[],
  rows: AsyncIterable<string>,
): WrittenParts {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  const encoder = new TextEncoder();
  const begin = (path: string, xml: string, isWhole: boolean): ZipDeflate => {
    const part = new ZipDeflate(path, { level: 3 });
    // Zip keeps wall-clock times, so a fixed local one gives the same bytes in every time zone.
    part.mtime = new Date(2000, 0, 1, 12);
    zip.add(part);
    part.push(encoder.encode(declaration + xml), isWhole);
    return part;
  };
  for (const [path, xml] of Object.entries(fixedParts(sheetName))) begin(path, xml, true);
  const sheet = begin('xl/worksheets/sheet1.xml', sheetStart(widths), false);
  for await (const xml of rows) {
    sheet.push(encoder.encode(xml));
    yield* ready.splice(0);
  }
  sheet.push(encoder.encode('</sheetData></worksheet>'), true);
  zip.end();
  yield* ready;
}
