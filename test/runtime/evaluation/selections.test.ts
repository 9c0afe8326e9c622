import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryOf, rowsOf } from '../../support/library.js';

type Row = { a: number; b: string; n?: number; w?: string };

const word = fc.stringMatching(/^[abAB]{1,2}$/);
const small = fc.nat(3);
const row = fc.record({ a: small, b: word, n: small, w: word }, { requiredKeys: ['a', 'b'] });
const field = fc.constantFrom('a', 'b', 'n', 'w');
const ordering = ['=', '<', '<=', '>', '>='];
const condition = fc.oneof(
  fc.tuple(fc.constantFrom('a', 'n'), fc.constantFrom('=', ...ordering), small),
  fc.tuple(fc.constantFrom('b', 'w'), fc.constantFrom('=', 'starts with', ...ordering), word),
);
const selection = fc.record({
  where: fc.array(condition, { maxLength: 3 }),
  order: fc.uniqueArray(fc.tuple(field, fc.boolean()), { maxLength: 2, selector: ([name]) => name }),
  limit: fc.option(fc.integer({ min: 1, max: 6 })),
});

const compare = (x: any, y: any) => (x === y ? 0 : x === undefined ? -1 : y === undefined ? 1 : x < y ? -1 : 1);
const filed = (value: unknown) => (typeof value === 'string' ? value.toLowerCase() : value);

function holds(value: any, operator: string, other: any): boolean {
  if (value === undefined) return false;
  if (operator === '=') return value === other;
  if (operator === 'starts with') return value.toLowerCase().startsWith(other.toLowerCase());
  return { '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] }[operator]!.includes(compare(filed(value), filed(other)));
}

test('a selection gives what filtering and sorting a list gives, whichever key or index serves it', async () => {
  const rows = fc.uniqueArray(row, { selector: ({ a, b }) => `${a}${b}`, minLength: 25, maxLength: 40 });
  const property = fc.asyncProperty(rows, fc.array(selection, { minLength: 40, maxLength: 40 }), async (all, asked) => {
    const transactions = asked.map(({ where, order, limit }, at) => {
      const tests = where.map(([name, operator, value]) => `x.${name} ${operator} ${JSON.stringify(value)}`);
      const keys = order.map(([name, down]) => `x.${name}${down ? ' descending' : ''}`);
      const chosen = `x in F ${tests.length ? `where ${tests.join(' and ')}` : ''} ${keys.length ? `order by ${keys}` : ''}`;
      return `transaction T${at} @1-${at + 1} on F {
        for ${chosen} ${limit ? `limit ${limit}` : ''} { output { x.a, x.b, x.n, x.w } }
        let end = find last ${chosen}
        if end is present { output { end.a, end.b, end.n, end.w } } }`;
    });
    const library = await libraryOf(`system S file F #1 {
      header { key #1 a : number(1)  key #2 b : text(2)  #10 n : number(1) optional  #11 w : text(2) optional }
      index ByN (n)  index ByWN (w, n)  index ByB (b) } ${transactions.join('\n')}`);
    await Promise.all(all.map((each) => rowsOf(library, 'F.add', each)));
    for (const [at, { where, order, limit }] of asked.entries()) {
      const byKey = (x: Row, y: Row) => x.a - y.a || compare(filed(x.b), filed(y.b)) || compare(x.b, y.b);
      const inOrder = (x: Row, y: Row) =>
        order.reduce((so, [name, down]) => so || compare(filed(x[name]), filed(y[name])) * (down ? -1 : 1), 0);
      const chosen = all
        .filter((each) => where.every(([name, operator, value]) => holds(each[name], operator, value)))
        .sort((x, y) => inOrder(x, y) || byKey(x, y));
      expect(await rowsOf(library, `T${at}`), transactions[at]).toEqual([
        ...chosen.slice(0, limit ?? Infinity),
        ...chosen.slice(-1),
      ]);
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 25, endOnFailure: true });
});
