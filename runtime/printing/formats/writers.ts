/** Chooses the writer for a format, and loads only the libraries that the document needs. */
import { CarrelError } from '../../errors.js';
import { quoted } from '../../values/value.js';
import { reportFormats, type ReportFormat } from '../format-names.js';
import { htmlWriter } from './html.js';
import type { DocumentOptions, PageWriter } from './page-writer.js';
import { PaperSheet } from './sheet.js';
import { textWriter } from './text.js';

export async function writerFor(format: Exclude<ReportFormat, 'csv'>, options: DocumentOptions): Promise<PageWriter> {
  if (format === 'text') return textWriter();
  if (format !== 'html' && format !== 'pdf') {
    throw new CarrelError(
      'input',
      `There is no format ${quoted(format)}. The formats are ${reportFormats.join(', ')}.`,
    );
  }
  const { title, shape, hasBarcodes, fonts, warn } = options;
  const sheet = new PaperSheet(shape);
  const barcodes = hasBarcodes ? new (await import('./barcodes.js')).Barcodes(sheet, warn) : undefined;
  if (format === 'html') return htmlWriter(title, sheet, barcodes);
  if (!fonts) throw new CarrelError('input', 'A PDF needs fonts, and none were given.');
  const { PdfWriter } = await import('./pdf.js');
  return new PdfWriter({ ...options, fonts }, sheet, barcodes);
}
