/** Opens the store that `--data` names. */
import { storeOptions } from '../library/open-library.js';
import { openBlockStore } from '../storage/blocks/block-store.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { nodeDisk } from './disk.js';

export interface Access {
  readonly readOnly?: boolean;
  readonly warn?: (message: string) => void;
}

export function isDatabaseUrl(data: string): boolean {
  return /^postgres(ql)?:\/\//.test(data);
}

/** What messages call a store. A URL loses its password and its options. */
export function placeName(data: string): string {
  return isDatabaseUrl(data) ? data.replace(/\/\/.*@/, '//').replace(/\?.*/, '') : data;
}

/** Whether the data fits `tables` is not asked here. A new store records them with its first write. */
export function openStore(data: string, tables: Tables, access: Access = {}): Promise<Store> {
  return openBlockStore(nodeDisk(data), { ...storeOptions(tables), ...access });
}
