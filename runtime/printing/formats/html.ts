/** One self-contained HTML file that shows, and prints, a sheet for each page at its true size. It has no script. */
import { columnEms } from '../../tables/paper.js';
import { textOf } from '../layout/columns.js';
import type { Page } from '../layout/layout.js';
import type { Piece } from '../layout/lines.js';
import type { Barcodes, PlacedBars } from './barcodes.js';
import type { PageWriter } from './page-writer.js';
import type { PaperSheet } from './sheet.js';
import { spacedRow } from './text.js';

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (character) => entities[character]);
}

function rounded(length: number): number {
  return Math.round(length * 1000) / 1000;
}

function points(length: number): string {
  return `${rounded(length)}pt`;
}

/**
 * A page with no margin of its own has no room for the browser's headings. The letter spacing gives any fixed-width
 * font the columns of DejaVu Sans Mono. Everything is placed from its sheet's corner, and in print a sheet has next to
 * no height, so that rounding cannot push its foot on to a page of its own.
 */
function opening(title: string, sheet: PaperSheet): string {
  const height = points(sheet.heightFor(0));
  return `<!doctype html>
<html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escaped(title)}</title>
<style>
@page { size: ${points(sheet.width)} ${height}; margin: 0; }
body { margin: 0; }
section { position: relative; height: 1pt; }
section ~ section { break-before: page; }
pre, svg { position: absolute; }
pre { left: ${points(sheet.leftOf(1))}; top: ${points(sheet.topOf(0))}; margin: 0; color: #000;
  font: ${points(sheet.fontSize)}/${points(sheet.lineHeight)} "DejaVu Sans Mono", Menlo, Consolas, monospace;
  letter-spacing: calc(${columnEms}em - 1ch); font-variant-ligatures: none; text-rendering: geometricPrecision;
  text-size-adjust: none; -webkit-text-size-adjust: none; }
span { display: inline-block; height: ${points(sheet.lineHeight)}; vertical-align: top; letter-spacing: 0; }
svg { left: 0; top: 0; }
@media screen {
  body { background: #e8e6e1; }
  section { width: ${points(sheet.width)}; height: var(--height, ${height}); margin: 24px auto;
    background: #fff; box-shadow: 0 1px 4px #0004; }
}
</style>
`;
}

/** Text that the browser may set in another font, or from right to left, gets a box as wide as its columns. */
function marked({ text, bold }: Piece): string {
  const plain = escaped(textOf(text));
  const isLatin = /^[ -\u017f]*$/.test(plain);
  const boxed = isLatin ? plain : `<span style="width:${rounded(text.length * columnEms)}em">${plain}</span>`;
  return bold ? `<b>${boxed}</b>` : boxed;
}

/** A browser drops the line feed straight after <pre>, so one is put there to keep a blank first line. */
function pageText(rows: Page): string {
  return `<pre>\n${rows.map((row) => spacedRow(row, marked)).join('')}</pre>\n`;
}

/** Labels are not a whole number of lines or columns apart, so each piece is put in its own place. */
function labelText(rows: Page, sheet: PaperSheet): string {
  const placed = (piece: Piece, line: number): string =>
    `<pre style="left:${points(sheet.leftOf(piece.column))};top:${points(sheet.topOf(line))}">${marked(piece)}</pre>\n`;
  return rows.flatMap((row, line) => row.map((piece) => placed(piece, line))).join('');
}

function drawing(all: readonly PlacedBars[], width: number, height: number): string {
  if (all.length === 0) return '';
  const paths = all.map(({ left, top, height, module, bars }) => {
    const outline = bars.map(({ start, width }) => `M${start} 0h${width}v1h-${width}z`).join('');
    return `<path transform="matrix(${[module, 0, 0, height, left, top].map(rounded).join(' ')})" d="${outline}"/>\n`;
  });
  const bottom = Math.min(height, Math.ceil(Math.max(...all.map(({ top, height }) => top + height))));
  const right = Math.floor(width);
  const size = `style="width:${right}pt;height:${bottom}pt" viewBox="0 0 ${right} ${bottom}"`;
  return `<svg ${size} aria-hidden="true">\n${paths.join('')}</svg>\n`;
}

/** On a roll each page has a length of its own, which takes a named page. */
function sectionStart(sheet: PaperSheet, height: number): string {
  if (sheet.height !== undefined) return '<section>\n';
  const name = `length${height}`;
  const rule = `@page ${name} { size: ${points(sheet.width)} ${points(height)}; }`;
  return `<style>${rule}</style>\n<section style="page:${name};--height:${points(height)}">\n`;
}

export function htmlWriter(title: string, sheet: PaperSheet, barcodes?: Barcodes): PageWriter<string> {
  let pages = 0;
  return {
    page(page) {
      const { rows, bars } = barcodes?.draw(page) ?? { rows: page, bars: [] };
      const height = sheet.heightFor(rows.length);
      const text = sheet.shape.labels ? labelText(rows, sheet) : pageText(rows);
      const start = (pages++ === 0 ? opening(title, sheet) : '') + sectionStart(sheet, height);
      return `${start}${drawing(bars, sheet.width, height)}${text}</section>\n`;
    },
    end() {
      barcodes?.end();
      return '</html>\n';
    },
  };
}
