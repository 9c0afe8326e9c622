/** What `-o` must never replace, since a slip there would cost the library itself. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { isStoreFile } from '../runtime/storage/blocks/contents.js';
import { manifestName } from '../runtime/storage/blocks/manifest.js';

export function refuseToOverwrite(output: string, definition: string | undefined): void {
  // A pipe or a device has no real path, and is written in place.
  if (!existsSync(output) || !statSync(output).isFile()) return;
  const target = realpathSync(output);
  const isDefinition = definition !== undefined && resolve(definition) === resolve(output);
  const what =
    isDefinition || target.endsWith('.carrel')
      ? 'a definition'
      : isStoreFile(basename(target)) && existsSync(join(dirname(target), manifestName)) && 'part of a store';
  if (what) throw new CarrelError('input', `${output} is ${what}, and is left as it is. Name another file with -o`);
}
