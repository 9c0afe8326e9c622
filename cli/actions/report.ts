import { streamReport } from '../../runtime/library/reporting.js';
import { extname } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import { nodeFonts } from '../../runtime/node/fonts.js';
import { reportFormats, type ReportFormat } from '../../runtime/printing/format-names.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { refuseBinaryOnTerminal, writeOutput } from '../output.js';

export type ReportFlags = StoreFlags & {
  with?: Record<string, string>;
  format?: ReportFormat;
  output?: string;
  font?: string[];
  memory?: number;
};

/** Text under the name of a workbook or a word processor's file would not open. */
function formatOfName(output = ''): ReportFormat {
  const ending = extname(output).slice(1).toLowerCase();
  if (/^(xlsx?|ods|numbers|docx?|odt|rtf|pages|gz|zip)$/.test(ending)) {
    throw new CarrelError(
      'input',
      `A report cannot be written as .${ending}. End the name in .pdf, .html, .csv or .txt`,
    );
  }
  return ending === 'htm' ? 'html' : (reportFormats.find((format) => format === ending) ?? 'text');
}

export function reportAction(definition: string, name: string, flags: ReportFlags): Promise<void> {
  const format = flags.format ?? formatOfName(flags.output);
  refuseBinaryOnTerminal(format, flags.output);
  return withLibrary(definition, flags, 'read', (library) => {
    const fonts = { ...nodeFonts(flags.font), advice: 'Name a font that does with --font.' };
    return writeOutput(streamReport(library, name, { format, with: flags.with, fonts }), flags.output);
  });
}
