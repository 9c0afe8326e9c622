import type { MigrationPlan } from '../../runtime/migration/migrate.js';
import { migrateData } from '../../runtime/node/migrating.js';
import { openStore, placeName } from '../../runtime/node/stores.js';
import { counted } from '../../runtime/wording.js';
import { besideData, dataPlace } from '../data-place.js';
import { loadTables } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { announce, print, warn } from '../output.js';
import { systemUser } from '../system-user.js';

export type MigrateFlags = StoreFlags & {
  dryRun?: boolean;
  allowLoss?: boolean;
  backup?: string;
  renamedFrom?: string;
  memory?: number;
};

function showPlan({ changes, renamings, remarks }: MigrationPlan): Promise<void> {
  const steps = [...renamings, ...changes].map((step) => `  ${step}`);
  const lines = steps.length > 0 ? ['The plan:', ...steps, ...remarks] : remarks;
  return announce(lines.map((line) => `${line}\n`).join(''));
}

export async function migrateAction(definition: string, flags: MigrateFlags): Promise<void> {
  const { dryRun } = flags;
  const tables = await loadTables(definition);
  const data = dataPlace(definition, tables, flags);
  const backups = {
    folder: flags.backup ?? besideData(definition, tables, data, 'backups'),
    isNamed: flags.backup !== undefined,
  };
  const store = await openStore(data, tables, { readOnly: dryRun, warn });
  try {
    if (store.storedTables === undefined)
      return await print(`Nothing is stored in ${placeName(data)} yet, so there is nothing to migrate.\n`);
    const { changes, records } = await migrateData(store, tables, {
      ...flags,
      data,
      backups,
      who: systemUser(),
      memoryBytes: flags.memory,
      planned: showPlan,
      backedUp: (generation) => announce(`Backed up to ${generation}.\n`),
    });
    if (changes.length === 0) await print('The data already has this layout.\n');
    else
      await print(
        dryRun
          ? `${counted(records, 'record')} can be migrated. Nothing was changed.\n`
          : `${counted(records, 'record')} migrated.\n`,
      );
  } finally {
    await store.close();
  }
}
