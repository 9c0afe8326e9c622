/** The library that the thread has open, and changing it for one with another definition. */
import { assert, CarrelError } from '../../runtime/errors.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { fitsLayout } from '../../runtime/migration/differences.js';
import { newIdentity } from '../../runtime/migration/identity.js';
import { MigrationRefused, type MigrationPlan } from '../../runtime/migration/migrate.js';
import { readStoredTables } from '../../runtime/migration/stored-tables.js';
import { migrateData, type MigrationRequest } from '../../runtime/node/migrating.js';
import { openInNode } from '../../runtime/node/open.js';
import { openStore, type Access } from '../../runtime/node/stores.js';
import type { Tables } from '../../runtime/tables/tables.js';
import type { MigrationOutlook } from '../../runtime/views/managing.js';
import { ReadingWatch, type Supervision } from './supervision.js';

export interface OpeningSettings extends Pick<MigrationRequest, 'data' | 'today' | 'now'> {
  /** Where the backup before a migration goes. */
  readonly safetyBackups: string;
}

export class OpenedLibrary {
  private opened: OpenLibrary | undefined;
  private hasTokens = false;

  /** `exclusively` holds back the main thread's other calls until its work is over. */
  constructor(
    private readonly settings: OpeningSettings,
    private readonly access: Pick<Access, 'warn' | 'onChange'>,
    private readonly supervision: Supervision,
    private readonly exclusively: <T>(work: () => Promise<T>) => Promise<T>,
  ) {}

  get library(): OpenLibrary {
    assert(this.opened, 'the library to be open');
    return this.opened;
  }

  async open(tables: Tables, hasTokens = this.hasTokens): Promise<void> {
    const { data, today, now } = this.settings;
    const identity = { ...newIdentity(tables.system), needsTokens: hasTokens || undefined };
    this.hasTokens = hasTokens;
    this.opened = await openInNode(tables, { data, today, now, ...this.access, identity, lockAtOnce: true });
    this.opened.supervise(this.supervision);
  }

  async close(): Promise<void> {
    await this.opened?.close();
  }

  /** Takes up the tables if the data fits them. If not, changes nothing, and says what a migration would do. */
  async redefine(tables: Tables): Promise<MigrationOutlook | undefined> {
    if (await this.followMigration(tables)) return undefined;
    const { library } = this;
    const { storedTables } = library.store;
    if (storedTables === undefined || fitsLayout(readStoredTables(storedTables), tables)) {
      await this.reopen(tables);
      return undefined;
    }
    let plan: MigrationPlan = { changes: [], renamings: [], remarks: [] };
    const { store } = new ReadingWatch(this.supervision, 'The plan').over(library);
    const trial = Object.create(library.store, {
      snapshot: { value: store.snapshot },
      storedTables: { value: storedTables },
    }) as typeof store;
    const obstaclesWhen = (allowLoss: boolean): Promise<readonly string[]> =>
      migrateData(trial, tables, {
        ...this.request,
        dryRun: true,
        allowLoss,
        planned: (made) => void (plan = allowLoss ? plan : made),
      }).then(
        () => [],
        (error: unknown) => (error instanceof MigrationRefused ? error.reasons : Promise.reject(error as Error)),
      );
    const losses = await obstaclesWhen(false);
    const misfits = losses.length > 0 ? await obstaclesWhen(true) : [];
    return {
      steps: [...plan.renamings, ...plan.changes],
      remarks: plan.remarks,
      obstacles: misfits.length > 0 ? misfits : losses,
      losesData: losses.length > 0 && misfits.length === 0,
    };
  }

  /** Takes up the tables if another server on the database has migrated the data, and says whether it has. */
  async followMigration(tables: Tables): Promise<boolean> {
    const outdated = this.library;
    try {
      await outdated.reading(async () => undefined);
      return false;
    } catch (error) {
      if (!(error instanceof CarrelError && error.code === 'mismatch')) throw error;
    }
    await this.exclusively(async () => {
      await this.open(tables);
      await outdated.close();
    });
    return true;
  }

  /** Gives the folder of the backup that was taken first. */
  async migrate(tables: Tables, allowLoss: boolean, who: string | undefined): Promise<string | undefined> {
    let backup: string | undefined;
    await this.reopen(tables, async () => {
      const store = await openStore(this.settings.data, tables, this.access);
      const backedUp = (generation: string): void => void (backup = generation);
      await migrateData(store, tables, { ...this.request, allowLoss, who, backedUp }).finally(() => store.close());
    });
    return backup;
  }

  private get request(): MigrationRequest {
    const { data, today, now, safetyBackups } = this.settings;
    return { data, today, now, backups: { folder: safetyBackups, isNamed: false } };
  }

  /** If anything fails, the definition from before goes on running. */
  private reopen(tables: Tables, whileClosed?: () => Promise<void>): Promise<void> {
    return this.exclusively(async () => {
      const before = this.library.tables;
      await this.close();
      try {
        await whileClosed?.();
        await this.open(tables);
      } catch (error) {
        await this.open(before);
        throw error;
      }
    });
  }
}
