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
      const filtered = `x in F ${tests.length ? `where ${tests.join(' and ')}` : ''}`;
      const chosen = `${filtered} ${keys.length ? `order by ${keys}` : ''}`;
      return `transaction T${at} @1-${at + 1} on F {
        for ${chosen} ${limit ? `limit ${limit}` : ''} { output { x.a, x.b, x.n, x.w } }
        let end = find last ${chosen}
        if end is present { output { end.a, end.b, end.n, end.w } }
        output { found = count(${filtered}) } }`;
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
        { found: chosen.length },
      ]);
    }
  });
  await fc.assert(property, { seed: 5, numRuns: 25, endOnFailure: true });
});

test('a count that an index or a key answers counts each record once, and only those of its own kind', async () => {
  const library = await libraryOf(`system S
    file F #1 {
      header { key #1 id : number(2)  #10 tags : number(1) repeated optional  #11 price : money optional }
      detail D { key #6 line : number(1)  #50 state : code { a "a", A "A" } }
      index ByTag (tags)  index ByPrice (price)  index ByState (state)
    }
    transaction Counts @1-1 on F {
      let first = find F[1] else refuse "none"
      let hidden = add F { id = 9, price = 1.00 }
      delete hidden
      output {
        headers = count(f in F where f.id >= 1), details = count(d in F.D), own = count(d in first.D where d.line > 1),
        tagged = count(f in F where f.tags >= 1), amongTags = count(f in F where f.id = first.tags),
        cheap = count(f in F where f.price < 2), third = count(f in F where f.price > 3 / 3.01),
        lower = count(d in F.D where d.state = "a")
      }
    }`);
  await rowsOf(library, 'F.add', { id: 1, tags: [1, 2, 3], price: '1.00' });
  await rowsOf(library, 'F.add', { id: 2, tags: [2], price: '0.99' });
  await rowsOf(library, 'F.add', { id: 4 });
  for (const [id, line, state] of [
    [1, 1, 'a'],
    [1, 2, 'A'],
    [2, 3, 'a'],
  ])
    await rowsOf(library, 'F.D.add', { id, line, state });
  expect(await rowsOf(library, 'Counts')).toEqual([
    { headers: 3, details: 3, own: 1, tagged: 2, amongTags: 2, cheap: 2, third: 1, lower: 2 },
  ]);
});
