/** Opens the store that `--data` names. */
import { storeOptions } from '../library/opening.js';
import { openBlockStore } from '../storage/blocks/block-store.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { nodeDisk } from './disk.js';
import { isDatabaseUrl, placeName } from './place-name.js';

export { isDatabaseUrl, placeName };

export interface Access {
  readonly readOnly?: boolean;
  readonly warn?: (message: string) => void;
}

/** Whether the data fits `tables` is not asked here. A new store records them with its first write. */
export async function openStore(data: string, tables: Tables, access: Access = {}): Promise<Store> {
  const [place, options] = [placeName(data), { ...storeOptions(tables), ...access }];
  if (!isDatabaseUrl(data)) return openBlockStore(nodeDisk(data), options);
  const { openPostgresStore } = await import('./postgres/postgres-store.js');
  return openPostgresStore(data, { ...options, place });
}
