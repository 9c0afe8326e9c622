/** Fits a page of lines and columns on to a sheet of A4. All lengths are in points. */
import type { PageShape } from '../../tables/reports.js';

export interface PaperSheet {
  readonly landscape: boolean;
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  readonly fontSize: number;
  readonly columnWidth: number;
  readonly lineHeight: number;
}

const a4 = { short: 595.28, long: 841.89 };
const margin = 42;
/** The width of a column, in ems, in DejaVu Sans Mono. Other fixed-width fonts are a little narrower. */
export const columnEms = 1233 / 2048;
const leastLineEms = 1.2;
const mostLineEms = 1.6;
const largestFontSize = 11;

function fitted({ lines, columns }: PageShape, landscape: boolean): PaperSheet {
  const [width, height] = landscape ? [a4.long, a4.short] : [a4.short, a4.long];
  const lineRoom = (height - 2 * margin) / lines;
  const fontSize = Math.min(largestFontSize, (width - 2 * margin) / columns / columnEms, lineRoom / leastLineEms);
  const lineHeight = Math.min(lineRoom, fontSize * mostLineEms);
  return { landscape, width, height, margin, fontSize, columnWidth: fontSize * columnEms, lineHeight };
}

/** Upright, unless turning the sheet gives larger type. */
export function sheetFor(shape: PageShape): PaperSheet {
  const upright = fitted(shape, false);
  const turned = fitted(shape, true);
  return turned.fontSize > upright.fontSize ? turned : upright;
}
