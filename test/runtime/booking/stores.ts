/** Runs a test on the block store and on PostgreSQL. */
import { afterAll, onTestFinished } from 'vitest';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import { openLibrary } from '../../../runtime/library/opening.js';
import { openStore } from '../../../runtime/node/stores.js';
import { parseIsoDate } from '../../../runtime/values/dates.js';
import { hasPostgres, startPostgres, type Cluster } from '../../support/postgres.js';
import { tablesOf } from '../../support/runtime.js';

let cluster: Promise<Cluster> | undefined;
afterAll(async () => (await cluster)?.stop());

export async function newDatabase(): Promise<string> {
  return (await (cluster ??= startPostgres())).database();
}

/** `today` is asked for each group of requests. */
export async function openOn(database: string | undefined, definition: string, today: () => string) {
  const tables = await tablesOf(definition);
  const settings = { today: () => parseIsoDate(today())! };
  const library = database
    ? await openLibrary(tables, await openStore(database, tables, {}), settings)
    : await openInMemory(tables, settings);
  onTestFinished(() => library.close());
  /** Sends the requests as one group, and gives their answers. */
  const run = async (...requests: [name: string, inputs: object][]): Promise<any[]> => {
    const results = await library.submit(requests.map(([name, inputs]) => ({ name, inputs: { ...inputs } })));
    return results.map(({ answer }) => answer);
  };
  return { library, run };
}

export const stores = [
  {
    name: 'blocks',
    isMissing: false,
    open: (definition: string, today: () => string) => openOn(undefined, definition, today),
  },
  {
    name: 'PostgreSQL',
    isMissing: !hasPostgres,
    open: async (definition: string, today: () => string) => openOn(await newDatabase(), definition, today),
  },
];
