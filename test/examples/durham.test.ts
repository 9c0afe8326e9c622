import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { example, report } from '../support/examples.js';
import { deskPath, jsonLines } from '../support/library.js';

const definition = 'examples/durham/durham.carrel';
const { open } = await example('durham');

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'carrel-durham-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('the demo orders, receives, prints and runs its job', () => {
  const shown = succeed(['demo', 'durham']);
  expect(shown).toContain('D0205/001.642: Received after 21 days');
  expect(shown).toMatch(/D0303 {19}15\/3\/71\n +HAGGETT P\.\n.*\n +ARNOLD {2}1965 +£2\.10\.0\n/);
  expect(shown).toMatch(/MARSHALL A\..*\n +RADCLIFFE REPORT.*\n +RANDELL[^]*\n {4}SCHWARTZ A\.J\./);
  // 0.95 + £2 10s + £2 2s + 1.75 + 0.25
  expect(shown).toMatch(/5 IN ALL +7\.55/);
  expect(shown).toContain('TOUR ended with completion code 0.');
});

test('its scenarios pass, and it has no warning', () => {
  const { status, stdout, stderr } = carrel(['test', definition]);
  expect([status, stderr, stdout]).toEqual([0, '', expect.stringContaining('3 scenarios passed')]);
});

test('a job and the store share a folder, and records pass between them whole', () => {
  const data = newFolder();
  const on = (command: string, ...rest: string[]) => [command, definition, ...rest, '--data', data];
  const [main, orders] = [join(data, 'DUL01LBK'), 'examples/durham/jobs/orders.job'];
  succeed(on('deck', 'examples/durham/jobs/tour.job'));
  succeed(on('import', 'examples/durham/sample'));
  const before = jsonLines(succeed(on('export', 'Items')));
  succeed(on('export', 'Items', '--format', 'tagged', '-o', main));

  expect(succeed(on('deck', orders)).match(/(?<=SUPPLY ITEM )\w+/g)).toEqual(['D0303', 'D0302']);
  expect(carrel(on('deck', orders))).toMatchObject({ status: 4, stdout: '' });
  // A new number always gets a warning, since it may put the file out of order.
  expect(carrel(on('deck', 'examples/durham/jobs/weed.job')).status).toBe(4);
  expect(carrel(on('import', 'Items', main, '--mirror')).stderr).toMatch(/lacks 2 of the 16 .*D0107.*D0301/);
  expect(succeed(on('import', 'Items', main, '--mirror', '--max-deleted', '2'))).toContain(
    '15 records stored, 2 deleted',
  );
  const ordered = before.map((item) => (item.status === 'A' ? { ...item, status: 'C', ordered: '1971-03-15' } : item));
  expect(jsonLines(succeed(on('export', 'Items')))).toEqual([
    ...ordered.filter(({ item }) => item !== 'D0107' && item !== 'D0301'),
    { ...before[13], item: 'D0310' },
  ]);

  const job = 'PROG; SORT LBK OUT SEQ601; END;\n//G.LBK DD DSN=DUL01LBK\n//G.OUT DD DSN=AUTHORS';
  succeed(on('deck', '-'), { input: job });
  const numbers = (text: string) => text.match(/D\d{4}/g);
  expect(numbers(readFileSync(join(data, 'AUTHORS'), 'utf8'))).toEqual(
    numbers(succeed(on('export', 'Items', '--order', 'SEQ601'))),
  );
});

test.each([
  ['1971-03-31', {}, 'PTV'],
  ['1971-04-01', {}, 'RVX'],
  ['1971-10-15', {}, 'MTX'],
  ['1971-03-15', { term: 'M' }, 'MTX'],
])('on %s, with %j, each catalogue has the stock and the transfers %s', async (today, parameters, transfers) => {
  const rows = [...'ABCDEFGHJMPRTVX'].map((status, at) => `D${1000 + at},${status},AUTHOR,BOOK-${status},330,SAA\n`);
  const library = await open(today, { 'Items.csv': `item,status,authors,titles,classes,courses\n${rows.join('')}` });
  for (const name of ['AuthorCatalogue', 'TitleCatalogue', 'ClassCatalogue', 'CourseCatalogue']) {
    const printed = (await report(library, name, parameters)).join('\n');
    expect(printed.match(/(?<=BOOK-)./g)?.join('')).toBe(`BDEF${transfers}`);
  }
});

test('a definition with no item number cannot run a job', () => {
  const { status, stderr } = carrel(['deck', deskPath, '-', '--data', newFolder()], { input: 'PROG; END;' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('tag 100')]);
});
