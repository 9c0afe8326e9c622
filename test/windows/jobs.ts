/** The built command's main jobs, on Windows or Wine. `npm run try-windows` bundles this and gives it to node.exe. */
import assert from 'node:assert/strict';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test, type TestContext } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { commandFor } from '../../runtime/node/shell-words.js';
import { commandsInHelp, commandsOnPage, commandsToPaste, pages } from '../docs/commands.js';
import { carrel, commandPath, startCarrel, succeed } from '../support/command.js';
import { argumentsReceived, awkwardWords, installCommand, paste, shells } from '../support/shells.js';

assert.equal(process.platform, 'win32');
const cmd = shells.find(({ kind }) => kind === 'cmd')!;

/** A folder with an awkward name, which holds the desk example and its data. */
function desk(context: TestContext) {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'carrel Bibliothèque '));
  const started: { child: ChildProcess; exited: Promise<unknown[]> }[] = [];
  context.after(async () => {
    for (const { child } of started) child.kill();
    await Promise.all(started.map(({ exited }) => exited));
    fs.rmSync(cwd, { recursive: true, maxRetries: 10 });
  });
  const here = {
    cwd,
    path: (name: string) => join(cwd, name),
    read: (name: string) => fs.readFileSync(join(cwd, name), 'latin1'),
    write: (name: string, content: string) => fs.writeFileSync(join(cwd, name), content),
    run: (line: string) => carrel(line.split(' '), { cwd }),
    succeed: (line: string, input?: string) => succeed(line.split(' '), { cwd, input, env: { TEMP: cwd } }),
    start(line: string) {
      const child = startCarrel(line.split(' '), { cwd });
      const exited = once(child, 'exit');
      started.push({ child, exited });
      return { child, status: exited.then(([status]) => status) };
    },
    members: () => here.succeed('export desk.carrel Members --format csv'),
  };
  here.succeed('init --example desk');
  here.succeed('import desk.carrel desk-sample --today 2027-01-04');
  here.write('new.csv', 'member,name\r\n900,Zoë\r\n');
  return here;
}

/** Its name is ASCII, since cmd reads a launcher in the console's code page. */
function commandFolder(context: TestContext): string {
  const folder = fs.mkdtempSync(join(tmpdir(), 'carrel-commands-'));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

test('every demo runs', () => {
  for (const example of fs.readdirSync('examples')) assert.match(succeed(['demo', example]), /What next/);
});

test('run, export and report', (context) => {
  const here = desk(context);
  assert.match(here.succeed('run desk.carrel', '@AddMember\r\n900/Zoë\r\n'), /OK/);
  assert.match(here.members(), /900,Zoë/);
  here.succeed('export desk.carrel Items -o items.xlsx');
  assert.match(here.succeed('import desk.carrel Items items.xlsx --data copy'), /records stored/);
  here.succeed('report desk.carrel Catalogue -o catalogue.pdf');
  assert.match(here.read('catalogue.pdf'), /^%PDF[^]*%%EOF/);
});

test('a large input from a pipe is sorted through temporary files, and none is left', (context) => {
  const here = desk(context);
  const before = fs.readdirSync(here.cwd);
  const rows = Array.from({ length: 80_000 }, (_, at) => `${80_000 - at},${'Name '.repeat(10)}${at}\n`);
  const sorted = here.succeed('sort desk.carrel Members - --memory 1', `member,name\n${rows.join('')}`);
  const numbers = sorted.match(/^\d+/gm)!;
  assert.ok(numbers.length === rows.length && numbers.every((number, at) => Number(number) === at + 1));
  assert.deepEqual(fs.readdirSync(here.cwd), before);
});

test('backup, restore, migrate, reorganize and verify', (context) => {
  const here = desk(context);
  const before = here.members();
  for (let count = 0; count < 4; count++) here.succeed('backup desk.carrel backups');
  assert.equal(fs.readdirSync(here.path('backups')).filter((name) => name.startsWith('generation')).length, 3);
  here.succeed('import desk.carrel Members new.csv');
  assert.notEqual(here.members(), before);
  here.succeed('restore desk.carrel backups');
  assert.equal(here.members(), before);

  const widened = here.read('desk.carrel').replace('#11 fines', '#12 phone : text(20) optional\n#11 fines');
  here.write('desk.carrel', widened.replaceAll('\n', '\r\n'));
  assert.match(here.succeed('migrate desk.carrel'), /records migrated/);
  assert.match(here.members(), /phone/);
  here.succeed('reorganize desk.carrel');
  assert.match(here.succeed('verify desk.carrel'), /sound/);
});

test('serve heeds tokens, keeps out a second writer, and loses nothing when it is killed', async (context) => {
  const here = desk(context);
  const token = here.succeed('token add desk.carrel kiosk --transactions AddMember').trim();
  const server = here.start('serve desk.carrel --port 0');
  server.child.stdout.resume();
  let said = '';
  server.child.stderr.on('data', (part) => (said += part));
  while (!said.includes('Ctrl-C') && server.child.exitCode === null) await setTimeout(50);
  const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(said) ?? assert.fail(said);
  const addMember = async (member: number) => {
    const headers = { 'Content-Type': 'application/json', Authorization: `Bearer ${token}`, Connection: 'close' };
    // Wine 8 refuses the way in which `fetch` connects.
    const outgoing = request(`${address}/run/AddMember`, { method: 'POST', headers });
    outgoing.end(JSON.stringify({ member, name: 'Served' }));
    const [response] = await once(outgoing, 'response');
    await text(response);
    return response.statusCode;
  };

  assert.equal(await addMember(901), 200);
  assert.match(here.run('import desk.carrel Members new.csv').stderr, /is being written by process/);
  here.succeed('backup desk.carrel backups');
  here.succeed('token revoke desk.carrel kiosk');
  assert.equal(await addMember(902), 401);

  server.child.kill();
  await server.status;
  here.succeed('import desk.carrel Members new.csv');
  assert.match(here.members(), /900,Zoë.*\s+901,Served.*\s*$/);
});

test('an import waits for another process to close the manifest', async (context) => {
  const here = desk(context);
  const held = fs.openSync(here.path('Desk.data/manifest'), 'r');
  const before = fs.readdirSync(here.path('Desk.data'));
  const hasDraft = () =>
    fs.readdirSync(here.path('Desk.data')).some((name) => name.includes('manifest') && !before.includes(name));
  const { child, status } = here.start('import desk.carrel Members new.csv');
  const said = text(child.stderr);
  while (!hasDraft() && child.exitCode === null) await setTimeout(20);
  await setTimeout(500);
  const statusWhileHeld = child.exitCode;
  fs.closeSync(held);
  assert.deepEqual([statusWhileHeld, await said, await status], [null, '', 0]);
  assert.match(here.members(), /900,Zoë/);
});

test('-o waits for a file that is open, and in the end says to close it', async (context) => {
  const here = desk(context);
  const drafts = () => fs.readdirSync(here.cwd).filter((name) => name.endsWith('.tmp'));
  here.write('out.csv', 'earlier');
  const held = fs.openSync(here.path('out.csv'), 'r');
  const refused = here.run('export desk.carrel Members -o out.csv');
  const afterRefusal = [refused.status, here.read('out.csv'), drafts()];

  const { child, status } = here.start('export desk.carrel Members -o out.csv');
  while (drafts().length === 0 && child.exitCode === null) await setTimeout(20);
  await setTimeout(500);
  fs.closeSync(held);
  assert.match(refused.stderr, /^Cannot write out.csv: another program has it open. Close it/);
  assert.deepEqual(afterRefusal, [1, 'earlier', []]);
  assert.equal(await status, 0);
  assert.match(here.read('out.csv'), /^member,name/);
});

test("-o knows Windows' file names", (context) => {
  const here = desk(context);
  const before = fs.readdirSync(here.cwd);
  const refusal = (output: string) => here.run(`export desk.carrel Members -o ${output}`).stderr;
  assert.match(refusal('DESK.CARREL'), /is a definition/);
  assert.match(refusal('desk.DATA\\MANIFEST'), /is part of a store/);
  assert.match(refusal('con.csv'), /CON for a device/);
  assert.match(refusal('at10:30.csv'), /does not allow :/);
  assert.equal(here.succeed('export desk.carrel Members -o NUL'), '');
  assert.deepEqual(fs.readdirSync(here.cwd), before);
  succeed(['export', here.path('desk.carrel'), 'Members', '-o', here.path('whole path.csv')]);
  assert.match(here.read('whole path.csv'), /^member,name/);
});

test('a reader that stops early is no failure', async (context) => {
  const here = desk(context);
  for (const line of ['import --help', 'export desk.carrel Items']) {
    const { child, status } = here.start(line);
    child.stdout.destroy();
    assert.deepEqual([await text(child.stderr), await status], ['', 0]);
  }
});

test('what init suggests can be pasted into cmd, and so can single quotes and wildcards', (context) => {
  const here = desk(context);
  const commands = commandFolder(context);
  installCommand(commands, 'carrel', commandPath);
  const pasted = (line: string) => {
    const { status, stdout, stderr } = paste(cmd, line, here.cwd, commands);
    assert.equal(status, 0, `${line}\n${stderr}`);
    return stdout + stderr;
  };
  here.write("O'Brien's new books.csv", 'id;title\r\n1;Emma\r\n2;Kim\r\n');
  const said = pasted(`carrel init Books --from "O'Brien's new books.csv" --separator ";" -o "my lists\\books.carrel"`);
  for (const line of said.match(/(?<=^ {2})carrel .*/gm)!) pasted(line);
  assert.match(here.read('catalogue.pdf'), /^%PDF/);

  pasted("carrel token add desk.carrel kiosk --transactions Search,Book --reports '*'");
  assert.match(pasted('carrel token list desk.carrel'), /transactions: Search, Book\s+reports: \*/);
  assert.match(pasted(`carrel export desk.carrel Items --where "copies > 1 and title = 'Emma'"`), /^\{.*Emma.*\}\s*$/);
  pasted('carrel format *.carrel --check');
});

test("cmd passes on awkward words, and the manual's commands, as they are meant", (context) => {
  // Wine's cmd drops a % on its way through a launcher. On Windows itself, test/cli/shells.test.ts tries those words.
  const words = awkwardWords.filter((word) => !word.includes('%'));
  const commands = [
    ...words.map((word) => ({ line: commandFor('cmd', ['carrel', word]), meant: [word] })),
    ...commandsToPaste([...pages.flatMap(commandsOnPage), ...commandsInHelp()]),
  ];
  const folder = commandFolder(context);
  for (const { line, meant } of commands) assert.deepEqual(argumentsReceived(cmd, [line], folder), [meant], line);
});
