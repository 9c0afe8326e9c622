/** One self-contained HTML file that shows, and prints, a sheet for each page. It has no script. */
import type { PageShape } from '../../tables/reports.js';
import { textOf } from '../layout/columns.js';
import type { Piece } from '../layout/lines.js';
import type { PageWriter } from './page-writer.js';
import { sheetFor } from './sheet.js';
import { spacedRow } from './text.js';

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => entities[character]);
}

function points(length: number): string {
  return `${Math.floor(length * 100) / 100}pt`;
}

function opening(title: string, shape: PageShape): string {
  const sheet = sheetFor(shape);
  return `<!doctype html>
<html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escaped(title)}</title>
<style>
@page { size: A4 ${sheet.landscape ? 'landscape' : 'portrait'}; margin: ${points(sheet.margin - 2)}; }
body { margin: 0; }
pre { margin: 0; color: #000; font: ${points(sheet.fontSize)}/${points(sheet.lineHeight)} "DejaVu Sans Mono", Menlo, Consolas, monospace;
  font-variant-ligatures: none; text-rendering: geometricPrecision; }
pre + pre { break-before: page; }
span { display: inline-block; height: ${points(sheet.lineHeight)}; vertical-align: top; }
@media screen {
  body { background: #e8e6e1; }
  pre { width: ${shape.columns}ch; min-height: ${shape.lines * 1.4}em; margin: 24px auto; padding: 48px;
    font-size: 13px; line-height: 1.4; background: #fff; box-shadow: 0 1px 4px #0004; }
  span { height: 1.4em; }
}
</style>
`;
}

/** Text that the browser may set in another font, or from right to left, gets a box as wide as its columns. */
function marked({ text, bold }: Piece): string {
  const plain = escaped(textOf(text));
  const boxed = /^[ -\u017f]*$/.test(plain) ? plain : `<span style="width:${text.length}ch">${plain}</span>`;
  return bold ? `<b>${boxed}</b>` : boxed;
}

export function htmlWriter(title: string, shape: PageShape): PageWriter<string> {
  let pages = 0;
  return {
    // A browser drops the line feed straight after <pre>, so one is put there to keep a blank first line.
    page: (page) =>
      `${pages++ === 0 ? opening(title, shape) : ''}<pre>\n${page.map((row) => spacedRow(row, marked)).join('')}</pre>\n`,
    end: () => '</html>\n',
  };
}
