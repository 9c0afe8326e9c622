import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { deskText, libraryOf, recordsOf, rowsOf } from '../../support/library.js';

async function desk(options = {}) {
  const library = await libraryOf(deskText, options);
  await rowsOf(library, 'AddMember', { member: 7, name: 'Ann' });
  await rowsOf(library, 'AddItem', { id: 1, title: 'Emma', authors: 'Austen' });
  return library;
}

const booking = { id: 1, member: 7, wanted: '2027-01-12' };

describe('a transaction', () => {
  test('that is refused undoes its steps, and uses no number', async () => {
    const library = await desk();
    await rowsOf(library, 'Book', booking);
    expect(await library.run('Book', booking)).toMatchObject({ error: 'refused' });
    expect(await rowsOf(library, 'Book', { ...booking, wanted: '2027-03-02' })).toMatchObject([{ ref: 2 }]);
    expect(await recordsOf(library, 'Items')).toMatchObject([{ timesBooked: 2 }]);
  });

  test('never uses the number of a cancelled booking again', async () => {
    const library = await desk();
    await rowsOf(library, 'Book', booking);
    expect(await library.run('Cancel', { id: 1, ref: 1 })).toEqual({ ok: true, rows: [] });
    expect(await rowsOf(library, 'Book', booking)).toMatchObject([{ ref: 2, copy: 1 }]);
  });

  test('words its refusals with values', async () => {
    const library = await desk();
    await rowsOf(library, 'AddMember', { member: 8, name: 'Bo', fines: '10' });
    expect(await library.run('Book', { ...booking, member: 8 })).toMatchObject({ message: 'Bo owes 10.00' });
    expect(await library.run('Book', { ...booking, id: 2 })).toMatchObject({ message: 'No item 2' });
  });

  test('is refused by a duplicate key, and by a value that does not fit', async () => {
    const library = await desk();
    expect(await library.run('AddItem', { id: 1, title: 'Other' })).toMatchObject({ error: 'refused' });
    await rowsOf(library, 'Items.change', { id: 1, timesBooked: 999_999 });
    expect(await library.run('Book', booking)).toMatchObject({
      error: 'refused',
      message: expect.stringMatching(/^Items.timesBooked: /),
    });
    expect(await recordsOf(library, 'Items')).toMatchObject([{ title: 'Emma', timesBooked: 999_999 }]);
  });

  test.each([
    ['id', { ...booking, id: undefined }],
    ['id', { ...booking, id: 1.5 }],
    ['id', { ...booking, id: -1 }],
    ['id', { ...booking, id: 1_000_000 }],
    ['id', { ...booking, id: true }],
    ['member', { ...booking, member: 'seven' }],
    ['member', { ...booking, member: { $gt: 0 } }],
    ['wanted', { ...booking, wanted: '2027-02-30' }],
    ['wanted', { ...booking, wanted: 20270112 }],
    ['wanted', { ...booking, wanted: '' }],
    ['colour', { ...booking, colour: 'red' }],
    ['constructor', { ...booking, constructor: 1 }],
  ])('names %s as invalid in %j', async (field, inputs) => {
    const library = await desk();
    expect(await library.run('Book', inputs)).toMatchObject({ ok: false, error: 'invalid', field });
    expect(await recordsOf(library, 'Items.Loan')).toEqual([]);
  });

  test('that is asked for with others sees their writes, in order', async () => {
    const library = await desk();
    const answers = await Promise.all(Array.from({ length: 50 }, () => library.run('Book', booking)));
    expect(answers.map(({ ok }) => ok)).toEqual([true, ...Array(49).fill(false)]);
  });

  test('keeps text trimmed and in NFC, and takes empty text as absent', async () => {
    const library = await desk();
    await rowsOf(library, 'AddItem', { id: 2, title: '  De\u0301chets ', authors: ' ' });
    expect(await rowsOf(library, 'Items.show', { id: 2 })).toEqual([
      { id: 2, title: 'D\u00e9chets', copies: 1, condition: 'G', timesBooked: 0 },
    ]);
  });
});

describe('Search', () => {
  test.each([
    ['the hun', ['The Hunger Games']],
    ['HUN', ['The Hunger Games']],
    ['the', ['Theft']],
    ['dec', ['Déchets']],
    ['new', ['New York', 'Newark']],
    ['ohara', ["O'Hara"]],
    ['zz', []],
  ])('for "%s" finds %j', async (title, found) => {
    const library = await desk();
    const titles = ['Newark', 'Theft', 'The Hunger Games', "O'Hara", 'New York', 'Déchets'];
    for (const [at, each] of titles.entries()) await rowsOf(library, 'AddItem', { id: 10 + at, title: each });
    expect((await rowsOf(library, 'Search', { title })).map((row) => row.title)).toEqual(found);
  });

  test('follows a changed title', async () => {
    const library = await desk();
    await rowsOf(library, 'Items.change', { id: 1, title: 'Persuasion' });
    expect(await rowsOf(library, 'Search', { title: 'emma' })).toEqual([]);
    expect(await rowsOf(library, 'Search', { title: 'pers' })).toHaveLength(1);
  });
});

describe('maintenance', () => {
  test('adds, changes, lists and deletes', async () => {
    const library = await desk();
    expect(await rowsOf(library, 'Items.add', { id: 2, title: 'Kim', year: -720, condition: 'W' })).toEqual([
      { id: 2 },
    ]);
    await rowsOf(library, 'Items.change', { id: 1, authors: null, copies: 4 });
    expect(await rowsOf(library, 'Items.list', { copies: 4 })).toEqual([
      { id: 1, title: 'Emma', copies: 4, condition: 'G', timesBooked: 0 },
    ]);
    expect(await library.run('Items.change', { id: 1, title: null })).toMatchObject({
      error: 'invalid',
      field: 'title',
    });
    await rowsOf(library, 'Items.delete', { id: 1 });
    expect(await rowsOf(library, 'Items.list')).toMatchObject([{ id: 2, year: -720 }]);
    expect(await library.run('Items.show', { id: 1 })).toMatchObject({ error: 'refused' });
  });

  test('keeps a header that has details, and a record that is named', async () => {
    const library = await desk();
    await rowsOf(library, 'Book', booking);
    expect(await library.run('Items.delete', { id: 1 })).toMatchObject({ message: expect.stringMatching(/has Loan/) });
    expect(await library.run('Members.delete', { member: 7 })).toMatchObject({
      message: expect.stringMatching(/names it/),
    });
    expect(await library.run('Items.Loan.change', { id: 1, ref: 1, member: 9 })).toMatchObject({ error: 'refused' });
    await rowsOf(library, 'Items.Loan.delete', { id: 1, ref: 1 });
    await rowsOf(library, 'Members.delete', { member: 7 });
    expect(await library.verify()).toEqual([]);
  });
});

describe('a request id', () => {
  test('gets the first answer again, also after a restart, and does nothing more', async () => {
    const data = join(scratchFolder(), 'data');
    const first = await desk({ data });
    const answer = await first.run('Book', booking, { requestId: 'a' });
    await first.close();
    const second = await libraryOf(deskText, { data });
    const reordered = { wanted: booking.wanted, member: 7, id: 1 };
    expect(await second.run('Book', reordered, { requestId: 'a' })).toEqual(answer);
    expect(await second.run('Book', { ...booking, member: 8 }, { requestId: 'a' })).toMatchObject({
      error: 'invalid',
      field: 'requestId',
    });
    expect(await recordsOf(second, 'Items')).toMatchObject([{ timesBooked: 1 }]);
  });

  test('is kept for a day', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const library = await desk();
    const again = () => library.run('Book', booking, { requestId: 'a' });
    await again();
    vi.advanceTimersByTime(23.9 * 3_600_000);
    expect(await again()).toMatchObject({ ok: true });
    vi.advanceTimersByTime(0.2 * 3_600_000);
    expect(await again()).toMatchObject({ error: 'refused' });
  });
});
