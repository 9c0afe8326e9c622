/** PDF with embedded fonts, a page at a time. Import it lazily: pdfkit takes a while to load. */
import type { Font } from 'fontkit';
import { eastAsianWidth } from 'get-east-asian-width';
import PdfDocument from 'pdfkit';
import { assert } from '../../errors.js';
import { joinChunks } from '../../exchange/input.js';
import { columnEms } from '../../tables/paper.js';
import { textOf, type Columns } from '../layout/columns.js';
import type { Page } from '../layout/layout.js';
import type { Piece } from '../layout/lines.js';
import type { Barcodes, PlacedBars } from './barcodes.js';
import { mirrored, stretchesOf } from './direction.js';
import type { Fonts } from './fonts.js';
import type { DocumentOptions, PageWriter } from './page-writer.js';
import type { PaperSheet } from './sheet.js';
import { Typefaces } from './typefaces.js';

interface PdfOptions extends DocumentOptions {
  readonly fonts: Fonts;
}

const dayMilliseconds = 86_400_000;
const ascii = /^[ -~]*$/;
/** Naming features, even none, makes pdfkit lay out the text whole instead of word by word. */
const unwrapped = { lineBreak: false, baseline: 'alphabetic', features: [] } satisfies PDFKit.Mixins.TextOptions;

/** A document whose bytes are taken as they are made, without the queue of a stream in between. */
class Document extends PdfDocument {
  declare private chunks: Uint8Array[] | undefined;
  declare complete: boolean | undefined;

  override push(chunk: Uint8Array | null): boolean {
    if (chunk) (this.chunks ??= []).push(chunk);
    else this.complete = true;
    return true;
  }

  /** pdfkit measures all text twice more than it sets it, for underlines and for flowing on. Neither is used here. */
  override widthOfString(): number {
    return 0;
  }

  measure(text: string): number {
    return super.widthOfString(text, unwrapped);
  }

  printAtActualSize(): void {
    const { _root: catalogue } = this as unknown as { _root: { data: { ViewerPreferences: { data: object } } } };
    Object.assign(catalogue.data.ViewerPreferences.data, { PrintScaling: 'None' });
  }

  takeBytes(): Uint8Array {
    return joinChunks(this.chunks?.splice(0) ?? []);
  }
}

export class PdfWriter implements PageWriter<Uint8Array> {
  private readonly typefaces: Typefaces;
  private readonly document: Document;
  private readonly fontNames = new Map<Font, string>();
  private baseline = 0;

  constructor(
    private readonly options: PdfOptions,
    private readonly sheet: PaperSheet,
    private readonly barcodes?: Barcodes,
  ) {
    this.typefaces = new Typefaces(options.fonts);
    this.document = new Document({
      autoFirstPage: false,
      // No standard font is loaded, and no cache grows with the number of different words.
      font: '',
      fontLayoutCache: false,
      displayTitle: true,
      info: { Title: options.title, Creator: 'Carrel', CreationDate: new Date(options.today * dayMilliseconds) },
    });
    // A viewer would otherwise shrink the sheet to fit, and the text would miss its labels.
    if (options.shape.labels) this.document.printAtActualSize();
  }

  page(page: Page): Uint8Array {
    const { sheet } = this;
    const { rows, bars } = this.barcodes?.draw(page) ?? { rows: page, bars: [] };
    this.document.addPage({ size: [sheet.width, sheet.heightFor(rows.length)], margin: 0 });
    rows.forEach((row, line) => {
      this.baseline = sheet.topOf(line) + sheet.fontSize;
      for (const piece of row) this.setPiece(piece);
    });
    for (const each of bars) this.drawBars(each);
    return this.document.takeBytes();
  }

  end(): Uint8Array {
    this.document.end();
    assert(this.document.complete, 'pdfkit to finish at once');
    this.barcodes?.end();
    for (const warning of this.typefaces.warnings()) this.options.warn(warning);
    return this.document.takeBytes();
  }

  private drawBars({ left, top, height, module, bars }: PlacedBars): void {
    for (const { start, width } of bars) this.document.rect(left + start * module, top, width * module, height);
    this.document.fill('black');
  }

  private setPiece({ column, text, bold }: Piece): void {
    if (typeof text === 'string' && ascii.test(text)) {
      this.useFont(this.typefaces.main(bold), this.sheet.fontSize);
      return void this.document.text(text, this.sheet.leftOf(column), this.baseline, unwrapped);
    }
    for (const { start, end, offset, rightToLeft } of stretchesOf(text)) {
      const part = text.slice(start, end);
      // Arabic letters join, so they must come from one font.
      const font = rightToLeft && this.typefaces.having(textOf(part), bold);
      if (font) this.setRun(mirrored(textOf(part)), font, column + offset, part.length, false);
      else this.setMixed(part, column + offset, bold);
    }
  }

  /** Sets each run of characters that share a font and a width in its own columns. */
  private setMixed(text: Columns, column: number, bold: boolean): void {
    let run: { start: number; font: Font; wide: boolean } | undefined;
    for (let at = 0; at <= text.length; at++) {
      if (text[at] === '') continue;
      const font = at < text.length ? this.typefaces.forCharacter(text[at], bold) : undefined;
      // An Indic syllable may take two columns too, but it is not square, and it joins its neighbours.
      const wide = text[at + 1] === '' && eastAsianWidth(text[at].codePointAt(0)!) === 2;
      if (run && run.font === font && run.wide === wide) continue;
      if (run) this.setRun(textOf(text.slice(run.start, at)), run.font, column + run.start, at - run.start, run.wide);
      run = font && { start: at, font, wide };
    }
  }

  /** A wide character is as tall as two columns are wide. Text that would overrun its columns is narrowed. */
  private setRun(text: string, font: Font, column: number, columns: number, wide: boolean): void {
    const { fontSize, columnWidth } = this.sheet;
    this.useFont(font, wide ? 2 * columnEms * fontSize : fontSize);
    const natural = this.document.measure(text);
    const horizontalScaling = Math.min(100, Math.round((1000 * columns * columnWidth) / natural) / 10);
    const options = { ...unwrapped, horizontalScaling };
    this.document.text(text, this.sheet.leftOf(column), this.baseline, options);
  }

  private useFont(font: Font, size: number): void {
    let name = this.fontNames.get(font);
    if (!name) {
      this.fontNames.set(font, (name = `font ${this.fontNames.size}`));
      // pdfkit takes a font that fontkit has opened, though its typings do not say so.
      this.document.registerFont(name, font as unknown as Uint8Array);
    }
    this.document.font(name).fontSize(size);
  }
}
