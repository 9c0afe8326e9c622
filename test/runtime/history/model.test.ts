/** Random days of work, against what the records were seen to be after each request. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { deskText, libraryOf, recordsOf } from '../../support/library.js';
import { Random } from '../storage/random.js';

const circulation = {
  text: readFileSync('examples/circulation/circulation.carrel', 'utf8'),
  files: ['Titles', 'Copies', 'Readers', 'Readers.Ledger', 'Categories', 'Loans', 'Holds', 'PastLoans'],
  request(random: Random): [string, object] {
    const [card, barcode, book] = [`R${random.below(3)}`, `B${random.below(4)}`, 1 + random.below(2)];
    return random.pick<[string, object]>([
      ['Categories.add', { category: 'A', name: 'Adult', loanDays: 14 }],
      ['Titles.add', { id: book, title: `Title ${card}` }],
      ['Titles.change', { id: book, title: `Title ${barcode}` }],
      ['Copies.add', { barcode, book, price: '5.00' }],
      ['Readers.add', { card, name: barcode, category: 'A' }],
      ['Readers.delete', { card }],
      ['CheckOut', { card, barcode }],
      ['CheckOut', { card, barcode }],
      ['CheckIn', { barcode }],
      ['PlaceHold', { card, book }],
      ['DeclareLost', { barcode }],
    ]);
  },
};

const desk = {
  text: deskText.replace('system Desk', 'system Desk { history 9 days blocks 256 bytes }'),
  files: ['Items', 'Items.Loan', 'Members'],
  request(random: Random): [string, object] {
    const id = 1 + random.below(2);
    const book: [string, object] = ['Book', { id, member: 7, wanted: `2027-01-${11 + random.below(18)}` }];
    return random.pick<[string, object]>([
      ['AddMember', { member: 7, name: 'Ann' }],
      ['Items.add', { id, title: 'Emma', copies: 3 }],
      ['Items.change', { id, copies: 1 + random.below(3) }],
      ['Items.Loan.delete', { id, ref: 1 + random.below(12) }],
      book,
      book,
      book,
    ]);
  },
};

test.each([1, 2, 3, 4, 5, 6])(
  'undoing every entry, newest first, passes through each earlier state: seed %i',
  async (seed) => {
    const random = new Random(seed);
    const { text, files, request } = seed % 2 ? circulation : desk;
    const library = await libraryOf(text);
    const state = async () => JSON.stringify(await Promise.all(files.map((file) => recordsOf(library, file))));
    const states = [await state()];
    for (let step = 0; step < 120; step++) {
      if (random.oneIn(8)) await library.undo(1 + random.below(states.length));
      else await library.run(...(request(random) as [string, Record<string, unknown>]));
      const now = await state();
      if (now !== states.at(-1)) states.push(now);
    }
    const entries = [];
    for await (const entry of library.history()) entries.push(entry);
    expect(entries).toHaveLength(states.length - 1);
    expect(entries.length).toBeGreaterThan(12);
    expect(await library.verify()).toEqual([]);

    for (const { number, partlyForgotten } of entries) {
      if (partlyForgotten) break;
      expect(await library.undo(number), `entry ${number}`).toMatchObject({ ok: true });
      expect(await state()).toBe(states[number - 1]);
    }
    expect(await library.verify()).toEqual([]);
  },
);
