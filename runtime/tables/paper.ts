/** What a report is printed on. All lengths are in millimetres. */

export interface Paper {
  readonly width: number;
  /** A roll has none: each page is as long as its text. */
  readonly height?: number;
}

/** Labels of one size in rows on a sheet. They are numbered from 1, along each row in turn. */
export interface LabelSheet {
  readonly across: number;
  readonly down: number;
  readonly width: number;
  readonly height: number;
  /** From the edges of the sheet to the first label. */
  readonly left: number;
  readonly top: number;
  /** Between neighbours. */
  readonly gapAcross: number;
  readonly gapDown: number;
}

/** The part of a page or label that text may use, and how far it lies from the edges. */
export interface TextArea {
  readonly margin: number;
  readonly width: number;
  /** Infinity on a roll. */
  readonly height: number;
}

export const millimetresPerInch = 25.4;
export const pointsPerMillimetre = 72 / millimetresPerInch;

export const paperSizes = {
  A4: { width: 210, height: 297 },
  Letter: { width: 215.9, height: 279.4 },
} as const satisfies Record<string, Paper>;

/** The width of a column, in ems, in DejaVu Sans Mono. Other fixed-width fonts are a little narrower. */
export const columnEms = 1233 / 2048;
export const leastLineEms = 1.2;

/** Printers feed a sheet a little askew, so nothing goes this near to a label's edge. */
const labelMargin = 2;
/** A receipt printer's head is up to 10 mm narrower than its roll. */
const rollMargin = 5;
const sheetMargin = 42 / pointsPerMillimetre;
/** On small paper, the margin is this part of the shorter side. */
const smallSheetMargin = 1 / 14;
/** Makers round their measures, so labels may overrun the sheet by this much. */
const slack = 0.5;

export function textArea({ width, height }: Paper, labels?: LabelSheet): TextArea {
  if (labels) return inset(labels.width, labels.height, labelMargin);
  if (height === undefined) return inset(width, Infinity, rollMargin);
  return inset(width, height, Math.min(sheetMargin, Math.min(width, height) * smallSheetMargin));
}

function inset(width: number, height: number, margin: number): TextArea {
  return { margin, width: width - 2 * margin, height: height - 2 * margin };
}

/** The size, in points, of the largest type that gives the area so many lines and columns. */
export function typeSizeFor({ width, height }: TextArea, lines: number, columns: number): number {
  return pointsPerMillimetre * Math.min(width / columns / columnEms, height / lines / leastLineEms);
}

export function labelsOnSheet({ across, down }: LabelSheet): number {
  return across * down;
}

/** From the sheet's top left corner to the far corner of its last label. */
export function reachOf(labels: LabelSheet): Required<Paper> {
  const { across, down, width, height, left, top, gapAcross, gapDown } = labels;
  return {
    width: left + across * width + (across - 1) * gapAcross,
    height: top + down * height + (down - 1) * gapDown,
  };
}

export function labelsFit(labels: LabelSheet, { width, height = 0 }: Paper): boolean {
  const reach = reachOf(labels);
  return reach.width <= width + slack && reach.height <= height + slack;
}
