/** Fits a page of lines and columns on to its paper. All lengths are in points, from the top left corner. */
import {
  columnEms,
  leastLineEms,
  paperSizes,
  pointsPerMillimetre,
  textArea,
  typeSizeFor,
  type Paper,
} from '../../tables/paper.js';
import type { PageShape } from '../../tables/reports.js';
import { labelPitch } from '../layout/labels.js';

const mostLineEms = 1.6;
const largestFontSize = 11;

/** A label's type may be of any size, since a spine label must be read from across a room. */
function fontSizeOn(paper: Paper, { lines, columns, labels }: PageShape): number {
  return Math.min(labels ? Infinity : largestFontSize, typeSizeFor(textArea(paper, labels), lines, columns));
}

/** An upright sheet is turned if that gives larger type. */
function paperOf(shape: PageShape): Paper {
  const paper: Paper = shape.paper ?? paperSizes.A4;
  if (shape.labels || paper.height === undefined || paper.height < paper.width) return paper;
  const turned = { width: paper.height, height: paper.width };
  return fontSizeOn(turned, shape) > fontSizeOn(paper, shape) ? turned : paper;
}

function toHundredths(points: number): number {
  return Math.round(points * 100) / 100;
}

export class PaperSheet {
  readonly width: number;
  /** A roll has none. */
  readonly height: number | undefined;
  readonly fontSize: number;
  readonly columnWidth: number;
  readonly lineHeight: number;
  private readonly margin: number;

  constructor(readonly shape: PageShape) {
    const paper = paperOf(shape);
    const area = textArea(paper, shape.labels);
    this.width = toHundredths(paper.width * pointsPerMillimetre);
    this.height = paper.height && toHundredths(paper.height * pointsPerMillimetre);
    this.margin = area.margin * pointsPerMillimetre;
    this.fontSize = fontSizeOn(paper, shape);
    this.columnWidth = this.fontSize * columnEms;
    const lineEms = this.height === undefined ? leastLineEms : mostLineEms;
    this.lineHeight = Math.min((area.height * pointsPerMillimetre) / shape.lines, this.fontSize * lineEms);
  }

  /** The height of a page that has so many lines. A short slip is made square, or a printer might turn it sideways. */
  heightFor(lines: number): number {
    return this.height ?? Math.max(this.width + 1, Math.ceil(2 * this.margin + lines * this.lineHeight));
  }

  /** Columns count from 1. */
  leftOf(column: number): number {
    const { labels } = this.shape;
    if (!labels) return this.margin + (column - 1) * this.columnWidth;
    const pitch = labelPitch(this.shape).columns;
    const edge = labels.left + Math.floor((column - 1) / pitch) * (labels.width + labels.gapAcross);
    return edge * pointsPerMillimetre + this.margin + ((column - 1) % pitch) * this.columnWidth;
  }

  /** Lines count from 0. */
  topOf(line: number): number {
    const { labels } = this.shape;
    if (!labels) return this.margin + line * this.lineHeight;
    const pitch = labelPitch(this.shape).lines;
    const edge = labels.top + Math.floor(line / pitch) * (labels.height + labels.gapDown);
    return edge * pointsPerMillimetre + this.margin + (line % pitch) * this.lineHeight;
  }
}
