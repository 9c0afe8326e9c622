/** A real import and a real migration, with a fault at each disk operation and then a power cut. */
import { expect, test } from 'vitest';
import { CarrelError } from '../../../runtime/errors.js';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { importInputs } from '../../../runtime/library/importing.js';
import { openLibrary, storeOptions } from '../../../runtime/library/opening.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { migrate } from '../../../runtime/migration/migrate.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import type { Tables } from '../../../runtime/tables/tables.js';
import { FaultyMachine } from '../storage/faulty-disk.js';
import { deskText } from '../../support/library.js';
import { tablesOf } from '../../support/runtime.js';

const small = deskText.replace('system Desk', 'system Desk { blocks 256 bytes }');
const before = await tablesOf(small);
const after = await tablesOf(small.replace('in 0..15', '').replace('order ByAuthor', 'index ByAuthor'));
const today = 20_822;
const settings = { today: () => today };

const storeOn = (machine: FaultyMachine, tables: Tables) => openBlockStore(machine.disk('store'), storeOptions(tables));
const libraryOn = async (machine: FaultyMachine, tables: Tables) =>
  openLibrary(tables, await storeOn(machine, tables), settings);

async function importTitles(machine: FaultyMachine, first: number) {
  const library = await libraryOn(machine, before);
  const rows = Array.from({ length: 30 }, (_, at) => `${first + at},Title ${at},Author ${at % 7}\n`);
  const input = bytesInput('items.csv', `id,title,authors\n${rows.join('')}`);
  await importInputs(library, [{ kind: library.schema.kindNamed('Items'), input }]);
  return library;
}

async function prepared(seed: number) {
  const machine = new FaultyMachine(seed);
  const library = await importTitles(machine, 1);
  await library.submit([
    { name: 'AddMember', inputs: { member: 7, name: 'Ann' } },
    { name: 'Book', inputs: { id: 3, member: 7, wanted: '2027-01-12' } },
  ]);
  await library.close();
  return machine;
}

/** Which layout the store has, and how many titles. It must be sound. */
async function stateOf(machine: FaultyMachine): Promise<string> {
  const old = await libraryOn(machine, before).catch((error) => void expect(error.code).toBe('mismatch'));
  const library = old ?? (await libraryOn(machine, after));
  const { records, faults } = await verifyLibrary(library);
  expect([faults, records['Items.Loan']]).toEqual([[], 1]);
  await library.close();
  return `${old ? 'old' : 'new'} ${records.Items}`;
}

test.each([
  ['an import', 'old 60', (machine: FaultyMachine) => importTitles(machine, 31)],
  ['a migration', 'new 30', async (machine: FaultyMachine) => migrate(await storeOn(machine, after), after, { today })],
])('%s is all there or not at all', async (_, done, work) => {
  const seen = new Set<string>();
  for (const kind of ['once', 'for good', 'full'] as const) {
    for (let at = 0, failed = true; failed; at++) {
      const machine = await prepared(at);
      machine.fault = { kind, at: machine.operations + at };
      const error = await work(machine).then(
        () => undefined,
        (thrown) => thrown,
      );
      failed = machine.failures > 0;
      if (error) expect(error).toBeInstanceOf(CarrelError);
      machine.cutPower();
      const state = await stateOf(machine);
      expect(error ? ['old 30', done] : [done], `${kind} at ${at}`).toContain(state);
      seen.add(state);
    }
  }
  expect(seen.size).toBe(2);
});
