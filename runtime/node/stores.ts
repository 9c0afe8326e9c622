/** Opens the store that `--data` names. */
import { CarrelError } from '../errors.js';
import { storeOptions } from '../library/opening.js';
import { openBlockStore } from '../storage/blocks/block-store.js';
import type { Store } from '../storage/store.js';
import type { Tables } from '../tables/tables.js';
import { nodeDisk } from './disk.js';

export interface Access {
  readonly readOnly?: boolean;
  readonly warn?: (message: string) => void;
}

export function isDatabaseUrl(data: string): boolean {
  return /^postgres(ql)?:\/\//i.test(data);
}

/** What messages call a store. A URL loses its user, password and options; one that may hide them elsewhere is refused. */
export function placeName(data: string): string {
  if (!/^\s*[a-z][a-z\d+.:-]+:\/\/|^\s*postgres(ql)?:/i.test(data)) return data;
  if (!isDatabaseUrl(data))
    throw new CarrelError('input', 'The data must be in a folder, or at a URL that starts postgres://');
  const [, host, path = '', options = ''] =
    /^\w+:\/\/(?:[^/?#]*@)?((?:[^/?#@:[\]]*|\[[\da-f:.]+\])(?::\d{1,5})?)(\/[^?#@]*)?(\?[^#]*)?$/i.exec(data) ?? [];
  if (host === undefined || (path === '' && options.includes('@'))) {
    const form = 'postgres://USER:PASSWORD@HOST:PORT/DATABASE';
    throw new CarrelError(
      'input',
      `The URL is not in the form ${form}. In a password, write / as %2F, ? as %3F and # as %23`,
    );
  }
  return `postgres://${host}${path}`;
}

/** Whether the data fits `tables` is not asked here. A new store records them with its first write. */
export async function openStore(data: string, tables: Tables, access: Access = {}): Promise<Store> {
  const [place, options] = [placeName(data), { ...storeOptions(tables), ...access }];
  if (!isDatabaseUrl(data)) return openBlockStore(nodeDisk(data), options);
  const { openPostgresStore } = await import('./postgres/postgres-store.js');
  return openPostgresStore(data, { ...options, place });
}
