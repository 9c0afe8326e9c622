import { formatOfName, type WriteFormat } from '../../runtime/exchange/formats.js';
import { writeRecords } from '../../runtime/exchange/write.js';
import { exportRows } from '../../runtime/library/exporting.js';
import { compileCondition } from '../compiler.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { refuseBinaryOnTerminal, writeOutput } from '../output.js';

export type ExportFlags = StoreFlags & {
  order?: string;
  where?: string;
  format?: WriteFormat;
  output?: string;
  memory?: number;
};

export function exportAction(definition: string, file: string, flags: ExportFlags): Promise<void> {
  const { order, where, output, format = formatOfName(output ?? '') ?? 'jsonl' } = flags;
  refuseBinaryOnTerminal(format, output);
  return withLibrary(definition, flags, 'read', async (library) => {
    const kind = library.schema.kindNamed(file);
    const filter = where === undefined ? undefined : await compileCondition(library.tables, kind, where);
    await writeOutput(writeRecords(kind, exportRows(library, kind, { order, filter }), format), output);
  });
}
