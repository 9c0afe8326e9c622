/** What `-o` must never replace, since a slip there would cost the library itself. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CarrelError } from '../runtime/errors.js';
import { isStoreFile } from '../runtime/storage/blocks/contents.js';
import { manifestName } from '../runtime/storage/blocks/manifest.js';
import { lockName } from '../runtime/storage/disk.js';
import { isSameFile } from './file-names.js';

export function refuseToOverwrite(output: string, definition: string | undefined): void {
  // A pipe or a device has no real path, and is written in place.
  if (!existsSync(output) || !statSync(output).isFile()) return;
  const what = preciousContent(output, definition);
  if (what) throw new CarrelError('input', `${output} is ${what}, and is left as it is. Name another file with -o`);
}

function preciousContent(output: string, definition: string | undefined): string | undefined {
  const target = realpathSync(output);
  // On Windows and macOS, MANIFEST is the same file as manifest.
  const name = basename(target).toLowerCase();
  if (name.endsWith('.carrel') || (definition !== undefined && isSameFile(definition, output))) return 'a definition';
  const isInStore = existsSync(join(dirname(target), manifestName));
  return isInStore && (isStoreFile(name) || name === lockName) ? 'part of a store' : undefined;
}
