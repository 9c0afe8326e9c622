import { describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { Evaluator } from '../../../runtime/evaluation/expressions.js';
import { Schema } from '../../../runtime/records/schema.js';
import { Overlay } from '../../../runtime/storage/overlay.js';
import { Executor } from '../../../runtime/transactions/executor.js';
import { Interrupted, Watch } from '../../../runtime/watch.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';
import { lendingDesk } from './step-forms.js';

const tables = await tablesOf(lendingDesk);
const desk = () =>
  libraryFrom(tables, '2027-01-04', {
    'Readers.csv': 'card,name,joined\n1,Ann,\n2,Bo,2020-05-06\n',
    'Titles.csv': 'id,title,authors\n1,Emma,Austen\n2,Beowulf,\n',
    'Copies.csv': 'barcode,book,donor\nA,1,\nB,2,2\n',
    'Loans.csv': 'barcode,card\nA,1\nB,1\n',
  });

async function codesOf(steps: string) {
  const { diagnostics } = await compileDefinition(`${lendingDesk}
    transaction T @4-9 on Loans { input barcode  let loan = find Loans[barcode] else refuse "No"  ${steps} }`);
  return diagnostics.map(({ code }) => code);
}

describe('a dot after a reference', () => {
  test('follows it, and gives an absent value where it names nothing', async () => {
    const library = await desk();
    expect(await rowsOf(library, 'Show', { barcode: 'A' })).toEqual([
      { title: 'Emma', name: 'Ann', id: 1 },
      { author: 'Austen' },
    ]);
    expect(await rowsOf(library, 'Show', { barcode: 'B' })).toEqual([
      { title: 'Beowulf', name: 'Ann', id: 2, donor: 'Bo' },
    ]);
    expect(await rowsOf(library, 'Who', { card: 2 })).toEqual([{ name: 'Bo' }]);
    expect(await rowsOf(library, 'Who', { card: 9 })).toEqual([{}]);
    expect(await rowsOf(library, 'Emmas')).toEqual([{ n: 1 }]);
  });

  test('follows one with several keys', async () => {
    const text = `system S
      file Shelves #1 { header { key #1 room : number(2)  key #2 shelf : number(2)  #10 name : text } }
      file Books #2 { header { key #1 id : number(2)  #10 room : number(2)  #11 shelf : number(2) references Shelves[room, shelf] } }
      transaction Where @2-1 on Books {
        input room / shelf
        for book in Books { let place = find Shelves[book.room, book.shelf]  output { book.shelf.name, a = place.name, b = shelf.name } }
      }`;
    const library = await libraryFrom(await tablesOf(text), '2027-01-04', {
      'Shelves.csv': 'room,shelf,name\n1,2,Maps\n2,1,Verse\n',
      'Books.csv': 'id,room,shelf\n1,2,1\n',
    });
    expect(await rowsOf(library, 'Where', { room: 1, shelf: 2 })).toEqual([{ name: 'Verse', a: 'Verse', b: 'Maps' }]);
  });

  test.each([
    ['let r = find Readers[loan.card] else refuse "No"  output { r.name }', []],
    ['let r = find Readers[loan.barcode.donor]  output { r.name }', ['may-be-missing']],
    ['let r = find Readers[loan.barcode.book]  output { r.name }', ['may-be-missing']],
    ['let c = find Copies[barcode]  output { c.book }', ['may-be-missing']],
    ['let t = find Titles[barcode.book]  output { t.title }', ['may-be-missing']],
    ['let l = find Loans[loan.barcode]  output { l.card }', []],
    ['let l = find Loans[loan.barcode.barcode]  output { l.card }', ['may-be-missing']],
    ['output { loan.card.name.size }', ['wrong-type']],
    ['output { loan.card.nam }', ['unknown-field']],
    ['output { loan.card.pin }', ['hidden-output']],
    ['refuse "{loan.card.pin}"', ['hidden-shown']],
    ['for i in 1..length(loan.card.pin) { output { i } }', ['hidden-shown']],
    ['for i in 1..3 { output { n = count(c in Copies where c.book = i) } }', ['unindexed-selection']],
    ['output { n = min(1, count(c in Copies where c.book = 1)) }', []],
    ['for i in 1..today { output { i } }', ['wrong-type']],
    ['output { n = min(1, today) }', ['wrong-type']],
    ['try { output { why } } refused why { }', ['unknown-name']],
  ])('%s gives %j', async (steps, codes) => expect(await codesOf(steps)).toEqual(codes));
});

test('a range has both its ends, may be empty, and has a limit', async () => {
  const library = await desk();
  expect(await rowsOf(library, 'Count', { first: 1, last: 100_000 })).toEqual([{ total: 5_000_050_000, top: 100_000 }]);
  expect(await rowsOf(library, 'Count', { first: 3, last: 2 })).toEqual([{ total: 0 }]);
  await expect(rowsOf(library, 'Count', { first: 1, last: 1e9 })).rejects.toThrow(
    'A range would have 1000000000 values, and the limit is 100000',
  );
  expect(await rowsOf(library, 'Days')).toEqual([{ each: '2027-01-03' }, { each: '2027-01-04' }]);
});

test('min and max bring their values to one type, and pass over an absent one', async () => {
  const library = await desk();
  const [capped] = await rowsOf(library, 'Least', { first: 50, cap: '9.50', day: '2027-03-01' });
  const [free] = await rowsOf(library, 'Least', { first: 2 });
  expect([capped.fine, capped.most, free.fine, free.most].map(Number)).toEqual([9.5, 50, 0.5, 2.5]);
  expect([capped.later, free.later]).toEqual(['2027-03-01', '2027-02-01']);
});

test('default today fills in an import and a new record', async () => {
  const library = await desk();
  await rowsOf(library, 'Readers.add', { card: 3, name: 'Cy' });
  const readers = await rowsOf(library, 'Readers.list');
  expect(readers.map(({ joined }) => joined)).toEqual(['2027-01-04', '2020-05-06', '2027-01-04']);
});

describe('try', () => {
  test("undoes a block's own writes, rows, reports and numbers", async () => {
    const library = await desk();
    const [{ answer }] = await library.submit([{ name: 'Nested', inputs: {} }]);
    expect(answer).toEqual({
      ok: true,
      rows: [{ step: 1 }, { words: 'changed' }, { id: 2 }, { why: 'first, second' }],
    });
    expect(await rowsOf(library, 'Notes.list')).toEqual([
      { id: 1, words: 'changed' },
      { id: 2, words: 'inner' },
      { id: 3, words: 'counted' },
    ]);
  });

  test('does not catch the time limit', () => {
    class Impatient extends Watch {
      protected override check(): void {
        throw new Interrupted('timeout', 'Too slow');
      }
    }
    const empty = new Overlay({ get: () => undefined, scan: () => ({ key: '', record: '', next: () => false }) });
    const executor = new Executor(new Evaluator(new Schema(tables)));
    const result = executor.execute({ name: 'Endless', inputs: {} }, empty, { today: 1, minute: 0 }, new Impatient());
    expect(result.interrupted?.reason).toBe('timeout');
  });
});
