/** Where a definition's data is, and the folders that are kept beside it. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { fitsLayout } from '../runtime/migration/differences.js';
import { readStoredTables } from '../runtime/migration/stored-tables.js';
import { nodeDisk } from '../runtime/node/disk.js';
import { isDatabaseUrl } from '../runtime/node/stores.js';
import { tablesIn } from '../runtime/storage/blocks/contents.js';
import type { FileTable } from '../runtime/tables/descriptors.js';
import type { Tables } from '../runtime/tables/tables.js';
import type { StoreFlags } from './flags.js';
import { warn } from './output.js';

export function usualDataFolder(definition: string, tables: Tables): string {
  return join(dirname(definition), `${tables.system}.data`);
}

export function dataPlace(definition: string, tables: Tables, { data }: StoreFlags): string {
  const named = data ?? process.env.CARREL_DATA;
  if (named) return named;
  const usual = usualDataFolder(definition, tables);
  const orphan = existsSync(usual) ? undefined : orphanIn(dirname(definition));
  if (!orphan) return usual;
  const problem = `There is no ${usual}, but there is ${orphan}. If you renamed the system, rename that folder to match`;
  // A mere warning would come too late: the command would go on to make the folder that the user is told to rename to.
  if (holdsSameFiles(orphan, tables)) {
    throw new CarrelError('input', `${problem}. To start a new store beside it, name ${usual} with --data`);
  }
  warn(problem);
  return usual;
}

function holdsSameFiles(folder: string, tables: Tables): boolean {
  const storedTables = tablesIn(nodeDisk(folder));
  if (storedTables === undefined) return false;
  const isKept = ({ name, number }: FileTable): boolean =>
    tables.files.some((file) => file.name === name && file.number === number);
  const stored = readStoredTables(storedTables);
  return stored.files.length > 0 && stored.files.every(isKept) && fitsLayout(stored, tables);
}

/** A data folder that none of the definitions beside it would use. */
function orphanIn(folder: string): string | undefined {
  try {
    const names = readdirSync(folder);
    const systems = names
      .filter((name) => name.endsWith('.carrel'))
      .flatMap((name) => [...readFileSync(join(folder, name), 'utf8').matchAll(/\bsystem\s+`?([^\s`{]+)/g)]);
    const orphan = names.find(
      (name) =>
        name.endsWith('.data') &&
        !systems.some(([, system]) => name === `${system}.data`) &&
        statSync(join(folder, name)).isDirectory(),
    );
    return orphan && systems.length > 0 ? join(folder, orphan) : undefined;
  } catch {
    // This is only advice.
    return undefined;
  }
}

/** `Desk.data.backups`, or for a database `Desk.backups` beside the definition. */
export function besideData(definition: string, tables: Tables, data: string, ending: string): string {
  return `${isDatabaseUrl(data) ? join(dirname(definition), tables.system) : resolve(data)}.${ending}`;
}
