/** Sizes and places the barcodes of a page. Import it lazily: the library that encodes them is large. */
import { pointsPerMillimetre } from '../../tables/paper.js';
import { quoted } from '../../values/value.js';
import type { Page } from '../layout/layout.js';
import type { Piece } from '../layout/lines.js';
import type { PaperSheet } from './sheet.js';
import { barsOf, symbologyRules, type Bar } from './symbologies.js';

/** In points. */
export interface PlacedBars {
  readonly left: number;
  readonly top: number;
  readonly height: number;
  /** The unit of the bars' starts and widths. */
  readonly module: number;
  readonly bars: readonly Bar[];
}

/** The blank that a scanner needs on each side. */
const quietModules = 10;
/** A module is a whole number of the printer's dots, so that bars of one width all come out alike. */
const printers = {
  office: { dot: 72 / 600, leastDots: 5, mostDots: 12 },
  receipt: { dot: pointsPerMillimetre / 8, leastDots: 2, mostDots: 4 },
};
/** The part of a line that is left clear above the bars, and below them. */
const clearance = 0.2;
const valuesNamed = 10;
/** No place is wide enough for more, so the library is not asked. */
const longestValue = 200;
const standIn = 'NO BARCODE';

export class Barcodes {
  private faults = 0;

  constructor(
    private readonly sheet: PaperSheet,
    private readonly warn: (message: string) => void,
  ) {}

  /** Parts a page into its text and its bars. A barcode that cannot be drawn leaves words that say so. */
  draw(page: Page): { rows: Page; bars: PlacedBars[] } {
    const bars: PlacedBars[] = [];
    const rows = page.map((row, line) =>
      row.flatMap((piece): Piece[] => {
        if (!piece.bars) return [piece];
        if (continues(page, line, piece.column)) return [];
        let lines = 1;
        while (continues(page, line + lines, piece.column)) lines++;
        const placed = this.place(piece, piece.bars, line, lines);
        if (placed) bars.push(placed);
        return placed ? [] : [standInFor(piece)];
      }),
    );
    return { rows, bars };
  }

  end(): void {
    if (this.faults > valuesNamed) this.warn(`${this.faults - valuesNamed} more values have no barcode.`);
  }

  private place(
    { column, text }: Piece,
    { symbology, value }: NonNullable<Piece['bars']>,
    line: number,
    lines: number,
  ): PlacedBars | undefined {
    const { sheet } = this;
    const { name, holds, characters } = symbologyRules[symbology];
    if (!holds.test(value)) return this.fault(value, `${name} holds only ${characters}`);
    if (value.length > longestValue) return this.fault(value, `it has more than ${longestValue} characters`);
    const bars = barsOf(symbology, value);
    const modules = bars.at(-1)!.start + bars.at(-1)!.width;
    const room = text.length * sheet.columnWidth;
    const { dot, leastDots, mostDots } = sheet.height === undefined ? printers.receipt : printers.office;
    const roomForEachDot = (modules + 2 * quietModules) * dot;
    const dots = Math.min(mostDots, Math.floor(room / roomForEachDot));
    if (dots < leastDots) {
      const needed = Math.ceil((leastDots * roomForEachDot) / sheet.columnWidth);
      return this.fault(value, `in ${name} it needs ${needed} columns, and its place has ${text.length}`);
    }
    const module = dots * dot;
    return {
      left: Math.round((sheet.leftOf(column) + (room - modules * module) / 2) / dot) * dot,
      top: sheet.topOf(line) + clearance * sheet.lineHeight,
      height: (lines - 2 * clearance) * sheet.lineHeight,
      module,
      bars,
    };
  }

  private fault(value: string, reason: string): undefined {
    if (this.faults++ < valuesNamed) this.warn(`${quoted(value)} has no barcode: ${reason}.`);
  }
}

/** Whether the bars at this place go on from the line above. The first on a page do not, wherever they began. */
function continues(page: Page, line: number, column: number): boolean {
  const barsIn = (at: number): Piece['bars'] => page[at]?.find((piece) => piece.column === column)?.bars;
  const above = barsIn(line - 1);
  return above !== undefined && barsIn(line)?.line === above.line + 1;
}

function standInFor({ column, text: place }: Piece): Piece {
  const text = standIn.slice(0, place.length);
  return { column: column + Math.floor((place.length - text.length) / 2), text, bold: true };
}
