import { expect, test } from 'vitest';
import { formatDefinition } from '../../language/format/format.js';
import { PlaygroundEngine } from '../../playground/engine/engine.js';

const text = `system Shelf

file Loans #2 {
  header {
    key #1 barcode : text(8)
    #10 card       : number(3) references Readers
  }
}

file Readers #1 {
  header {
    key #1 card : number(3)
    #10 name    : text(20)
    #11 visits  : number(3) default 0 internal
  }
}

transaction Return @2-1 on Loans {
  input barcode
  let loan = find Loans[barcode] else refuse "\\"{barcode}\\" is not on loan"
  delete loan
  output { loan.barcode, day = today }
}

transaction Visit @1-1 on Readers {
  input card
  let reader = find Readers[card] else refuse "No reader"
  change reader { visits = reader.visits + 1 }
  output { reader.visits }
}
`;

const sample = Object.entries({
  'Readers.csv': 'card,name\n1,Book club\n2,Choir {altos}\n3,Nursery\n',
  'Loans.csv': 'barcode,card\n1.50,2\nB2,1\nB3,3\n',
}).map(([name, rows]) => ({ name, bytes: Buffer.from(rows) }));

async function opened() {
  const engine = new PlaygroundEngine();
  await engine.open({ project: 'p', today: '2027-01-04', sample, source: { text, neighbours: {} } });
  const run = (name: string, inputs: object) => engine.view({ method: 'run', argument: { name, with: inputs } });
  return { engine, run };
}

test('what was tried becomes a scenario that passes, with just the records that it needs', async () => {
  const { engine, run } = await opened();
  await run('Visit', { card: 'not a number' });
  await run('Return', { barcode: '1.50' });
  engine.setToday('2027-01-05');
  await run('Return', { barcode: '1.50' });
  const written = await engine.writeTried(' Returned once ');
  expect(written).toEqual({
    text: `scenario "Returned once" {
  on 2027-01-04
  run Readers.add { card = 2, name = "Choir \\{altos}" }
  run Loans.add { barcode = "1.50", card = 2 }
  run Return { barcode = "1.50" }
    gives { barcode = "1.50", day = 2027-01-04 }
  on 2027-01-05
  run Return { barcode = "1.50" }
    refused "\\"1.50\\" is not on loan"
}
`,
  });
  const saved = `${text}\n${written.text}`;
  expect(formatDefinition(saved).text).toBe(saved);
  await engine.define({ source: { text: saved, neighbours: {} } });
  expect(await engine.scenarios()).toMatchObject([{ title: 'Returned once', failures: [] }]);
  await expect(engine.writeTried('Returned once')).rejects.toThrow('already a scenario');

  await engine.define({ source: { text: saved.replace('day = today', 'day = today + 1'), neighbours: {} } });
  expect(await engine.scenarios()).toMatchObject([{ failures: [{ message: expect.stringContaining('2027-01-05') }] }]);
  expect(engine.tried()).toEqual([]);
});

test('says so where adding the records cannot bring the answers back', async () => {
  const { engine, run } = await opened();
  await run('Visit', { card: '1' });
  engine.forgetTried();
  await run('Visit', { card: '1' });
  expect(await engine.writeTried('Twice')).toMatchObject({
    text: expect.stringContaining('gives { visits = 2 }'),
    warning: expect.stringContaining('does not pass yet'),
  });
});
