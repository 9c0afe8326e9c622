/** What a restore does beside bringing back the records: the files that a backup carries, and word of the journal. */
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readStoredTables } from '../runtime/migration/stored-tables.js';
import { cannot } from '../runtime/node/system-errors.js';
import type { RestorePlan } from '../runtime/recovery/restore-plan.js';
import { staysInside, type CarriedFile } from '../runtime/storage/backups/note.js';
import { toTheSecond, type Stamp } from '../runtime/storage/backups/stamp.js';
import { counted } from '../runtime/wording.js';
import { announce, print, warn, writeOutput } from './output.js';
import { tokensPath } from './token-file.js';

/** Nothing, for a calendar file that lay outside the definition's folder. */
function pathOf({ role, name }: CarriedFile, definition: string, system: string): string | undefined {
  if (role === 'definition') return definition;
  if (role === 'tokens') return tokensPath(definition, system);
  return staysInside(name) ? join(dirname(definition), name) : undefined;
}

/** Writes only those that are missing. */
export async function bringBackFiles(
  definition: string,
  { generation, files, spoilt, tables }: RestorePlan,
): Promise<void> {
  const storedTables = tables ?? generation.tables;
  if (storedTables === undefined) return;
  const { system } = readStoredTables(storedTables);
  for (const name of spoilt) warn(`the copy of ${name} in ${generation.disk.place} is damaged`);
  for (const file of files) {
    const path = pathOf(file, definition, system);
    if (path === undefined) {
      if (!existsSync(definition) || !existsSync(join(dirname(definition), file.name)))
        warn(
          `${file.name} is outside the definition's folder. If you need it, copy it from ${generation.disk.folder('files').place}`,
        );
      continue;
    }
    if (existsSync(path)) continue;
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (cause) {
      throw cannot('storage', `make the folder for ${path}`, cause);
    }
    await writeOutput([file.text], path);
    await announce(`Brought back ${path}.\n`);
  }
}

function timeOf(stamp: Stamp): string {
  return toTheSecond(stamp).replace('T', ' ');
}

export async function describeReplay({ commits, reaches, unreached, mayEndEarly }: RestorePlan): Promise<void> {
  if (commits > 0)
    await print(`Replayed ${counted(commits, 'commit')} from the journal, the last made at ${timeOf(reaches)}.\n`);
  if (mayEndEarly && !unreached)
    warn(`the backup goes no further than ${timeOf(reaches)}. Anything that was done after that is not restored`);
  if (!unreached) return;
  warn(
    `what was done from ${timeOf(reaches)} to ${timeOf(unreached)} is not restored. ` +
      'Part of the journal is missing or damaged there, or a change was too large for it and no backup followed',
  );
}
