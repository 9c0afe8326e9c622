import type { OpenLibrary } from '../runtime/library/open-library.js';
import { openInNode } from '../runtime/node/open.js';
import { dataPlace } from './data-place.js';
import { loadTables } from './definition.js';
import type { StoreFlags } from './flags.js';
import { say, warn } from './output.js';
import { systemUser } from './system-user.js';

/** Opens DEF on its data for as long as `use` takes. Reading needs no lock. `load` is writing in bulk. */
export async function withLibrary<T>(
  definition: string,
  flags: StoreFlags & { readonly memory?: number },
  mode: 'read' | 'write' | 'load',
  use: (library: OpenLibrary) => Promise<T>,
): Promise<T> {
  const tables = await loadTables(definition);
  const library = await openInNode(tables, {
    data: dataPlace(definition, tables, flags),
    today: flags.today,
    now: flags.now,
    readOnly: mode === 'read',
    isBulkChange: mode === 'load',
    memoryBytes: flags.memory,
    who: systemUser(),
    warn,
  });
  // A mistyped --data would otherwise look like an empty catalogue.
  if (library.store.storedTables === undefined && (mode === 'read' || (mode === 'write' && process.stderr.isTTY)))
    say(`Nothing is stored in ${library.settings.place} yet.`);
  const result = await use(library).catch(async (error: unknown) => {
    // The first failure is the one to report.
    await library.close().catch(() => undefined);
    throw error;
  });
  await library.close();
  return result;
}
