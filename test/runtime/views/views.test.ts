import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { importInputs } from '../../../runtime/library/importing.js';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import { libraryViews, type ViewOptions } from '../../../runtime/views/library-views.js';
import type { RecordQuery, Views } from '../../../runtime/views/views.js';
import { deskText } from '../../support/library.js';

const deskSample = Object.fromEntries(
  ['Members', 'Items', 'Items.Loan'].map((name) => [name, readFileSync(`examples/desk/sample/${name}.csv`, 'utf8')]),
);

async function viewsOf(text = deskText, csv = deskSample, options: ViewOptions = {}) {
  const { tables, diagnostics } = await compileDefinition(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const library = await openInMemory(tables!, { today: () => Date.UTC(2027, 0, 4) / 86_400_000 });
  const imports = Object.entries(csv).map(([name, rows]) => ({
    kind: library.schema.kindNamed(name),
    input: bytesInput(`${name}.csv`, rows),
  }));
  await importInputs(library, imports);
  return libraryViews(library, options);
}

async function keysFound(views: Views, query: RecordQuery) {
  const keys: string[] = [];
  let after: string | undefined;
  do {
    const page = await views.records({ ...query, after });
    keys.push(...page.records.map((record) => record.keys.join('/')));
    after = page.next;
  } while (after);
  return keys;
}

test('the outline says what each input names, and what a transaction books', async () => {
  const { today, transactions, files, reportFormats } = await (await viewsOf()).outline();
  expect(today).toBe('2027-01-04');
  expect(transactions.find(({ name }) => name === 'Book')).toMatchObject({
    code: '17-73',
    books: { file: 'Items', title: ['id'], day: 'wanted' },
    inputs: [
      { name: 'id', optional: false, names: { file: 'Items', after: [] } },
      { name: 'member', names: { file: 'Members', after: [] } },
      { name: 'wanted', kind: 'date' },
      { name: 'alternate', optional: true },
    ],
  });
  expect(transactions.find(({ name }) => name === 'Cancel')?.inputs[1].names).toEqual({
    file: 'Items.Loan',
    after: ['id'],
  });
  expect(files.filter(({ booked }) => booked).map(({ name }) => name)).toEqual(['Items']);
  expect(files.map(({ knownBy }) => knownBy)).toEqual(['name', 'title', undefined]);
  expect(reportFormats).not.toContain('pdf');
});

test('the outline says what each transaction can do to the records', async () => {
  const text = `${deskText}
    steps Remove(number : number(6)) {
      let gone = find Members[number] else refuse "No"
      delete gone
    }
    transaction RemoveTwo @17-1 on Items { input id / member\n do Remove(id)\n do Remove(member) }
    transaction Purge @17-2 on Items {
      input id
      if id > 0 { let item = find Items[id] else refuse "No" }
      for other in Items where other.copies = 0 { delete other }
    }`;
  const { transactions } = await (await viewsOf(text)).outline();
  const reads = transactions.filter(({ writes }) => !writes).map(({ name }) => name);
  const lookUps = ['Members', 'Items', 'Items.Loan'].flatMap((file) => [`${file}.show`, `${file}.list`]);
  expect(reads).toEqual(['Bookings', 'Search', ...lookUps]);
  const deleting = transactions.filter(({ deletes }) => deletes.length > 0);
  expect(Object.fromEntries(deleting.map(({ name, deletes }) => [name, deletes]))).toEqual({
    Cancel: [{ file: 'Items.Loan', keys: ['id', 'ref'] }],
    RemoveTwo: [
      { file: 'Members', keys: ['id'] },
      { file: 'Members', keys: ['member'] },
    ],
    Purge: [{ file: 'Items' }],
    'Members.delete': [{ file: 'Members', keys: ['member'] }],
    'Items.delete': [{ file: 'Items', keys: ['id'] }],
    'Items.Loan.delete': [{ file: 'Items.Loan', keys: ['id', 'ref'] }],
  });
  expect(transactions.find(({ name }) => name === 'SetCopies')?.changedKeys).toEqual(['id']);

  const restricted = await (await viewsOf(text, {}, { may: (what) => what !== 'file' })).outline();
  expect(restricted.transactions.find(({ name }) => name === 'Cancel')?.deletes).toEqual([{ keys: ['id', 'ref'] }]);
});

test('a transaction tells what it added, changed and deleted', async () => {
  const views = await viewsOf();
  const changesOf = async (name: string, inputs: Record<string, unknown>) =>
    (await views.run({ name, with: inputs })).changes.map(({ how, record, before }) => [how, record.keys, before]);
  expect(await changesOf('Book', { id: 3, member: 1, wanted: '2027-01-12' })).toEqual([
    ['changed', ['3'], { timesBooked: 0 }],
    ['added', ['3', '9'], {}],
  ]);
  expect(await changesOf('Book', { id: 3, member: 1, wanted: '2027-01-12' })).toEqual([]);
  expect(await changesOf('Cancel', { id: 3, ref: 9 })).toEqual([['deleted', ['3', '9'], {}]]);
});

describe('records', () => {
  test('are found by key, then by the start of a title, then by any words', async () => {
    const items = 'id,title,authors\n1,Around 20 Days,\n2,20 Poems,\n20,Zeno,\n4,Other,"Brontë, Anne"\n';
    const views = await viewsOf(deskText, { Items: items });
    expect(await keysFound(views, { file: 'Items', search: '20' })).toEqual(['20', '2', '1']);
    expect(await keysFound(views, { file: 'Items', search: 'anne BRONTE' })).toEqual(['4']);
    expect(await keysFound(views, { file: 'Items', under: ['no number'] })).toEqual([]);
  });

  test('are found by whole words of their name alone, with an index or without', async () => {
    const items = 'id,title,year\n1,Orwell’s “1984”,\n2,19840 Leagues,\n3,1984,\n4,Money,1984\n1984,Zeno,\n';
    const query = { file: 'Items', search: '1984', byName: true, limit: 1 };
    expect(await keysFound(await viewsOf(deskText, { Items: items }), query)).toEqual(['3', '1']);
    const unindexed = deskText.replace('index ByTitle (title)', '');
    expect(await keysFound(await viewsOf(unindexed, { Items: items }), query)).toEqual(['1', '3']);
  });

  test('come once each and in the same order, whatever the size of a page', async () => {
    const views = await viewsOf();
    expect(await keysFound(views, { file: 'Items.Loan', under: ['2'], limit: 1 })).toEqual(['2/4', '2/5']);
    const property = fc.asyncProperty(fc.stringMatching(/^[aemt12]{0,2}$/), fc.nat(6), async (search, size) => {
      const whole = await keysFound(views, { file: 'Items', search, limit: 200 });
      expect(await keysFound(views, { file: 'Items', search, limit: size + 1 })).toEqual([...new Set(whole)]);
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('give away no hidden field, by value, label or search', async () => {
    const text =
      'system S file F #1 { header { key #1 id : number(3)\n#10 pin : text(9) hidden\n#11 note : text(9) } }';
    const views = await viewsOf(text, { F: 'id,pin,note\n1,secret,plain\n' });
    expect(JSON.stringify([await views.records({ file: 'F' }), (await views.outline()).files])).not.toMatch(
      /secret|pin/,
    );
    expect(await keysFound(views, { file: 'F', search: 'secret' })).toEqual([]);
    expect(await keysFound(views, { file: 'F', search: 'plain' })).toEqual(['1']);
  });
});

describe('a timeline', () => {
  test('shows each trip, and why a day is refused', async () => {
    const { copies, bookings, days } = await (await viewsOf()).timeline({ file: 'Items', title: ['5'], days: 14 });
    expect(copies).toBe(1);
    expect(bookings).toMatchObject([
      {
        from: '2027-01-11',
        use: '2027-01-12',
        return: '2027-01-14',
        until: '2027-01-15',
        borrower: 'Hilltop Day Centre',
      },
    ]);
    expect([0, 1, 5, 8].map((at) => days[at].refused)).toEqual([
      'would ship before today',
      undefined,
      'not open',
      'no copy is free',
    ]);
  });

  test('offers just the days that a booking then gets', async () => {
    const views = await viewsOf();
    const { days } = await views.timeline({ file: 'Items', title: ['2'], first: '2027-01-08', days: 21 });
    for (const { date, offer } of days) {
      const fresh = await viewsOf();
      const { answer } = await fresh.run({ name: 'Book', with: { id: 2, member: 1, wanted: date } });
      const got = answer.ok && answer.rows[0].outcome === 'exact' ? answer.rows[0] : undefined;
      expect([got?.copy, got?.shipDay, got?.lastDay], date).toEqual([offer?.copy, offer?.from, offer?.until]);
    }
  });
});

test('a preview stops after the pages asked for', async () => {
  const views = await viewsOf(deskText.replace('60 lines', '10 lines'));
  const whole = await views.report({ name: 'Catalogue', format: 'text' });
  const start = await views.report({ name: 'Catalogue', format: 'text', pages: 1 });
  expect([whole.complete, start.complete]).toEqual([true, false]);
  expect(whole.content).toContain('23 titles, 40 copies');
  expect(start.content.match(/page \d/g)).toEqual(['page 1']);
});

test('what a caller may not use is neither listed, answered nor named in other answers', async () => {
  const views = await viewsOf(deskText, deskSample, { may: (_, name) => !/^Members|^Cancel/.test(name) });
  const everything = [await views.outline(), await views.timeline({ file: 'Items', title: ['1'] })];
  expect(JSON.stringify(everything)).not.toMatch(/"file":"Members","after"|Cancel"|Hilltop/);
  await expect(views.records({ file: 'Members' })).rejects.toThrow('There is no file');
  await expect(views.run({ name: 'Cancel', with: { id: 1, ref: 3 } })).rejects.toThrow('There is no transaction');
});

test.each([
  ['records', null, 'must be an object'],
  ['records', { file: 'Items', limit: 201 }, 'from 1 to 200'],
  ['records', { file: 'Items', after: '0.!' }, 'no place in Items'],
  ['records', { file: 'Items', under: ['1', '2'] }, 'list of keys'],
  ['timeline', { file: 'Members', title: ['1'] }, 'no bookings'],
  ['timeline', { file: 'Items', title: ['999'] }, 'There is no Items'],
  ['timeline', { file: 'Items', title: ['1'], first: 'soon' }, 'YYYY-MM-DD'],
  ['timeline', { file: 'Items', title: ['1'], calendar: 'Boat' }, 'Van'],
  ['report', { name: 'Catalogue', format: 'doc' }, 'format must be'],
  ['run', { name: 'Book', with: [] }, 'must be an object'],
] as const)('%s refuses %j', async (method, question, message) => {
  const refusal = { code: 'input', message: expect.stringContaining(message) };
  await expect((await viewsOf())[method](question as never)).rejects.toMatchObject(refusal);
});
