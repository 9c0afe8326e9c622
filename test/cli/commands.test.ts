import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { carrel, startCarrel, succeed } from '../support/command.js';
import { scratchFolder, windowsLacks } from '../support/environment.js';
import { deskText, jsonLines } from '../support/library.js';

const sample = resolve('examples/desk/sample');
const today = ['--today', '2027-01-04'];
const request = (run: string, inputs: object) => `${JSON.stringify({ run, with: inputs })}\n`;

function folderWith(text = deskText): string {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'd.carrel'), text);
  return cwd;
}

test.each(readdirSync('examples'))('carrel demo %s runs to its end, and leaves nothing behind', (example) => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = carrel(['demo', example], { cwd, env: { CARREL_DATA: join(cwd, 'real') } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/The sample[^]*Terminal messages[^]*The report[^]*What next/);
  expect(readdirSync(cwd)).toEqual([]);
});

test.skipIf(windowsLacks('signals between processes'))(
  'the demo ends with a command that opens its desk, which keeps nothing',
  async () => {
    const cwd = scratchFolder();
    const words = /browser: carrel (.+)\n$/.exec(succeed(['demo', 'equipment']))![1].split(' ');
    const child = startCarrel([...words, '--port', '0'], { cwd, env: { TMPDIR: cwd } });
    onTestFinished(() => void child.kill('SIGKILL'));
    let said = '';
    child.stderr.on('data', (text) => (said += text));
    const address = await vi.waitFor(() => /http:\S+/.exec(said)![0], 60_000);
    expect((await (await fetch(`${address}files/Rooms`)).json()).rows).toHaveLength(2);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(readdirSync(cwd)).toEqual([]);
  },
);

test('carrel demo --data keeps the data, and will not add to other data', () => {
  const cwd = folderWith();
  expect(succeed(['demo', 'desk', '--data', 'kept'], { cwd })).toContain('1/7/2027-01-12: 2027-01-12 (1)');
  expect(succeed(['verify', 'd.carrel', '--data', 'kept'], { cwd })).toContain('Members: 7 records');
  expect(carrel(['demo', 'desk', '--data', 'kept'], { cwd })).toMatchObject({ status: 1, stdout: '' });
});

describe('failures', () => {
  test.each([
    [['frobnicate']],
    [['check']],
    [['run', 'd.carrel', '--today', 'soon']],
    [['export', 'd.carrel', 'Items', '--format', 'doc']],
  ])('wrong usage exits 2: %j', (args) => {
    expect(carrel(args, { cwd: folderWith() })).toMatchObject({ status: 2, stdout: '' });
  });

  test.each([
    [['check', 'absent.carrel'], /absent.carrel/],
    [['check', '.'], /folder|directory/],
    [['demo', 'nothing'], /The examples are: circulation, desk/],
    [['export', 'd.carrel', 'Itemz'], /Itemz.*Items/],
    [['report', 'd.carrel', 'List'], /List.*Catalogue/],
    [['run', 'd.carrel', 'absent.txt'], /absent.txt/],
    [['import', 'd.carrel', 'Items', 'absent.csv'], /absent.csv/],
    [['import', 'd.carrel', sample, '--data', 'd.carrel'], /d.carrel/],
  ])('bad input exits 1 with its cause and no stack trace: %j', (args, cause) => {
    const cwd = folderWith();
    const { status, stderr } = carrel(args, { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(readdirSync(cwd)).toEqual(['d.carrel']);
  });

  test('a mistake in a definition gives one message at its place', () => {
    const cwd = folderWith(deskText.replace('borrower.fines < 10', 'borrower.fine < 10'));
    const { status, stderr } = carrel(['check', 'd.carrel'], { cwd });
    expect(status).toBe(1);
    expect(stderr.match(/error/g)).toHaveLength(1);
    expect(stderr).toMatch(/^d.carrel:80:20: error [a-z-]+: .*fines.*\n.*borrower.fine < 10.*\n\s+\^{4}/);
  });

  test('a bad request is answered, the run goes on, and it exits 1', () => {
    const input = `{"run":"Book","with":{"id":"x"}}\nnot json\n\n[]\n{"run":"Nope"}\n${request('AddMember', { member: 1, name: 'A' })}`;
    const { status, stdout } = carrel(['run', 'd.carrel', '--json'], { cwd: folderWith(), input });
    expect(status).toBe(1);
    expect(jsonLines(stdout)).toMatchObject([
      { error: 'invalid', field: 'id' },
      { error: 'invalid', message: expect.stringContaining('Line 2') },
      { error: 'invalid' },
      { error: 'invalid', field: 'run' },
      { ok: true, rows: [] },
    ]);
  });
});

test('compiled tables stand in for the definition, on the same data', () => {
  const cwd = folderWith();
  succeed(['compile', 'd.carrel', '-o', 'd.json'], { cwd });
  succeed(['import', 'd.json', sample, ...today], { cwd });
  const input = request('Book', { id: 3, member: 1, wanted: '2027-01-13' });
  expect(jsonLines(succeed(['run', 'd.json', '--json', ...today], { cwd, input }))).toMatchObject([
    { rows: [{ ref: 9 }] },
  ]);
  for (const args of [
    ['report', 'Catalogue'],
    ['export', 'Items.Loan'],
    ['export', 'Items', '--where', 'year < 1815'],
  ]) {
    const [fromTables, fromText] = ['d.json', 'd.carrel'].map((def) =>
      succeed([args[0], def, ...args.slice(1), ...today], { cwd }),
    );
    expect(fromTables).toBe(fromText);
    expect(fromTables).not.toBe('');
  }
});

test('the data is where --data says, else CARREL_DATA, else beside the definition', () => {
  const [cwd, elsewhere] = [folderWith(), scratchFolder()];
  const load = (flags: string[], env = {}) =>
    succeed(['import', join(cwd, 'd.carrel'), sample, ...flags], { cwd: elsewhere, env });
  load(['--data', 'flag'], { CARREL_DATA: 'variable' });
  expect(readdirSync(elsewhere)).toEqual(['flag']);
  load([], { CARREL_DATA: 'variable' });
  expect(existsSync(join(cwd, 'Desk.data'))).toBe(false);
  load([]);
  expect([readdirSync(elsewhere), readdirSync(cwd)]).toEqual([
    ['flag', 'variable'],
    ['Desk.data', 'd.carrel'],
  ]);
});

test('an answer comes without waiting for more input; meanwhile a reader sees it and a second writer is turned away', async () => {
  const cwd = folderWith();
  const writer = startCarrel(['run', 'd.carrel', '--json'], { cwd });
  onTestFinished(() => void writer.kill('SIGKILL'));
  writer.stdin.write(request('AddMember', { member: 1, name: 'Ann' }));
  expect(await once(createInterface(writer.stdout), 'line')).toEqual(['{"ok":true,"rows":[]}']);
  expect(succeed(['export', 'd.carrel', 'Members'], { cwd })).toBe('{"member":1,"name":"Ann","fines":"0.00"}\n');
  const second = carrel(['run', 'd.carrel', '--json'], { cwd, input: request('AddMember', { member: 2, name: 'Bo' }) });
  expect(second).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(String(writer.pid)) });
  writer.stdin.end();
  expect(await once(writer, 'exit')).toEqual([0, null]);
});

test('killing carrel run loses no answered transaction, and leaves none half done', async () => {
  const cwd = folderWith();
  const items = Array.from({ length: 400 }, (_, at) => `${at + 1},Title ${at},15\n`);
  writeFileSync(join(cwd, 'items.csv'), `id,title,copies\n${items.join('')}`);
  succeed(['import', 'd.carrel', 'Items', 'items.csv'], { cwd });
  succeed(['import', 'd.carrel', 'Members', join(sample, 'Members.csv')], { cwd });
  const answered: number[] = [];
  for (const [round, killAfter] of [1, 700, 40, 2500, 333, 1200].entries()) {
    const child = startCarrel(['run', 'd.carrel', '--json', ...today], { cwd });
    const wanted = `2027-0${round + 3}-1${round}`;
    child.stdin.on('error', () => undefined);
    for (let at = 0; at < 6000; at++) child.stdin.write(request('Book', { id: (at % 400) + 1, member: 1, wanted }));
    let text = '';
    child.stdout.on('data', (part) => {
      if ((text += part).split('\n').length > killAfter) setTimeout(() => child.kill('SIGKILL'), round * 3);
    });
    await once(child, 'close');
    answered.push(...jsonLines(text.slice(0, text.lastIndexOf('\n'))).map(({ rows }) => rows[0].ref));
  }
  const stored = jsonLines(succeed(['export', 'd.carrel', 'Items.Loan'], { cwd })).map(({ ref }) => ref);
  const kept = new Set(stored);
  expect(answered.length).toBeGreaterThan(4000);
  expect(answered.filter((ref) => !kept.has(ref))).toEqual([]);
  const counted = jsonLines(succeed(['export', 'd.carrel', 'Items'], { cwd })).map(({ timesBooked }) => timesBooked);
  expect(counted.reduce((sum, each) => sum + each)).toBe(stored.length);
  expect(succeed(['verify', 'd.carrel', ...today], { cwd })).toContain('is sound');
});

test('no result depends on the time zone or the locale', () => {
  const runs = [
    { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' },
    { TZ: 'America/Adak', LC_ALL: 'C' },
  ];
  const [east, west] = runs.map((env) => succeed(['demo'], { env }));
  expect(east).toBe(west);
});
