import { describe, expect, test } from 'vitest';
import type { Expression } from '../../../runtime/tables/expressions.js';
import type { Step } from '../../../runtime/tables/transactions.js';
import { desk, everything, tablesOf, withReport, withSteps } from '../definitions.js';

/** An expression in brief: `$4.12` is field 12 of the record in slot 4, and `x^2` is x scaled by 100. */
function brief(expression: Expression): string {
  switch (expression.op) {
    case 'value':
      return JSON.stringify(expression.value);
    case 'variable':
      return `$${expression.slot}`;
    case 'field':
      return `${brief(expression.record)}.${expression.field}`;
    case 'header':
      return `header(${brief(expression.record)})`;
    case 'scale':
      return `${brief(expression.value)}^${expression.by}${expression.exact ? '!' : ''}`;
    case 'arithmetic':
    case 'fraction':
    case 'compare': {
      const filing = 'filing' in expression ? `:${expression.filing?.rule}` : '';
      return `(${brief(expression.left)} ${expression.operator}${filing} ${brief(expression.right)})`;
    }
    case 'and':
    case 'or':
    case 'else':
      return `(${brief(expression.left)} ${expression.op} ${brief(expression.right)})`;
    case 'not':
    case 'round':
    case 'present':
      return `${expression.op}(${brief(expression.value)})`;
    case 'if':
      return `if(${[expression.condition, expression.then, expression.else].map(brief).join(', ')})`;
    case 'aggregate':
      return `${expression.aggregate}(${expression.value ? brief(expression.value) : ''})`;
    case 'template':
      return expression.parts.map((part) => (typeof part === 'string' ? part : `{${brief(part.value)}}`)).join('');
    default:
      return expression.op;
  }
}

async function lastStep<Kind extends Step['step']>(kind: Kind, text: string): Promise<Step & { step: Kind }> {
  const step = (await tablesOf(withSteps(text))).transactions[0].steps.at(-1)!;
  expect(step.step).toBe(kind);
  return step as Step & { step: Kind };
}

describe('expressions', () => {
  // Slot 5 is a member, whose field 11 is money. Field 14 of slot 4 has three places.
  test.each([
    ['1 + 2 * 3 - 4', '((1 + (2 * 3)) - 4)', 'number'],
    ['-id * -2', '((0 - $0) * -2)', 'number'],
    ['not id = 1 or id > 2 and true', '(not(($0 = 1)) or (($0 > 2) and true))', 'flag'],
    ['m.fines + 10', '($5.11 + 1000)', 'money 2'],
    ['m.fines < 0.5', '($5.11 < 50)', 'flag'],
    ['m.fines + item.weight', '($5.11^1 + $4.14)', 'decimal 3'],
    ['m.fines * id', '($5.11 * $0)', 'money 2'],
    ['m.fines * 1.5', '($5.11 * 15)', 'decimal 3'],
    ['id / 3', 'round((($0 / 3) * 100))', 'decimal 2'],
    ['m.fines / 3', 'round(($5.11 / 3))', 'money 2'],
    ['m.fines / item.weight', 'round((($5.11 / $4.14) * 1000))', 'money 2'],
    ['round(item.weight, 1)', '$4.14^-2', 'decimal 1'],
    ['round(m.fines)', '$5.11^-2', 'number'],
    ['item.weight else 1', '($4.14 else 1000)', 'decimal 3'],
    ['if id > 1 then 1 else 0.5', 'if(($0 > 1), 10, 5)', 'decimal 1'],
    ['wanted - today', '($2 - today)', 'number'],
    ['1970-01-03 + id', '(2 + $0)', 'date'],
    ['title = item.title', '($3 = $4.10)', 'flag'],
    ['"a" < item.title', '("a" <:title $4.10)', 'flag'],
    ['title < item.authors', '($4.11 >:words $3)', 'flag'],
    ['item.condition else "N"', '($4.13 else "N")', 'code'],
    ['item.weight is absent', 'not(present($4.14))', 'flag'],
    ['average(x.copies for x in Items)', 'round((exactAverage($6.12) * 100))', 'decimal 2'],
    ['max(x.copies + x.id for x in item.Loan)', 'max((header($6).12 + $6.1))', 'number'],
    [String.raw`"a\{{id}}\"{"{title}!"}\\"`, 'a{{$0}}"{{$3}!}\\', 'text'],
  ])('%s', async (expression, lowered, type) => {
    const text = `let m = find Members[member] else refuse "No" output { x = ${expression} }`;
    const [column] = (await lastStep('output', text)).columns;
    expect([brief(column.value), [column.type.kind, column.type.places].join(' ').trim()]).toEqual([lowered, type]);
  });
});

test('an assigned value is scaled to its field, and never rounded', async () => {
  const { values } = await lastStep('change', 'change item { copies = item.weight, weight = id, condition = title }');
  expect(values.map(({ field, value }) => [field, brief(value)])).toEqual([
    [12, '$4.14^-3!'],
    [14, '$0^3'],
    [13, '$3'],
  ]);
});

test('a variable may hide an input, from the next step on', async () => {
  const { columns } = await lastStep(
    'output',
    'let member = find Members[member] else refuse "No" output { member.name }',
  );
  expect(columns).toMatchObject([{ name: 'name', value: { record: { slot: 5 } }, field: { file: 14, field: 10 } }]);
});

test("clearing a header's field through a detail changes the header", async () => {
  const { steps } = await lastStep('for', 'for loan in item.Loan { clear loan.weight }');
  expect(steps).toMatchObject([{ record: { file: 17, detail: false }, target: { op: 'header' }, clear: [14] }]);
});

test("the desk's booking", async () => {
  const book = (await tablesOf(desk)).transactions.find(({ name }) => name === 'Book')!;
  const slot = (slot: number): Expression => ({ op: 'variable', slot });
  expect(book).toMatchObject({ file: 17, function: 73, inputs: [1, 50, 70, 71], slots: 7 });
  expect(
    book.maps.map(({ library, entries }) => [library, entries.map((e) => `${e.field}${e.optional ? '?' : ''}`)]),
  ).toEqual([
    [undefined, ['1', '50', '70', '71?']],
    [2, ['50', '1', '70']],
  ]);
  expect(book.steps.map(({ step }) => step)).toEqual(['let', 'let', 'if', 'change', 'let', 'output']);
  expect(book.steps[4]).toMatchObject({
    slot: 6,
    attempts: [
      {
        kind: 'reserve',
        file: 17,
        header: slot(4),
        values: [{ field: 50, value: slot(1) }],
        wanted: slot(2),
        alternate: slot(3),
        within: { value: 3 },
        calendar: { number: { value: 1 } },
      },
    ],
    refusal: { message: { parts: ['No copy of ', { field: { file: 17, field: 10 } }, ' is free'] } },
  });
});

test('given inputs, subfields, groups, output maps and shared steps', async () => {
  const { customer, transactions, routines } = await tablesOf(everything);
  const [book] = transactions;
  expect(customer).toMatchObject({ file: 14, given: [{ field: 70 }] });
  expect(customer!.maps[0].entries.map(({ field, subfield }) => [field, subfield])).toEqual([
    [1, false],
    [2, true],
    [10, true],
    [71, false],
  ]);
  expect(book.inputs).toEqual([70, 50, 51, 1, 72, 73, 74, 71]);
  expect(book.maps[0].entries[2]).toEqual({ field: 73, optional: true, subfield: true });
  expect(book.outputMaps).toEqual([{ library: 2, columns: ['copy', 'district', 'school', 'digit'] }]);
  expect(book.steps[3]).toMatchObject({
    attempts: [
      { calendar: { number: { op: 'field', field: 12 } } },
      { calendar: { number: { value: 2 }, extraLead: { value: 2 }, extraTurnaround: { value: 1 } } },
    ],
  });
  expect(book.steps.at(-1)).toMatchObject({ step: 'refuse', keep: true });
  expect(routines).toMatchObject([{ name: 'Count', slots: 3 }]);
});

describe('reports', () => {
  test('parameters, look-ups, groups, cells and totals', async () => {
    const [shipping, authors] = (await tablesOf(everything)).reports;
    expect(shipping).toMatchObject({
      query: { source: { kind: 'file', file: 17, detail: true }, slot: 0 },
      parameters: [
        { name: 'first', slot: 1, default: { op: 'today' }, doc: 'The first day listed.' },
        { name: 'word', slot: 2, optional: true, filing: { rule: 'title' } },
      ],
      lookups: [{ slot: 3, value: { op: 'find', file: 14 } }],
      groups: [{ newPage: true, by: [{ field: { field: 6 } }] }],
      entry: [
        {
          cells: [
            { name: 'name', at: 1, stop: 28, shorten: { how: 'cut', lines: 1 } },
            { name: 'title', at: 30, continue: 32, stop: 80, shorten: { how: 'contract', lines: 2 } },
            { name: 'copy', gap: 2, at: 85, right: true, stop: 90 },
            { name: 'customer', gap: 1, value: { parts: [{}, '-', {}, '-', {}] } },
          ],
        },
      ],
    });
    expect(shipping.accumulators.map(({ aggregate, value }) => [aggregate, value && brief(value)])).toEqual([
      ['count', undefined],
      ['max', '$0.53'],
      ['sum', 'header($0).15'],
    ]);
    expect(authors).toMatchObject({
      page: { lines: 60, columns: 132, across: 2 },
      spacing: 1,
      entry: [
        { cells: [{ value: { parts: [{ value: { slot: authors.filedUnderSlot } }] } }] },
        { when: { op: 'present' } },
        { kind: 'for', query: { source: { kind: 'details', header: { slot: 0 } } } },
      ],
    });
  });

  test('a field called count is the number of entries only when bare in a total', async () => {
    const text = withReport('line "{count}" total "{count} {sum(count)}"').replaceAll('#12 copies', '#12 count');
    const [report] = (await tablesOf(text.replace('copies = copies', 'copies = count'))).reports;
    const [entries, sum] = report.accumulators;
    expect(report.entry).toMatchObject([{ cells: [{ value: { parts: [{ field: { field: 12 } }] } }] }]);
    expect(brief(report.totals[0].cells[0].value)).toBe(`{$${entries.slot}} {$${sum.slot}}`);
    expect([entries.aggregate, brief(sum.value!)]).toEqual(['count', '$0.12']);
  });
});

describe("a type's options count as those of whatever has the type", () => {
  test.each(['default 2027-01-04', 'optional'])(
    '`print` may leave out a parameter whose type has %s',
    async (option) => {
      const beside = `type Day = date ${option} report R of Items { parameter day : Day line "{day}" }`;
      const { transactions } = await tablesOf(withSteps('print R', beside));
      expect(transactions[0].steps.at(-1)).toEqual({ step: 'print', report: 'R', arguments: [] });
    },
  );

  test("a library's map may leave out a field whose type is dropped", async () => {
    const { transactions } = await tablesOf(`system S type Note = text(9) dropped
      file F #1 { header { key #1 k : number(3) } io { #70 note : Note } }
      transaction T @1-1 on F { input k / note input for 2 k }`);
    expect(transactions[0].maps[1].entries.map(({ field }) => field)).toEqual([1]);
  });
});
