import { exportRows } from '../../runtime/library/exporting.js';
import { compileCondition } from '../compiler.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { outputFormat, writeRows, type WriteFlags } from '../writing.js';

export type ExportFlags = StoreFlags & WriteFlags & { order?: string; where?: string; memory?: number };

export function exportAction(definition: string, file: string, flags: ExportFlags): Promise<void> {
  const { order, where, output } = flags;
  const format = outputFormat(flags, 'jsonl');
  return withLibrary(definition, flags, 'read', async (library) => {
    const kind = library.schema.kindNamed(file);
    const filter = where === undefined ? undefined : await compileCondition(library.tables, kind, where);
    await writeRows(kind, exportRows(library, kind, { order, filter }), format, output);
  });
}
