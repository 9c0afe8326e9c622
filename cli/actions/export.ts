import { marcFormatNames, type ExportFormatName } from '../../runtime/exchange/format-names.js';
import { writeExport } from '../../runtime/library/exporting.js';
import type { RecordKind } from '../../runtime/records/record-kind.js';
import type { Filter } from '../../runtime/tables/reports.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { compileCondition, Mistakes } from '../compiler.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { warn, writeOutput } from '../output.js';
import { countingOut } from '../progress.js';
import { withDoubleQuotedText } from '../shell-slips.js';
import { outputFormat } from '../writing.js';

export type ExportFlags = StoreFlags & {
  format?: ExportFormatName;
  output?: string;
  order?: string;
  where?: string;
  memory?: number;
};

async function filterFor(tables: Tables, kind: RecordKind, where: string): Promise<Filter> {
  try {
    return await compileCondition(tables, kind, withDoubleQuotedText(where));
  } catch (error) {
    // A shell may have dropped the double quotes round some text, which then reads as a name.
    const mayHaveLostQuotes = !/["']/.test(where) && /(=|with|contains)\s*\p{L}/u.test(where);
    if (!(error instanceof Mistakes) || !mayHaveLostQuotes) throw error;
    throw new Mistakes([error.message, `Text goes in single quotes, as in --where "name = 'text'"`]);
  }
}

function exportFormat({ format, output }: ExportFlags): ExportFormatName {
  if (format === 'ics' || (format === undefined && /\.ics$/i.test(output ?? ''))) return 'ics';
  return outputFormat({ format, output }, 'jsonl');
}

export function exportAction(definition: string, file: string, flags: ExportFlags): Promise<void> {
  const { order, where, output } = flags;
  const format = exportFormat(flags);
  return withLibrary(definition, flags, 'read', async (library) => {
    const kind = library.schema.kindNamed(file);
    const filter = where === undefined ? undefined : await filterFor(library.tables, kind, where);
    const parts = writeExport(library, kind, format, { order, filter, watched: (rows) => countingOut(rows, output) });
    await writeOutput(parts, output);
    if (!marcFormatNames.includes(format)) return;
    const { marcOmissions } = await import('../../runtime/exchange/marc/omissions.js');
    for (const omission of marcOmissions(library.schema, kind)) warn(omission);
  });
}
