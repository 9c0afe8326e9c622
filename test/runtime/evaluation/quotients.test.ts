import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, open } from '../../../cli/index.js';
import { libraryOf, rowsOf, textOf } from '../../support/library.js';

const file = `system S
file F #1 {
  header {
    key #1 id : number(3)
    #10 top : number(6) in -999999..999999 default 1
    #11 bottom : number(6) in -999999..999999 default 1
    #12 price : money optional
    #13 fine : decimal(8, 4) optional
    #14 whole : number(3) optional
    #15 sizes : number(3) repeated
  }
  io { #70 fee : money  #71 days : number(3) }
  index ByTop (top)
}
`;

/** Records 1, 2, 3 and so on have these tops and bottoms. */
async function libraryWith(declarations: string, ratios: (readonly [number, number])[] = []) {
  const library = await libraryOf(file + declarations);
  for (const [at, [top, bottom]] of ratios.entries()) await rowsOf(library, 'F.add', { id: at + 1, top, bottom });
  return library;
}

const thirds: [number, number][] = [
  [1, 3],
  [2, 6],
  [33, 100],
  [334, 1000],
];

async function answerTo(steps: string, beside = '', inputs = { fee: '25.00', days: 200 }) {
  const library = await libraryWith(`transaction T @1-1 on F { input fee / days ${steps} } ${beside}`, thirds);
  return library.run('T', inputs);
}

const giving = (...values: unknown[]) => ({ ok: true, rows: values.map((value) => ({ value })) });

test.each([
  ['25.00', 200, '13.70'],
  ['1.50', 300, '1.23'],
])('a fee of %s for %i days of a year is %s', async (fee, days, value) => {
  expect(await answerTo('output { value = round(fee / 365 * days, 2) }', '', { fee, days })).toEqual(giving(value));
});

test.each([
  ['round(99 / 200)', 0],
  ['round(1 / 3, 4)', 0.3333],
  ['round(-5 / 2)', -3],
  ['round(5 / -2)', -3],
  ['round(-1 / 3)', 0],
  ['round(1 / 3, 2) * 3', 0.99],
  ['2 / 3', 0.67],
  ['fee / 365 * days', '13.70'],
  ['"{2 / 3 * 25.00}"', '16.6667'],
  ['1 / 3 * 3 = 1', true],
  ['1 / 3 > 0.33', true],
  ['1 / 0 else 1 / 3 * 3', 1],
  ['(if days > 1 then 1 / 3 else 0.125) * 3', 1],
  ['round(999999999999999 / 7 * 7)', 999999999999999],
  ['round(sum(x.top / x.bottom for x in F), 5)', 1.33067],
  ['round(max(x.top / x.bottom for x in F), 4)', 0.334],
  ['round(min(x.top / x.bottom for x in F where x.id != 3), 4)', 0.3333],
  ['round(average(x.id * x.id for x in F where x.id < 4), 4)', 4.6667],
  ['average(x.id / 3 for x in F where x.id > 9)', undefined],
  ['count(x in F where x.top > 3 / 2)', 3],
  ['count(x in F where x.top < 7 / 3)', 2],
  ['count(x in F where x.top = 1999 / 1000)', 0],
  ['count(x in F where x.id >= 2001 / 1000 and 11 / 3 >= x.id)', 1],
  ['find F[2 / 3 * 3] is present', true],
  ['find F[1999 / 1000] is present', false],
  ['(-900719925474099 * 10 - 1) div 7', -1286742750677285],
  ['9007199254740.99 + 0.001', '9007199254740.991'],
])('%s is %j', async (expression, value) => {
  expect(await answerTo(`output { value = ${expression} }`)).toEqual(giving(value));
});

test('a quotient passes exactly through let, steps and print', async () => {
  const beside = `steps Outer(rate: money) { do Inner(rate) }
    steps Inner(rate: decimal(5, 1)) { output { value = round(rate * 200, 2) } }
    report R of F { parameter rate : money  parameter part : money default 1 / 3  total "{rate * 200} {part * 3}" }`;
  expect(await answerTo('let rate = fee / 365 do Outer(rate) do Outer(fee) print R { rate }', beside)).toEqual({
    ...giving(13.7, 5000),
    printed: [{ report: 'R', text: expect.stringContaining('13.70 1.00') }],
  });
});

test('a list is compared with a quotient', async () => {
  const steps = 'let x = add F { id = 9, sizes = 2 } output { value = x.sizes = 6 / 3 and 1999 / 1000 < x.sizes }';
  expect(await answerTo(steps)).toEqual(giving(true));
});

test.each([
  ['price', 'fee / 365 * days', '13.70'],
  ['price', 'days / 365 * fee', '13.70'],
  ['fine', '1 / 3', 0.33],
  ['fine', 'round(1 / 3, 4)', 0.3333],
  ['whole', '6 / 3', 2],
  ['whole', '2 / 3 * 100', 67],
])('%s = %s stores %j', async (field, expression, value) => {
  const steps = `let x = add F { id = 9, ${field} = ${expression} } output { value = x.${field} }`;
  expect(await answerTo(steps)).toEqual(giving(value));
});

test('a plain quotient is not rounded to fit a whole number', async () => {
  expect(await answerTo('add F { id = 9, whole = 7 / 2 }')).toMatchObject({
    message: 'F.whole: 3.50 has more decimal places than the field holds. Use round',
  });
});

test('a report sorts and totals exact values, and rounds what it shows', async () => {
  const report = `report R of F {
    let ratio = top / bottom
    order by ratio descending
    line "{id} {ratio}"
    total "{round(sum(ratio), 4)} {round(average(ratio), 4)} {sum(ratio) * 3}"
  }`;
  const text = await textOf((await libraryWith(report, thirds)).report('R'));
  expect(text.trim().split(/\n+/)).toEqual(['4 0.33', '1 0.33', '2 0.33', '3 0.33', '1.3307 0.3327 3.99']);
});

test('a fraction that grows without end is refused', async () => {
  const squarings = Array.from({ length: 40 }, (_, at) => `let x${at + 1} = x${at} / (1 / x${at})`);
  expect(await answerTo(`let x0 = 3 / 7 ${squarings.join(' ')}`)).toMatchObject({
    message: expect.stringContaining('too long to hold exactly'),
  });
});

describe('tables', () => {
  async function withColumn(value: object) {
    const tables: any = structuredClone(await compile(`${file}transaction T @1-1 on F { output { value = 0.00 } }`));
    tables.transactions[0].steps[0].columns[0].value = value;
    return open(tables);
  }
  const sides = { operator: '/', left: { op: 'value', value: 200 }, right: { op: 'value', value: 3 } };

  test('that divide whole numbers still run', async () => {
    const library = await withColumn({ op: 'arithmetic', ...sides });
    expect(await library.run('T')).toEqual(giving(0.67));
    await library.close();
  });

  test('that show a fraction unrounded are refused', async () => {
    await expect(withColumn({ op: 'fraction', ...sides })).rejects.toThrow('this is a fraction');
  });
});

describe('against a model of fractions', () => {
  /** The true value, as a numerator and a denominator above zero. Undefined after a division by zero. */
  type Model = readonly [bigint, bigint] | undefined;
  interface Sample {
    text: string;
    model: Model;
  }

  function calculate(operator: string, left: Model, right: Model): Model {
    if (!left || !right) return undefined;
    const [[a, b], [c, d]] = [left, right];
    if (operator === '*') return [a * c, b * d];
    if (operator !== '/') return [operator === '+' ? a * d + c * b : a * d - c * b, b * d];
    return c === 0n ? undefined : c > 0n ? [a * d, b * c] : [-a * d, -b * c];
  }

  function rounded(model: Model, places: number): Model {
    if (!model) return undefined;
    const unit = 10n ** BigInt(places);
    const [numerator, denominator] = model;
    const size = (numerator < 0n ? -numerator : numerator) * unit;
    const units = size / denominator + (2n * (size % denominator) >= denominator ? 1n : 0n);
    return [numerator < 0n ? -units : units, unit];
  }

  const isLess = (a: Model, b: Model): boolean => !!a && !!b && a[0] * b[1] < b[0] * a[1];

  const literal = fc.tuple(fc.integer({ min: -40, max: 40 }), fc.nat(1)).map(([units, places]): Sample => ({
    text: `(${(units / 10 ** places).toFixed(places)})`,
    model: [BigInt(units), 10n ** BigInt(places)],
  }));

  function samples(depth: number): fc.Arbitrary<Sample> {
    if (depth === 0) return literal;
    const inner = samples(depth - 1);
    const forms = fc.constantFrom('/', '/', '/', '+', '-', '*', 'else', 'if', 'round', 'negate');
    return fc.tuple(forms, inner, inner, fc.nat(2)).map(([form, a, b, places]): Sample => {
      if (form === 'round') return { text: `round(${a.text}, ${places})`, model: rounded(a.model, places) };
      if (form === 'negate') return { text: `(-${a.text})`, model: calculate('-', [0n, 1n], a.model) };
      if (form === 'if') {
        const text = `(if ${a.text} < ${b.text} then ${a.text} else ${b.text})`;
        return { text, model: isLess(a.model, b.model) ? a.model : b.model };
      }
      const model = form === 'else' ? (a.model ?? b.model) : calculate(form, a.model, b.model);
      return { text: `(${a.text} ${form} ${b.text})`, model };
    });
  }

  test('any expression, rounded once, has the true value', async () => {
    const cases = fc.sample(samples(3), { seed: 365, numRuns: 300 });
    const outputs = cases.map(({ text }) => `output { value = round(${text}, 5) }`);
    const library = await libraryWith(`transaction T @1-1 on F { ${outputs.join('\n')} }`);
    const rows = await rowsOf(library, 'T');
    for (const [at, { text, model }] of cases.entries()) {
      const expected = rounded(model, 5);
      expect(rows[at].value, text).toBe(expected && Number(expected[0]) / 1e5);
    }
  });

  test('sorting, sums and index ranges follow the true values', async () => {
    const part = fc.oneof(fc.integer({ min: -6, max: 6 }), fc.integer({ min: -999999, max: 999999 }));
    const ratios = fc.sample(fc.tuple(part, part), { seed: 366, numRuns: 200 });
    const library = await libraryWith(
      `transaction Up @1-1 on F { for x in F order by x.top / x.bottom { output { x.id } } }
      transaction Down @1-2 on F { for x in F order by 0, -x.top / x.bottom descending { output { x.id } } }
      transaction Sum @1-3 on F { output { value = round(sum(x.top / x.bottom for x in F), 6) } }
      transaction Above @1-4 on F { for x in F { output { value = count(y in F where y.top > x.top / x.bottom) } } }`,
      ratios,
    );
    const models = ratios.map(([top, bottom]) => calculate('/', [BigInt(top), 1n], [BigInt(bottom), 1n]));
    const records = models.map((model, at) => ({ id: at + 1, model }));
    const absent = records.filter(({ model }) => !model);
    const ascending = records
      .filter(({ model }) => model)
      .sort((a, b) => Number(isLess(b.model, a.model)) - Number(isLess(a.model, b.model)));
    expect(await rowsOf(library, 'Up')).toEqual([...absent, ...ascending].map(({ id }) => ({ id })));
    expect(await rowsOf(library, 'Down')).toEqual([...ascending, ...absent].map(({ id }) => ({ id })));

    const sum = ascending.reduce<Model>((total, { model }) => calculate('+', total, model), [0n, 1n]);
    expect(await library.run('Sum')).toEqual(giving(Number(rounded(sum, 6)![0]) / 1e6));
    const above = models.map((model) => ratios.filter(([top]) => isLess(model, [BigInt(top), 1n])).length);
    expect(await library.run('Above')).toEqual(giving(...above));
  });
});
