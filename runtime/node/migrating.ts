/** A migration of the data in a folder or a database, with the backup that goes before it. */
import { readClock, timeOn } from '../library/clock.js';
import { identityFor } from '../migration/identity.js';
import { migrate, type Migration, type MigrationPlan } from '../migration/migrate.js';
import { readStoredTables } from '../migration/stored-tables.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { backup, safetyBackup } from './backups.js';
import { nodeLibrarySettings } from './open.js';
import { storePlace } from './stores.js';

export interface MigrationRequest {
  readonly data: string;
  /** The folder for the backup, and whether the user has named it. */
  readonly backups: { readonly folder: string; readonly isNamed: boolean };
  readonly today?: string;
  readonly now?: string;
  readonly who?: string;
  readonly memoryBytes?: number;
  readonly dryRun?: boolean;
  readonly allowLoss?: boolean;
  readonly renamedFrom?: string;
  readonly planned?: (plan: MigrationPlan) => Promise<void> | void;
  readonly backedUp?: (generation: string) => Promise<void> | void;
}

/** The store must hold something. */
export function migrateData(store: Store, tables: Tables, request: MigrationRequest): Promise<Migration> {
  const { data, backups, today, who, dryRun, allowLoss, renamedFrom, planned, backedUp } = request;
  const settings = nodeLibrarySettings(request);
  const place = storePlace(data);
  const stored = readStoredTables(store.storedTables as string);
  const keptBecause = allowLoss ? 'It was taken before a migration that was allowed to lose data.' : undefined;
  return migrate(store, tables, {
    ...settings,
    ...readClock(settings),
    occasion: { time: timeOn(settings), who },
    dryRun,
    allowLoss,
    identity: identityFor(stored, tables, place, { isBulkChange: true, renamedFrom }),
    planned,
    async beforeWriting() {
      const takeBackup = backups.isNamed ? backup : safetyBackup;
      const { generation } = await takeBackup({ store, place }, backups.folder, { today, keptBecause });
      await backedUp?.(generation);
    },
  });
}
