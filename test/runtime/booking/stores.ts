/** Runs a test on the block store and on PostgreSQL. */
import { onTestFinished } from 'vitest';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import { openLibrary } from '../../../runtime/library/opening.js';
import { openStore } from '../../../runtime/node/stores.js';
import { datePart, parseIsoDatetime } from '../../../runtime/values/times.js';
import { hasPostgres, startPostgres, type Cluster } from '../../support/postgres.js';
import { tablesOf } from '../../support/runtime.js';

let cluster: Promise<Cluster> | undefined;

/** For the `afterAll` of each file that asks for a database. */
export async function stopCluster(): Promise<void> {
  (await cluster)?.stop();
  cluster = undefined;
}

export async function newDatabase(): Promise<string> {
  return (await (cluster ??= startPostgres())).database();
}

/** `today` is asked for each group of requests, and gives a date or a datetime. */
export async function openOn(database: string | undefined, definition: string, today: () => string) {
  const tables = await tablesOf(definition);
  const now = () => parseIsoDatetime(today().length > 10 ? today() : `${today()}T00:00`)!;
  const settings = { now, today: () => datePart(now()) };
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
