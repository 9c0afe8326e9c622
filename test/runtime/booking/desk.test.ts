import { describe, expect, test } from 'vitest';
import { deskText, libraryOf, recordsOf, rowsOf } from '../../support/library.js';

async function desk(copies: number, text = deskText) {
  const library = await libraryOf(text);
  await rowsOf(library, 'AddMember', { member: 7, name: 'Ann' });
  await rowsOf(library, 'AddItem', { id: 1, title: 'Emma', copies });
  const book = (wanted: string, alternate?: string) => library.run('Book', { id: 1, member: 7, wanted, alternate });
  const loan = (copy: number, shipDay: string, lastDay: string) =>
    library.run('Items.Loan.add', { id: 1, member: 7, copy, useDay: shipDay, shipDay, lastDay, outcome: 'exact' });
  const copiesOut = async () => (await recordsOf(library, 'Items.Loan')).map(({ copy }) => copy);
  return { library, book, loan, copiesOut };
}

describe('the days of a booking', () => {
  const exactOnly = deskText.replace('within 3 days', 'within 0 days');

  test.each([
    ['01-05', '01-04', '01-08'],
    ['01-13', '01-11', '01-15'],
    ['01-14', '01-11', '01-22'],
    ['01-19', '01-14', '01-22'],
    ['02-22', '02-11', '02-26'],
    ['10-11', '10-07', '10-15'],
  ])('use on %s ships on %s and lasts until %s', async (use, from, until) => {
    const { book } = await desk(1, exactOnly);
    expect(await book(`2027-${use}`)).toEqual({
      ok: true,
      rows: [
        { ref: 1, copy: 1, useDay: `2027-${use}`, shipDay: `2027-${from}`, lastDay: `2027-${until}`, outcome: 'exact' },
      ],
    });
  });

  test.each(['01-04', '01-09', '01-18', '10-12'])('%s cannot be had', async (use) => {
    const { book } = await desk(1, exactOnly);
    expect(await book(`2027-${use}`)).toEqual({ ok: false, error: 'refused', message: 'No copy of Emma is free' });
  });

  test('the alternate comes before a near day, and an earlier near day before a later one', async () => {
    const { book } = await desk(9);
    const chosen = async (wanted: string, alternate?: string) => {
      const answer = await book(wanted, alternate);
      return answer.ok && `${answer.rows[0].useDay} ${answer.rows[0].outcome}`;
    };
    expect(await chosen('2027-01-09', '2027-03-02')).toBe('2027-03-02 alternate');
    expect(await chosen('2027-01-09', '2027-03-06')).toBe('2027-01-08 near');
    expect(await chosen('2027-01-10')).toBe('2027-01-11 near');
    expect(await chosen('2027-02-17', '2027-03-06')).toBe('2027-03-05 nearAlternate');
  });

  test('a day whose span the record cannot hold is passed over', async () => {
    const narrow = deskText.replace(/#54 lastDay : date/, '$& after shipDay bits 3');
    const { book } = await desk(1, narrow);
    // Thursday the 14th would be out for 11 days after shipping; three bits hold 7.
    expect(await book('2027-01-14')).toMatchObject({ rows: [{ useDay: '2027-01-13', outcome: 'near' }] });
  });
});

describe('rearrange', () => {
  async function fragmented(text?: string) {
    const rig = await desk(2, text);
    await rig.loan(1, '2027-01-07', '2027-01-12');
    await rig.loan(2, '2027-01-14', '2027-01-19');
    return rig;
  }

  test('frees a copy by moving one booking', async () => {
    const { book, copiesOut } = await fragmented();
    expect(await book('2027-01-13')).toMatchObject({ rows: [{ useDay: '2027-01-13', outcome: 'exact', copy: 2 }] });
    expect(await copiesOut()).toEqual([1, 1, 2]);
  });

  test('is not done unless the schedule asks for it', async () => {
    const { book, copiesOut } = await fragmented(deskText.replace(/^\s*rearrange$/m, ''));
    expect(await book('2027-01-13')).toMatchObject({ rows: [{ useDay: '2027-01-15', outcome: 'near' }] });
    expect(await copiesOut()).toEqual([1, 2, 1]);
  });

  test('lowering the copies moves what it can', async () => {
    const { library, copiesOut } = await fragmented();
    await rowsOf(library, 'SetCopies', { id: 1, copies: 1 });
    expect(await copiesOut()).toEqual([1, 1]);
  });
});

describe('always', () => {
  test('a booking that names its own copy is refused if it clashes or the copy is not there', async () => {
    const { library, loan, copiesOut } = await desk(2);
    await loan(1, '2027-01-11', '2027-01-15');
    expect(await loan(1, '2027-01-15', '2027-01-20')).toMatchObject({
      error: 'refused',
      message: expect.stringMatching(/clashes with .*copy 1, 2027-01-11 to 2027-01-15/),
    });
    expect(await loan(3, '2027-02-01', '2027-02-02')).toMatchObject({ message: expect.stringMatching(/no copy 3/) });
    expect(await loan(1, '2027-03-02', '2027-03-01')).toMatchObject({ message: expect.stringMatching(/is before/) });
    expect(await loan(3, '2026-02-01', '2026-02-02')).toMatchObject({ ok: true });
    await loan(2, '2027-01-12', '2027-01-13');
    expect(await library.run('Items.Loan.change', { id: 1, ref: 3, copy: 1 })).toMatchObject({ error: 'refused' });
    expect(await copiesOut()).toEqual([1, 3, 2]);
  });

  test('lowering the copies is refused, naming the bookings in the way', async () => {
    const { library, loan } = await desk(3);
    await loan(3, '2027-01-04', '2027-01-08');
    await loan(1, '2027-02-01', '2027-02-05');
    await loan(2, '2027-02-05', '2027-02-09');
    const answer = await library.run('SetCopies', { id: 1, copies: 1 });
    expect(answer).toMatchObject({
      error: 'refused',
      message: expect.stringMatching(/copy 3, 2027-01-04.*copy 2, 2027-02-05/),
    });
    expect(await recordsOf(library, 'Items')).toMatchObject([{ copies: 3 }]);
  });

  test('an import that clashes stores nothing', async () => {
    const { library, loan, copiesOut } = await desk(1);
    await loan(1, '2027-01-11', '2027-01-15');
    const heading = 'id,member,copy,useDay,shipDay,lastDay,outcome\n';
    const data = `${heading}1,7,1,2027-03-02,2027-03-01,2027-03-05,exact\n1,7,1,2027-01-15,2027-01-14,2027-01-22,exact\n`;
    await expect(library.import('Items.Loan', { name: 'loans.csv', data })).rejects.toThrow(/line 3, copy: .*clashes/);
    await expect(
      library.import('Items', { name: 'items.csv', data: 'id,title,copies\n1,Emma,0\n' }, { replace: true }),
    ).rejects.toThrow(/line 2, copies: 0 is too few/);
    expect(await copiesOut()).toEqual([1]);
  });
});

test('a booking of any length keeps its copy until it is cancelled, however it was stored', async () => {
  const { library, book, loan } = await desk(2);
  await loan(1, '0001-01-01', '9999-12-31');
  const data = 'id,member,copy,useDay,shipDay,lastDay,outcome\n1,7,2,2027-01-05,2027-01-04,2300-01-01,exact\n';
  await library.import('Items.Loan', { name: 'loans.csv', data });
  for (const day of ['1800-01-01', '2027-08-02', '2195-01-01', '9000-01-01'])
    expect(await loan(1, day, day)).toMatchObject({ message: expect.stringContaining('clashes with Items.Loan 1/1') });
  expect(await book('2027-09-07')).toMatchObject({ error: 'refused' });
  expect(await loan(2, '2300-01-02', '2300-01-09')).toMatchObject({ ok: true });
  await rowsOf(library, 'Items.Loan.delete', { id: 1, ref: 1 });
  expect(await book('2027-09-07')).toMatchObject({ rows: [{ copy: 1, outcome: 'exact' }] });
  expect(await library.verify()).toEqual([]);
});
