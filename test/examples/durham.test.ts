import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { deskPath, jsonLines } from '../support/library.js';

const definition = 'examples/durham/durham.carrel';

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
  succeed(on('import', 'Items', main, '--replace'));
  expect(jsonLines(succeed(on('export', 'Items')))).toEqual(
    before.map((item) => (item.status === 'A' ? { ...item, status: 'C', ordered: '1971-03-15' } : item)),
  );

  const job = 'PROG; SORT LBK OUT SEQ601; END;\n//G.LBK DD DSN=DUL01LBK\n//G.OUT DD DSN=AUTHORS';
  succeed(on('deck', '-'), { input: job });
  const numbers = (text: string) => text.match(/D\d{4}/g);
  expect(numbers(readFileSync(join(data, 'AUTHORS'), 'utf8'))).toEqual(
    numbers(succeed(on('export', 'Items', '--order', 'SEQ601'))),
  );
});

test('a definition with no item number cannot run a job', () => {
  const { status, stderr } = carrel(['deck', deskPath, '-', '--data', newFolder()], { input: 'PROG; END;' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('tag 100')]);
});
