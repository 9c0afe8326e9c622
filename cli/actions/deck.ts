import { runJob } from '../../runtime/historical/decks/run-job.js';
import { CarrelError } from '../../runtime/errors.js';
import { nodeDisk } from '../../runtime/node/disk.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { nodeScratch } from '../../runtime/node/scratch.js';
import { isDatabaseUrl } from '../../runtime/node/stores.js';
import { localToday, parseIsoDate } from '../../runtime/values/dates.js';
import { dataPlace } from '../data-place.js';
import { loadTables } from '../definition.js';
import type { StoreFlags } from '../flags.js';
import { OutputClosed, print, say } from '../output.js';

export type DeckFlags = StoreFlags & { encoding?: string; memory?: number };

/** Gives the job's highest completion code. */
export async function deckAction(definition: string, job: string, flags: DeckFlags): Promise<number> {
  const tables = await loadTables(definition);
  const data = dataPlace(definition, tables, flags);
  if (isDatabaseUrl(data)) throw new CarrelError('input', "A job's data sets are files. Name a folder with --data");
  return runJob(tables, await fileInput(job), {
    disk: nodeDisk(data),
    scratch: nodeScratch(),
    today: parseIsoDate(flags.today ?? '') ?? localToday(),
    memoryBytes: flags.memory,
    encoding: flags.encoding,
    print,
    say,
  }).catch((error: unknown) => {
    if (!(error instanceof OutputClosed)) throw error;
    // Other commands may end quietly here, but a job may have had files still to update.
    say('The job was stopped, as nothing is reading what it prints.');
    return 8;
  });
}
