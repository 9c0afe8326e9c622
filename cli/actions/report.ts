import { streamReport } from '../../runtime/library/reporting.js';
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

export function reportAction(definition: string, name: string, flags: ReportFlags): Promise<void> {
  const format =
    flags.format ?? reportFormats.find((each) => flags.output?.toLowerCase().endsWith(`.${each}`)) ?? 'text';
  refuseBinaryOnTerminal(format, flags.output);
  return withLibrary(definition, flags, 'read', (library) => {
    const fonts = { ...nodeFonts(flags.font), advice: 'Name a font that does with --font.' };
    return writeOutput(streamReport(library, name, { format, with: flags.with, fonts }), flags.output);
  });
}
