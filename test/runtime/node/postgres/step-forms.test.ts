import { expect, test } from 'vitest';
import { libraryOf, recordsOf, rowsOf, textOf } from '../../../support/library.js';
import { hasPostgres } from '../../../support/postgres.js';
import { lendingDesk } from '../../transactions/step-forms.js';
import { upTo, useCluster } from './rig.js';

const cluster = useCluster();

test.skipIf(!hasPostgres)('references, ranges and try work on records that have yet to be fetched', async () => {
  const options = { data: await cluster.database(), today: '2027-01-04' };
  const writer = await libraryOf(lendingDesk, options);
  await writer.run('Readers.add', { card: 1, name: 'Ann' });
  const ids = upTo(150);
  await Promise.all(ids.map((id) => writer.run('Titles.add', { id, title: id % 3 === 0 ? 'Emma' : 'Kim' })));
  await Promise.all(ids.map((id) => writer.run('Copies.add', { barcode: `B${id}`, book: id })));
  await Promise.all(ids.map((id) => writer.run('Loans.add', { barcode: `B${id}`, card: 1 })));

  const library = await libraryOf(lendingDesk, options);
  expect(await rowsOf(library, 'Nested')).toEqual([
    { step: 1 },
    { words: 'changed' },
    { id: 2 },
    { why: 'first, second' },
  ]);
  expect((await recordsOf(library, 'Notes')).map(({ words }) => words)).toEqual(['changed', 'inner', 'counted']);
  expect(await rowsOf(library, 'Emmas')).toEqual([{ n: 50 }]);
  expect(await rowsOf(library, 'Shelved')).toEqual([{ n: 50 }]);
  expect((await textOf(library.report('OnLoan'))).match(/Kim, Ann/g)).toHaveLength(100);
  expect(await library.verify()).toEqual([]);
});
