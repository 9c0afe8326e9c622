import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { print, say } from '../output.js';

export function reorganizeAction(definition: string, flags: StoreFlags): Promise<void> {
  return withLibrary(definition, flags, 'write', async (library) => {
    const { place } = library.settings;
    if (library.store.storedTables === undefined) return say(`Nothing is stored in ${place} yet.`);
    await library.reorganize();
    await print(`${place} is reorganized.\n`);
  });
}
