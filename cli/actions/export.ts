import { exportRows } from '../../runtime/library/exporting.js';
import type { RecordKind } from '../../runtime/records/record-kind.js';
import type { Filter } from '../../runtime/tables/reports.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { compileCondition, Mistakes } from '../compiler.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { withDoubleQuotedText } from '../shell-slips.js';
import { outputFormat, writeRows, type WriteFlags } from '../writing.js';

export type ExportFlags = StoreFlags & WriteFlags & { order?: string; where?: string; memory?: number };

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

export function exportAction(definition: string, file: string, flags: ExportFlags): Promise<void> {
  const { order, where, output } = flags;
  const format = outputFormat(flags, 'jsonl');
  return withLibrary(definition, flags, 'read', async (library) => {
    const kind = library.schema.kindNamed(file);
    const filter = where === undefined ? undefined : await filterFor(library.tables, kind, where);
    await writeRows(kind, exportRows(library, kind, { order, filter }), format, output);
  });
}
