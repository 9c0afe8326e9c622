import { resolve, sep } from 'node:path';
import { CarrelError } from '../../runtime/errors.js';
import { backup } from '../../runtime/node/backups.js';
import { nodeDisk } from '../../runtime/node/disk.js';
import { isDatabaseUrl, openStore, storePlace } from '../../runtime/node/stores.js';
import { counted } from '../../runtime/wording.js';
import { carriedTokens } from '../../server/backups/tokens.js';
import { dataPlace } from '../data-place.js';
import { loadDefinition } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { withLibrary } from '../library.js';
import { print, warn } from '../output.js';
import { tokensPath } from '../token-file.js';

export type BackupFlags = StoreFlags & { format?: '1968' };

/** A backup is always in a folder, and an empty name would mean the current one. */
export function checkBackupPlace(place: string): void {
  if (place !== '' && !isDatabaseUrl(place)) return;
  throw new CarrelError('input', 'Name a folder for the backup. A database is named with --data');
}

export function warnIfInside(data: string, backups: string): void {
  if (!`${resolve(backups)}${sep}`.startsWith(`${storePlace(data).address}${sep}`)) return;
  warn(`${backups} is inside the data folder, and would be lost with it. Back up to another disk`);
}

export async function backupAction(definition: string, to: string, flags: BackupFlags): Promise<void> {
  checkBackupPlace(to);
  if (flags.format) return imageAction(definition, to, flags);
  const { tables, files } = await loadDefinition(definition);
  const data = dataPlace(definition, tables, flags);
  // A backup carries its own tables, so it can be taken even when the definition has moved on.
  const store = await openStore(data, tables, { readOnly: true, warn });
  try {
    const place = storePlace(data);
    warnIfInside(data, to);
    const tokens = carriedTokens(tokensPath(definition, tables.system));
    const { generation } = await backup({ store, place }, to, { files: [...files, ...tokens], today: flags.today });
    await print(`Backed up ${place.name} to ${generation}, and checked it.\n`);
  } finally {
    await store.close();
  }
}

async function imageAction(definition: string, to: string, flags: StoreFlags): Promise<void> {
  const { writeImage } = await import('../../runtime/historical/image/write-image.js');
  await withLibrary(definition, flags, 'read', async (library) => {
    if (library.store.storedTables === undefined) {
      throw new CarrelError('input', `There is no data in ${library.settings.place} to back up`);
    }
    const records = await library.reading((snapshot) => writeImage(library.schema, snapshot, nodeDisk(to)));
    await print(`Wrote ${counted(records, 'record')} to ${to}, as a 1968 image.\n`);
  });
}
