import { CarrelError } from '../../runtime/errors.js';
import type { HistoryQuery } from '../../runtime/history/pages.js';
import { forget } from '../../runtime/library/forgetting.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { limits } from '../../runtime/limits.js';
import { counted } from '../../runtime/wording.js';
import type { StoreFlags } from '../flags.js';
import { entryText } from '../history-text.js';
import { withLibrary } from '../library.js';
import { print, say } from '../output.js';

export interface HistoryFlags extends StoreFlags {
  readonly limit?: number;
  readonly json?: boolean;
}

/** Gives how many entries it printed. */
async function printEntries(
  library: OpenLibrary,
  query: HistoryQuery,
  { limit = Infinity, json }: HistoryFlags,
): Promise<number> {
  let printed = 0;
  let { before } = query;
  do {
    const { entries, next } = await library.history({
      ...query,
      before,
      limit: Math.min(limit - printed, limits.pageEntries),
    });
    await print(
      entries.map((entry) => (json ? `${JSON.stringify(entry)}\n` : entryText(library.schema, entry))).join(''),
    );
    printed += entries.length;
    before = next;
  } while (before !== undefined && printed < limit);
  return printed;
}

export function historyAction(
  definition: string,
  file: string | undefined,
  key: readonly string[],
  flags: HistoryFlags,
): Promise<void> {
  return withLibrary(definition, flags, 'read', async (library) => {
    const printed = await printEntries(library, { file, key: key.length > 0 ? key : undefined }, flags);
    if (printed === 0) say(`The history has nothing${file ? ` about ${[file, ...key].join(' ')}` : ' yet'}.`);
  });
}

export function undoAction(definition: string, number: number, flags: StoreFlags): Promise<void> {
  return withLibrary(definition, flags, 'write', async (library) => {
    const { answer, entry } = await library.undo(number);
    if (!answer.ok) throw new CarrelError('input', answer.message);
    if (entry) await printEntries(library, { before: entry + 1 }, { limit: 1 });
    for (const { text } of answer.printed ?? []) await print(text);
  });
}

export function forgetAction(
  definition: string,
  file: string,
  key: readonly string[],
  flags: StoreFlags,
): Promise<void> {
  return withLibrary(definition, flags, 'write', async (library) => {
    // With a mistyped --data, finding nothing to erase would look like success.
    if (library.store.storedTables === undefined)
      throw new CarrelError('input', `There is no data in ${library.settings.place}, so nothing was forgotten`);
    const { entries, stillStored } = await forget(library, file, key);
    const record = [file, ...key].join(' ');
    await print(
      entries === 0
        ? `The history has nothing about ${record}.\n`
        : `Erased ${record} from ${counted(entries, 'entry', 'entries')} of the history. Earlier backups still have them.\n`,
    );
    if (stillStored.length === 0) return;
    const counts = stillStored.map(({ file, records }) => `  ${file}: ${counted(records, 'record')}\n`);
    await print(
      `These records are stored now, and still name it. Delete or change them, and forget it again:\n${counts.join('')}`,
    );
  });
}
