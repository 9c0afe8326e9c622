/** A report as one piece of JSON. Longer ones are for `carrel report`, which streams. */
import { CarrelError } from '../errors.js';
import type { OpenLibrary } from '../library/open-library.js';
import { streamReport } from '../library/reporting.js';
import { reportFormats, type ReportFormat } from '../printing/format-names.js';
import type { Fonts } from '../printing/formats/fonts.js';
import { bytesFromArray } from '../values/bytes.js';
import { countIn, objectIn } from './questions.js';
import type { ReportFile, ReportQuery } from './views.js';

const mostMebibytes = 32;
const mostPreviewPages = 1000;

export const fileTypes: Record<ReportFormat, { extension: string; mediaType: string }> = {
  text: { extension: 'txt', mediaType: 'text/plain;charset=utf-8' },
  html: { extension: 'html', mediaType: 'text/html;charset=utf-8' },
  pdf: { extension: 'pdf', mediaType: 'application/pdf' },
  csv: { extension: 'csv', mediaType: 'text/csv;charset=utf-8' },
};

export async function reportFile(
  library: OpenLibrary,
  { name, format, ...query }: ReportQuery,
  fonts: (() => Fonts | Promise<Fonts>) | undefined,
): Promise<ReportFile> {
  if (!reportFormats.includes(format)) throw new CarrelError('input', `format must be ${reportFormats.join(', ')}`);
  const isPreview = (format === 'text' || format === 'html') && query.pages !== undefined;
  const pages = isPreview ? countIn('pages', query.pages, mostPreviewPages) : Infinity;
  const warnings: string[] = [];
  const parts = streamReport(library, name, {
    with: objectIn('with', query.with ?? {}),
    format,
    warn: (warning) => void warnings.push(warning),
    fonts: format === 'pdf' ? await fonts?.() : undefined,
  });
  let content = '';
  let taken = 0;
  let complete = true;
  for await (const part of parts) {
    // In text and HTML, each part is a page.
    complete = taken++ < pages;
    if (!complete) break;
    content += typeof part === 'string' ? part : bytesFromArray(part);
    if (content.length > mostMebibytes * 2 ** 20) {
      throw new CarrelError('input', `${name} is over ${mostMebibytes} MB, the limit here. \`carrel report\` has none`);
    }
  }
  const { extension, mediaType } = fileTypes[format];
  return {
    fileName: `${name}.${extension}`,
    mediaType,
    content: format === 'pdf' ? btoa(content) : content,
    isBase64: format === 'pdf',
    complete,
    warnings,
  };
}
