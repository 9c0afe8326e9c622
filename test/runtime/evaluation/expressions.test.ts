import { expect, test } from 'vitest';
import { libraryOf, rowsOf } from '../../support/library.js';

async function answerTo(expression: string) {
  const library = await libraryOf(`system S
    file F #1 {
      header { key #1 id : number(3)  #10 price : money optional  #11 tags : text(9) repeated optional
        #12 state : code { N "new", W "worn" } default "W" }
      io { #70 none : number(3) }
    }
    transaction T @1-1 on F {
      input none?
      let one = find F[1] else refuse "no"
      output { value = ${expression} }
    }`);
  await rowsOf(library, 'F.add', { id: 1, price: '0.10', tags: ['Sea', 'Maps'] });
  await rowsOf(library, 'F.add', { id: 2, price: '0.20' });
  await rowsOf(library, 'F.add', { id: 3 });
  return library.run('T');
}

test.each([
  ['2 + 3 * 4', 14],
  ['7 div 2', 3],
  ['7 mod 2', 1],
  ['7 / 2', 3.5],
  ['one.price * 3', '0.30'],
  ['one.price + 0.2 = 0.3', true],
  ['round(2.5)', 3],
  ['round(10 / 3, 1)', 3.3],
  ['today + 60', '2027-03-05'],
  ['2028-03-01 - 2028-02-28', 2],
  ['year(today) * 100 + month(today)', 202701],
  ['picture(today, "D/M/YY")', '4/1/27'],
  ['none + 1', undefined],
  ['1 div (one.id - 1)', undefined],
  ['none else 5', 5],
  ['none = none', false],
  ['none is absent', true],
  ['if none > 1 then "a" else "b"', 'b'],
  ['"{one.price} \\{x} {none}."', '0.10 {x} .'],
  ['upper(left("straße", 2))', 'ST'],
  ['length("a😀")', 2],
  ['one.tags = "Maps"', true],
  ['one.tags starts with "ma"', true],
  ['join(one.tags, ", ")', 'Sea, Maps'],
  ['"Déchets urbains" contains "CHETS"', true],
  ['one.tags contains "@"', false],
  ['"a@b" contains "@"', true],
  ['decoded(one.state)', 'worn'],
  ['count(x in F where x.price is present)', 2],
  ['sum(x.price for x in F)', '0.30'],
  ['average(x.price for x in F)', '0.15'],
  ['max(x.id for x in F where x.id > 5)', undefined],
])('%s is %j', async (expression, value) => {
  expect(await answerTo(expression)).toEqual({ ok: true, rows: [{ value }] });
});

test('a result that cannot be held exactly is refused', async () => {
  expect(await answerTo('999999999999999 * 999999999999999 * one.id')).toMatchObject({
    error: 'refused',
    message: expect.stringMatching(/too large/),
  });
});

test('a value with too many places for its field is refused by name', async () => {
  const library = await libraryOf(`system S
    file F #1 { header { key #1 id : number(3) auto #10 price : money } }
    transaction Taxed @1-1 on F { input price  let one = add F { price = price * 1.175 }  output { one.price } }`);
  expect(await rowsOf(library, 'Taxed', { price: 2 })).toEqual([{ price: '2.35' }]);
  expect(await library.run('Taxed', { price: 1 })).toMatchObject({
    error: 'refused',
    message: expect.stringContaining('F.price: 1.17500 has more decimal places'),
  });
});
