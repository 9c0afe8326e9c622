import { readClock, timeOn } from '../../runtime/library/clock.js';
import { identityFor } from '../../runtime/migration/identity.js';
import { migrate, type MigrationPlan } from '../../runtime/migration/migrate.js';
import { readStoredTables } from '../../runtime/migration/stored-tables.js';
import { backup, safetyBackup } from '../../runtime/node/backups.js';
import { nodeLibrarySettings } from '../../runtime/node/open.js';
import { openStore, storePlace } from '../../runtime/node/stores.js';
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
  const { dryRun, allowLoss, renamedFrom } = flags;
  const tables = await loadTables(definition);
  const data = dataPlace(definition, tables, flags);
  const settings = nodeLibrarySettings({ data, today: flags.today, now: flags.now, memoryBytes: flags.memory });
  const backups = flags.backup ?? besideData(definition, tables, data, 'backups');
  const store = await openStore(data, tables, { readOnly: dryRun, warn });
  try {
    if (store.storedTables === undefined)
      return await print(`Nothing is stored in ${settings.place} yet, so there is nothing to migrate.\n`);
    const place = storePlace(data);
    const identity = identityFor(readStoredTables(store.storedTables), tables, place, {
      isBulkChange: true,
      renamedFrom,
    });
    const takeBackup = flags.backup === undefined ? safetyBackup : backup;
    const choices = {
      today: flags.today,
      keptBecause: allowLoss ? 'It was taken before `migrate --allow-loss`.' : undefined,
    };
    const { changes, records } = await migrate(store, tables, {
      ...settings,
      ...readClock(settings),
      occasion: { time: timeOn(settings), who: systemUser() },
      dryRun,
      allowLoss,
      identity,
      planned: showPlan,
      beforeWriting: async () =>
        announce(`Backed up to ${(await takeBackup({ store, place }, backups, choices)).generation}.\n`),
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
