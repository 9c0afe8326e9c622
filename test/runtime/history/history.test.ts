import { afterAll, describe, expect, test } from 'vitest';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { entryKeys, listOfRecord } from '../../../runtime/history/keys.js';
import { forget } from '../../../runtime/library/forgetting.js';
import { importInputs } from '../../../runtime/library/importing.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { deskText } from '../../support/library.js';
import { stopCluster, stores } from '../booking/stores.js';
import { entriesOf, expectSound, shelf, storedBytes, undoing } from './rig.js';

afterAll(stopCluster);

for (const store of stores) {
  describe.skipIf(store.isMissing)(store.name, () => {
    /** Entries 1 and 2 add a reader and a book. */
    async function started(today = () => '2027-01-04T09:30') {
      const { library, run } = await store.open(shelf, today);
      await run(['Readers.add', { card: 'ZED9', name: 'Ada Quill', pin: '7391' }], ['Books.add', { title: 'Emma' }]);
      const load = (file: string, text: string, choices = {}) =>
        importInputs(library, [{ kind: library.schema.kindNamed(file), input: bytesInput('new.csv', text) }], choices);
      return { library, run, load };
    }

    test('an entry has who ran what, when, and each record before and after', async () => {
      const { library } = await started();
      await library.submit([{ name: 'Readers.change', inputs: { card: 'ZED9', name: 'Ada Quil' }, who: 'ann' }]);
      expect((await entriesOf(library))[0]).toEqual({
        number: 3,
        time: '2027-01-04T09:30',
        who: 'ann',
        run: 'Readers.change',
        changes: [
          { file: 'Readers', before: { card: 'ZED9', name: 'Ada Quill' }, after: { card: 'ZED9', name: 'Ada Quil' } },
        ],
      });
    });

    test('reading, a refusal and a change to the same value leave no entry', async () => {
      const { library, run } = await started();
      await run(['Books.list', {}], ['Return', { id: 1 }], ['Books.change', { id: 1, title: 'Emma' }]);
      expect((await entriesOf(library)).map(({ number }) => number)).toEqual([2, 1]);
    });

    test('entries are found by file and by record, page after page', async () => {
      const { library, run } = await started();
      const changes = Array.from({ length: 150 }, (_, at): [string, object] =>
        at % 50 === 0
          ? ['Readers.Note.add', { card: 'ZED9', words: 'x' }]
          : ['Books.change', { id: 1, title: `T${at}` }],
      );
      await run(...changes, ['Readers.add', { card: 'ZED', name: 'Bo' }]);
      const numbers = async (query: object) => (await entriesOf(library, { ...query, limit: 2 })).map((e) => e.number);
      expect(await numbers({ file: 'Readers' })).toEqual([153, 103, 53, 3, 1]);
      expect(await numbers({ file: 'Readers', key: ['ZED9'] })).toEqual([103, 53, 3, 1]);
      expect(await numbers({ file: 'Readers', key: ['ZED'] })).toEqual([153]);
      expect(await numbers({ file: 'Readers.Note', key: ['ZED9', 2] })).toEqual([53]);
      expect(await numbers({ file: 'Books', key: [1] })).toHaveLength(148);
      await expect(library.history({ file: 'Readers.Note', key: ['ZED9'] })).rejects.toThrow('card and note');
    });

    test('a wrong change and a wrong deletion are undone, hidden fields and indexes too', async () => {
      const { library, run } = await started();
      await run(['Readers.change', { card: 'ZED9', name: 'Wrong', pin: '0000' }], ['Books.delete', { id: 1 }]);
      expect([await undoing(library, 3), await undoing(library, 4)]).toEqual(['done', 'done']);
      const [reader, books] = await run(['Readers.show', { card: 'ZED9' }], ['Books.list', {}]);
      expect([reader.rows, books.rows]).toEqual([[{ card: 'ZED9', name: 'Ada Quill' }], [{ id: 1, title: 'Emma' }]]);
      const entries = await entriesOf(library);
      expect(entries[0]).toMatchObject({ number: 6, run: 'undo', who: 'bob', undoes: 4 });
      expect(entries[2]).toMatchObject({ number: 4, undoneBy: 6 });
      expect(JSON.stringify(entries)).not.toMatch(/7391|pin/);
      // Entry 1 can only be undone if the pin is as it left it.
      expect(await undoing(library, 1)).toBe('done');
      await expectSound(library);
    });

    test('what has been overtaken is refused, naming what overtook it, until that is undone', async () => {
      const { library, run } = await started();
      await run(['Books.change', { id: 1, title: 'Emmma' }]);
      await library.submit([{ name: 'Books.change', inputs: { id: 1, title: 'Persuasion' }, who: 'ann' }]);
      expect(await undoing(library, 3)).toBe(
        'Entry 3 cannot be undone: Books 1 has been changed since, by entry 4 (Books.change by ann, 2027-01-04 09:30)',
      );
      expect([await undoing(library, 4), await undoing(library, 3)]).toEqual(['done', 'done']);
      expect(await undoing(library, 3)).toMatch(/entry 6 .* has undone it already/);
      expect(await undoing(library, 99)).toBe('There is no entry 99 in the history');
    });

    test('an undo that would break a rule is refused, and changes nothing', async () => {
      const { library, run } = await started();
      await run(
        ['Loans.add', { id: 1, card: 'ZED9' }],
        ['Readers.add', { card: 'B', name: 'Bo', email: 'b@x' }],
        ['Readers.delete', { card: 'B' }],
        ['Readers.add', { card: 'C', name: 'Cy', email: 'b@x' }],
      );
      const before = await storedBytes(library);
      expect(await undoing(library, 2)).toMatch(/Books 1 cannot be deleted while Loans 1 names it/);
      expect(await undoing(library, 5)).toMatch(/^Entry 5 cannot be undone: .*b@x/);
      expect(await storedBytes(library)).toBe(before);
    });

    test('a cancelled booking comes back only while its copy is free', async () => {
      const { library, run } = await store.open(
        deskText.replace('system Desk', 'system Desk { history 9 days }'),
        () => '2027-01-04',
      );
      const book: [string, object] = ['Book', { id: 1, member: 7, wanted: '2027-01-12' }];
      await run(['Items.add', { id: 1, title: 'Emma', copies: 1 }], ['AddMember', { member: 7, name: 'Ann' }], book);
      expect(await undoing(library, 3)).toBe('done');
      expect((await run(book))[0].rows).toMatchObject([{ useDay: '2027-01-12' }]);
      expect(await undoing(library, 4)).toMatch(/^Entry 4 cannot be undone: /);
      expect([await undoing(library, 5), await undoing(library, 4)]).toEqual(['done', 'done']);
      await expectSound(library);
    });

    test('a small import is kept record by record, and can be undone', async () => {
      const { library, run, load } = await started();
      await load('Books', 'id,title\n1,Emma II\n2,Kim\n', { replace: true, who: 'ann' });
      expect((await entriesOf(library))[0]).toMatchObject({
        run: 'import',
        who: 'ann',
        note: 'new.csv',
        changes: [{ before: { title: 'Emma' }, after: { title: 'Emma II' } }, { before: null }],
      });
      await expect(load('Books', 'id,title\n3,Kim\nx,Bad\n')).rejects.toThrow('nothing was stored');
      expect(await undoing(library, 3)).toBe('done');
      expect((await run(['Books.list', {}]))[0].rows).toEqual([{ id: 1, title: 'Emma' }]);
      await expectSound(library);
    });

    test('a large import is kept in summary, and is named as what overtook a change', async () => {
      const { library, load } = await started();
      await load('Books', `id,title\n${Array.from({ length: 10_500 }, (_, at) => `${at + 1},T\n`).join('')}`, {
        replace: true,
      });
      const [entry] = await entriesOf(library, { file: 'Books' });
      expect(entry).toMatchObject({ number: 3, changes: [], summary: [{ file: 'Books', records: 10_500 }] });
      expect(await undoing(library, 3)).toMatch('too many records');
      expect(await undoing(library, 2)).toMatch('Books 1 has been changed since, by entry 3 (import');
      await expectSound(library);
    });

    test('old entries vanish on the day, and leave the store a step at a time', async () => {
      let today = '2027-01-04';
      const { library, run } = await started(() => today);
      await run(
        ...Array.from({ length: 250 }, (_, at): [string, object] => ['Books.change', { id: 1, title: `Old${at}` }]),
      );
      today = '2027-02-03';
      expect(await entriesOf(library)).toHaveLength(252);
      today = '2027-02-04';
      expect(await entriesOf(library)).toEqual([]);
      expect(await undoing(library, 252)).toMatch('kept for 30 days');
      const left = [];
      for (const card of 'ABC') {
        await run(['Readers.add', { card, name: card }]);
        left.push((await storedBytes(library)).split('2027-01-04T').length - 1);
        await expectSound(library);
      }
      expect(left).toEqual([151, 50, 0]);
    });

    test('what the definition makes anonymous does not live on in the history', async () => {
      const { library, run } = await started();
      await run(['Loans.add', { id: 1, card: 'ZED9' }], ['Return', { id: 1 }], ['Anonymise', {}]);
      const entries = await entriesOf(library);
      expect(entries.filter((entry) => JSON.stringify(entry).includes('ZED9')).map(({ run }) => run)).toEqual([
        'Readers.add',
      ]);
      expect(entries[2].changes).toEqual([{ file: 'Loans', before: null, after: { id: 1 } }]);
      expect(await undoing(library, 5)).toMatch('has been forgotten');
      await expectSound(library);
    });

    test('a forgotten reader is nowhere in the store, and others are untouched', async () => {
      const { library, run } = await started();
      await run(
        ['Readers.add', { card: 'B', name: 'Bo' }],
        ['Readers.Note.add', { card: 'ZED9', words: 'Likes Quill pens' }],
        ['Loans.add', { id: 1, card: 'ZED9' }],
        ['Return', { id: 1 }],
        ['Readers.Note.delete', { card: 'ZED9', note: 1 }],
        ['Readers.delete', { card: 'ZED9' }],
      );
      expect(await forget(library, 'Readers', ['ZED9'])).toEqual({
        entries: 6,
        stillStored: [{ file: 'Past', records: 1 }],
      });
      await run(['Past.delete', { past: 1 }]);
      expect(await forget(library, 'Readers', ['ZED9'], 'ann')).toEqual({ entries: 1, stillStored: [] });
      expect(await storedBytes(library)).not.toMatch(/zed9|quill|7391/i);
      expect((await entriesOf(library))[0]).toMatchObject({ run: 'forget', who: 'ann', changes: [] });
      expect(await undoing(library, 3)).toBe('done');
      await expectSound(library);
    });

    test('forgetting a record leaves those of another file that have the same number', async () => {
      const twins = shelf.replace('key #1 past', 'key #1 id');
      const { library, run } = await store.open(twins, () => '2027-01-04');
      await run(['Books.add', { title: 'Emma' }], ['Past.add', { book: 5 }]);
      expect((await forget(library, 'Books', [1])).entries).toBe(1);
      expect(await undoing(library, 2)).toBe('done');
    });

    test('a caller sees only the files and fields that it may read, and undoes nothing else', async () => {
      const { library, run } = await started();
      await run(['Readers.change', { card: 'ZED9', email: 'a@x' }]);
      const files = [{ name: 'Readers', fields: ['card', 'name'] }];
      expect((await entriesOf(library, { files })).map(({ changes }) => changes)).toEqual([
        [{ file: 'Readers', before: null, after: { card: 'ZED9', name: 'Ada Quill' } }],
      ]);
      expect((await library.undo(3, 'bob', { files })).answer).toMatchObject({
        message: expect.stringMatching('may not read'),
      });
    });

    test('verify finds an entry that is unreadable, unlisted or gone', async () => {
      const { library } = await started();
      const books = library.schema.kindNamed('Books');
      const faultsAfter = async (key: string, record?: string) => {
        await library.writing((basis) => library.store.commit(basis, [{ key, record }]));
        return (await verifyLibrary(library)).faults;
      };
      expect(await faultsAfter(listOfRecord(books, books.keyOf([1])).keyOf(2))).toEqual([
        'Entry 2 is missing from the lists of the history',
      ]);
      expect(await faultsAfter(entryKeys.keyOf(2), '[')).toEqual(['Entry 2 of the history cannot be read']);
      expect(await faultsAfter(entryKeys.keyOf(1))).toContain(
        'The history lists an entry for a record that it did not change',
      );
    });
  });
}

test('a system without a history stores none, and says how to start one', async () => {
  const { library, run } = await stores[0].open(shelf.replace('{ history 30 days }', ''), () => '2027-01-04');
  await run(['Books.add', { title: 'Emma' }]);
  expect(await storedBytes(library)).not.toContain('Books.add');
  await expect(library.history()).rejects.toThrow('system Shelf { history 400 days }');
  expect(await undoing(library, 1)).toMatch('keeps no history');
});
