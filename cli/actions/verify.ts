import { CarrelError } from '../../runtime/errors.js';
import { verifyLibrary } from '../../runtime/library/verifying.js';
import { counted } from '../../runtime/wording.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { print } from '../output.js';

export function verifyAction(definition: string, flags: StoreFlags): Promise<void> {
  return withLibrary(definition, flags, 'read', async (library) => {
    // A nightly job must not take a mistyped --data for a sound store.
    if (library.store.storedTables === undefined) throw new CarrelError('input', 'There is nothing to verify');
    const { place } = library.settings;
    const { records, faults } = await verifyLibrary(library);
    if (faults.length > 0) {
      throw new CarrelError(
        'damaged',
        `${faults.join('\n')}\n${place} has ${counted(faults.length, 'fault')}. \`carrel restore\` brings back a backup.`,
      );
    }
    const counts = Object.entries(records).map(([name, count]) => `${name}: ${counted(count, 'record')}\n`);
    await print(`${counts.join('')}${place} is sound.\n`);
  });
}
