import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from '../../../runtime/node/index.js';
import { describeTables } from '../../../runtime/printing/describe-tables.js';
import { checkedTables } from '../../../runtime/tables/read-tables.js';
import { carrel, succeed } from '../../support/command.js';
import { scratchFolder } from '../../support/environment.js';
import { example } from '../../support/examples.js';
import { tablesOf } from '../../support/runtime.js';
import { editable, fieldOf, type Editable } from './rig.js';

const shelf = await tablesOf(`system Shelf
file Books #1 {
  header {
    key #1 id  : number(4)
    #10 title  : text(20) typed upper
    #11 copies : number(2) in 1..9 default 1
    #12 secret : number(2) optional
  }
  index ByTitle (title)
}
steps Drop(book: Books) { delete book }
transaction Show @1-91 on Books {
  input id
  output for 2 title
  let book = find Books[id] else refuse "No book {id}"
  output { book.title, book.secret }
}
transaction Remove @1-11 on Books {
  input id
  let book = find Books[id] else refuse "No book {id}"
  do Drop(book)
}
report List of Books { line { at 1 title } }`);

function edited(edit: (tables: Editable) => unknown): Editable {
  const tables = editable(shelf);
  edit(tables);
  return tables;
}

async function opened(edit: (tables: Editable) => unknown) {
  const library = await open(edited(edit));
  onTestFinished(() => library.close());
  return library;
}

test.each(readdirSync('examples'))('the tables of %s pass as they were compiled', async (name) => {
  const { tables } = await example(name);
  expect(await checkedTables(editable(tables), name)).toEqual(tables);
});

describe('damaged tables are refused with the place and the cause', () => {
  const title = 'files[0] (Books).fields[1] (title)';
  const copies = 'files[0] (Books).fields[2] (copies)';
  const show = 'transactions[0] (Show)';
  const cases: [string, (tables: Editable) => unknown][] = [
    ['files: it is missing', (t) => delete t.files],
    ['system: "../Shelf" is not of the right form', (t) => (t.system = '../Shelf')],
    [`${title}.EINPOP: expected <=255, and found 256`, (t) => (fieldOf(t, 'Books', 'title').EINPOP = 256)],
    [`${title}.EFLDLNG: expected number, and found "20"`, (t) => (fieldOf(t, 'Books', 'title').EFLDLNG = '20')],
    [`${title}.defualt: no such property is known`, (t) => (fieldOf(t, 'Books', 'title').defualt = 'A')],
    [`${title}: IALPHA is for text and codes, and nothing else`, (t) => (fieldOf(t, 'Books', 'title').EINPOP = 0)],
    [`${copies}: 4 bits cannot hold every value that it allows`, (t) => (fieldOf(t, 'Books', 'copies').EFLDHI = 16)],
    [`${copies}: its bits overlap those of id`, (t) => (fieldOf(t, 'Books', 'copies').EFILSTR = 13)],
    [`${copies}: its default 1 is outside the range 2 to 9`, (t) => (fieldOf(t, 'Books', 'copies').EFLDLOW = 2)],
    [
      'files[0] (Books).orders[0] (ByTitle).fields[0]: Books has no field 13',
      (t) => (t.files[0].orders[0].fields[0].field = 13),
    ],
    [
      `${show}.steps[0].attempts[0].value: there is no file 2`,
      (t) => (t.transactions[0].steps[0].attempts[0].value.file = 2),
    ],
    [
      `${show}.steps[0].attempts[0].value.keys[0]: this is text or a code, where a number or date is needed`,
      (t) => (t.transactions[0].steps[0].attempts[0].value.keys[0] = { op: 'value', value: 'one' }),
    ],
    [
      `${show}.steps[0].columns[0] (title).value.record: nothing has been put in slot 1`,
      (t) => t.transactions[0].steps.shift(),
    ],
    [
      'routines[0] (Drop).steps[1]: Drop leads back to itself',
      (t) => t.routines[0].steps.push({ step: 'do', routine: 'Drop', arguments: [{ op: 'variable', slot: 0 }] }),
    ],
    [
      'reports[0] (List).entry[0].cells[0] (title): it lies beyond column 80',
      (t) => (t.reports[0].entry[0].cells[0].at = 81),
    ],
  ];
  test.each(cases)('%s', async (fault, edit) => {
    await expect(open(edited(edit))).rejects.toMatchObject({
      code: 'definition',
      message: `The first argument holds damaged tables, at ${fault}`,
    });
  });

  test('an expression that never ends', async () => {
    const endless: Editable = { op: 'not' };
    endless.value = endless;
    await expect(open(edited((t) => (t.reports[0].query.where = endless)))).rejects.toThrow('nested too deeply');
  });

  test('a chain of steps that is too long, however it is reached', async () => {
    const call = (to: number) => (to < 0 ? [] : [{ step: 'do', routine: `R${to}`, arguments: [] }]);
    const chain = (length: number) =>
      edited((t) => {
        for (let at = 0; at < length; at++) {
          t.routines.push({ name: `R${at}`, slots: 0, steps: call(at - 1) });
          t.transactions[0].steps.push(...call(at));
        }
      });
    await checkedTables(chain(200), 'Tables');
    await expect(checkedTables(chain(300), 'Tables')).rejects.toThrow('steps call one another too deeply');
  });
});

test('the deepest expression that compiles is let through', async () => {
  const nested = `${'upper('.repeat(190)}title${')'.repeat(190)}`;
  const tables = await tablesOf(
    `system Deep file Books #1 { header { key #1 title : text(9) } } report List of Books { line { at 1 ${nested} } }`,
  );
  expect(await checkedTables(editable(tables), 'Tables')).toEqual(tables);
});

describe('a consistent edit is obeyed', () => {
  test('a limit', async () => {
    const library = await opened((t) => (fieldOf(t, 'Books', 'copies').EFLDHI = 15));
    expect(await library.run('Books.add', { id: 1, title: 'Emma', copies: 15 })).toMatchObject({ ok: true });
    expect(await library.run('Books.add', { id: 2, title: 'Emma', copies: 16 })).toMatchObject({
      message: 'copies: 16 is outside the range 1 to 15',
    });
  });

  test('flags: IPRECV cleared, and ONOMOV set', async () => {
    const library = await opened((t) => {
      fieldOf(t, 'Books', 'title').EINPOP &= ~0x02;
      fieldOf(t, 'Books', 'secret').EOUTOP |= 0x10;
    });
    await library.run('Books.add', { id: 1, title: 'Emma', secret: 7 });
    expect(await library.run('Show', { id: 1 })).toEqual({ ok: true, rows: [{ title: 'Emma' }] });
  });

  test('a step that has lost its guard refuses where the record is missing', async () => {
    const library = await opened((t) => delete t.transactions[1].steps[0].refusal);
    expect(await library.run('Remove', { id: 5 })).toMatchObject({ error: 'refused' });
  });
});

describe('carrel tables', () => {
  const rows = (text: string) => text.split('\n').map((line) => line.trim().split(/ +/).join(' '));

  test('shows descriptors and maps in the columns of files 02 and 03', () => {
    expect(rows(describeTables(shelf))).toEqual(
      expect.arrayContaining([
        'EFILNUM EFLDNUM EFLDNAM EFLDLNG EFLDBIT EINPOP EOUTOP EMANOP EFLDLOW EFLDHI EINPSPL EOUTSPL EINTSTR EFILSTR EOUTSTR',
        '01 01 id 4 14 00 00 20 0 9999 - - 0 0 0',
        '01 10 title 20 0 82 00 08 - - upper - 1 - 1',
        '01 11 copies 2 4 44 00 00 1 9 - - 2 14 2',
        'LIBRARY FILE TRANSACTION UNIT SEQUENCE EFLDNUM EFLDNAM NOTES',
        'all 01 91 Show input 1 01 id -',
        '2 01 91 Show output 1 10 title -',
        'Books ByTitle index title filing words',
      ]),
    );
  });

  test('gives the same from a definition and from its tables, and names damage in those', () => {
    const [definition, path] = ['examples/film-network/film-network.carrel', join(scratchFolder(), 'tables.json')];
    const json = succeed(['compile', definition]);
    writeFileSync(path, json);
    const shown = succeed(['tables', path]);
    expect(shown).toBe(succeed(['tables', definition]));
    expect(shown).toContain('of Titles: header 40 bytes, detail Booking 16 bytes');
    expect(rows(shown)).toContain('1 MondayThursday MTWTF.. M..T... M..T... 2 2 1 280 1968-06-18');

    writeFileSync(path, json.replace('"keepDays": 2', '"keepDays": 0'));
    expect(carrel(['tables', path])).toMatchObject({
      status: 1,
      stderr: `${path} holds damaged tables, at calendars[0] (MondayThursday).keepDays: expected >=1, and found 0\n`,
    });
  });
});
