/** With a fault at each disk operation and then a power cut, the records and the history still agree. */
import { expect, test } from 'vitest';
import { CarrelError } from '../../../runtime/errors.js';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { forget } from '../../../runtime/library/forgetting.js';
import { importInputs } from '../../../runtime/library/importing.js';
import type { OpenLibrary } from '../../../runtime/library/open-library.js';
import { openLibrary, storeOptions } from '../../../runtime/library/opening.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { rowsOf, tablesOf } from '../../support/runtime.js';
import { FaultyMachine } from '../storage/faulty-disk.js';
import { entriesOf, expectSound, shelf } from './rig.js';

const tables = await tablesOf(shelf.replace('history', 'blocks 256 bytes history'));
const libraryOn = async (machine: FaultyMachine) =>
  openLibrary(tables, await openBlockStore(machine.disk('store'), storeOptions(tables)), { today: () => 20_822 });

const input = bytesInput('books.csv', 'title\nKim\nHeidi\n');
const before = 'Emma | Books.add 1';

test.each<[string, string, (library: OpenLibrary) => Promise<unknown>]>([
  [
    'a change',
    'Kim | Books.change 1, Books.add 1',
    (library) => rowsOf(library, 'Books.change', { id: 1, title: 'Kim' }),
  ],
  ['an undo', ' | undo 1, Books.add 1', (library) => library.undo(1)],
  [
    'an import',
    'Emma, Kim, Heidi | import 2, Books.add 1',
    (library) => importInputs(library, [{ kind: library.schema.kindNamed('Books'), input }]),
  ],
  ['forgetting', 'Emma | forget 0, Books.add 0', (library) => forget(library, 'Books', [1])],
])('%s is in both or in neither', async (_, after, work) => {
  const seen = new Set<string>();
  for (const kind of ['once', 'for good', 'full'] as const) {
    for (let at = 0, failed = true; failed; at++) {
      const machine = new FaultyMachine(at);
      const library = await libraryOn(machine);
      await rowsOf(library, 'Books.add', { title: 'Emma' });
      machine.fault = { kind, at: machine.operations + at };
      const error = await work(library).then(
        () => undefined,
        (thrown) => thrown,
      );
      failed = machine.failures > 0;
      if (error) expect(error).toBeInstanceOf(CarrelError);
      machine.cutPower();

      const reopened = await libraryOn(machine);
      const titles = (await rowsOf(reopened, 'Books.list')).map(({ title }) => title);
      const entries = (await entriesOf(reopened)).map(({ run, changes }) => `${run} ${changes.length}`);
      const state = `${titles.join(', ')} | ${entries.join(', ')}`;
      expect(error ? [before, after] : [after], `${kind} at ${at}`).toContain(state);
      await expectSound(reopened);
      seen.add(state);
    }
  }
  expect(seen.size).toBe(2);
});
