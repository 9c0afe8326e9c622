import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { CarriedFile } from '../../runtime/storage/backups/note.js';

/** The file of access tokens, for a backup to carry. It holds only their hashes. */
export function carriedTokens(path: string): CarriedFile[] {
  try {
    return [{ role: 'tokens', name: basename(path), text: readFileSync(path, 'utf8') }];
  } catch {
    // Most libraries have none, and the records must be backed up whatever is wrong with it.
    return [];
  }
}
