/** Each limit, passed by far, in a process whose heap is capped. A run that hangs is ended by the rig. */
import { existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { carrel } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { deskText, jsonLines } from '../support/library.js';

const megabyte = 2 ** 20;

function capped(definition: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'd.carrel'), definition);
  const run = (command: string, args: string[] = [], input: string | Uint8Array = '') => {
    const result = carrel([command, 'd.carrel', ...args], {
      cwd,
      input,
      env: { NODE_OPTIONS: '--max-old-space-size=160' },
    });
    expect(result.stderr).not.toMatch(/\n\s+at |heap/);
    return result;
  };
  const ask = (...requests: [string, object][]) => {
    const lines = requests.map(([name, inputs]) => `${JSON.stringify({ run: name, with: inputs })}\n`);
    return jsonLines(run('run', ['--json', '--today', '2027-01-04'], lines.join('')).stdout);
  };
  return { cwd, run, ask };
}

const notes = `system Notes file Notes #1 { header { key #1 id : number(6)  #10 a : text optional  #11 b : text optional } }`;

test('a definition of more than 10 MB is refused unread', () => {
  const { cwd, run } = capped(deskText);
  truncateSync(join(cwd, 'd.carrel'), 3000 * megabyte);
  for (const command of ['check', 'format', 'verify'])
    expect(run(command)).toMatchObject({ status: 1, stderr: expect.stringMatching(/d.carrel.*10 MB/) });
});

test('an expression nests 200 deep at most', () => {
  const { run } = capped(deskText.replace('fines < 10', `fines < ${'('.repeat(500_000)}1${')'.repeat(500_000)}`));
  expect(run('check')).toMatchObject({ status: 1, stderr: expect.stringMatching(/too-deep.*200/) });
  expect(capped(deskText).run('export', ['Items', '--where', `${'not '.repeat(20_000)}true`]).stderr).toMatch(/200/);
});

test.each([
  [['--json'], '{"run":"Notes.add","with":{"id":1}}', /limit of 1048576 bytes.*\n\{"ok":true/],
  [[], '@Notes.add\n1:', /INVALID .*limit[^]*1: 1\n/],
])('a message of more than 1 MB is answered, and the run goes on: %j', (flags, next, answers) => {
  const input = Buffer.concat([Buffer.alloc(200 * megabyte, 'x'), Buffer.from(`\n${next}\n`)]);
  expect(capped(notes).run('run', flags, input)).toMatchObject({ status: 1, stdout: expect.stringMatching(answers) });
});

test('JSON that nests without end is invalid', () => {
  const deep = `${'['.repeat(400_000)}${']'.repeat(400_000)}`;
  const input = ['', '"requestId":"a",'].map((id) => `{"run":"Notes.add",${id}"with":{"id":${deep}}}\n`).join('');
  expect(jsonLines(capped(notes).run('run', ['--json'], input).stdout)).toMatchObject([
    { field: 'id' },
    { field: 'id' },
  ]);
});

test('a record holds 1 MB at most, however it is written', () => {
  const { cwd, run, ask } = capped(notes);
  const half = 'x'.repeat(0.6 * megabyte);
  writeFileSync(join(cwd, 'wide.csv'), `id,a,b\n2,${half},${half}\n`);
  expect(run('import', ['Notes', 'wide.csv'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 2.*limit/),
  });
  writeFileSync(join(cwd, 'open.csv'), `id,a,b\n3,"${'x\n'.repeat(100 * megabyte)}`);
  expect(run('import', ['Notes', 'open.csv'])).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 2/) });
  expect(existsSync(join(cwd, 'Notes.data/manifest'))).toBe(false);
  expect(ask(['Notes.add', { id: 1, a: half }], ['Notes.change', { id: 1, b: half }])).toMatchObject([
    { ok: true },
    { error: 'refused', message: expect.stringContaining('limit is 1048576') },
  ]);
});

test('within is 366 days at most', () => {
  expect(capped(deskText.replace('within 3', 'within 367')).run('check').stderr).toMatch(/366/);
  const { ask } = capped(deskText.replace('within 3', 'within member'));
  const setUp = [366, 367].map((member): [string, object] => ['AddMember', { member, name: 'A' }]);
  const book = (member: number): [string, object] => ['Book', { id: 1, member, wanted: '2028-10-01' }];
  expect(ask(...setUp, ['AddItem', { id: 1, title: 'T' }], book(367), book(366)).slice(3)).toMatchObject([
    { error: 'refused', message: expect.stringContaining('366') },
    { rows: [{ useDay: '2027-10-11' }] },
  ]);
});

test('an answer has 100,000 rows at most', () => {
  const { ask } = capped(`${notes} transaction Cube @1-1 on Notes {
    for x in Notes { for y in Notes { for z in Notes { output { x.id } } } } }`);
  const rows = Array.from({ length: 1000 }, (_, id): [string, object] => ['Notes.add', { id }]);
  expect(ask(...rows, ['Cube', {}]).at(-1)).toMatchObject({
    error: 'refused',
    message: expect.stringContaining('100000'),
  });
});

test('text that a step builds cannot grow without end', () => {
  const doublings = Array.from({ length: 60 }, (_, at) => `let t${at + 1} = "{t${at}}{t${at}}"`).join('\n');
  const { ask } = capped(`${notes} transaction Grow @1-1 on Notes { let t0 = "x" ${doublings} output { t60 } }`);
  expect(ask(['Grow', {}])).toMatchObject([{ error: 'refused', message: expect.stringContaining('limit') }]);
});

test('an import that has met 200,000 bad rows reads no further', () => {
  const { cwd, run } = capped(notes);
  writeFileSync(join(cwd, 'bad.csv'), `id,a,b\n${'x,,\n'.repeat(3_000_000)}`);
  expect(run('import', ['Notes', 'bad.csv'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 2, id.*\nMore than 200,000 rows are bad/),
  });
});
