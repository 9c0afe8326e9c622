/** A reader that stops early, as `head` does, is no failure. */
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { commandPath, startCarrel } from '../support/command.js';
import { deskText } from '../support/library.js';
import { lines, workplace } from './workplace.js';

async function withClosed(stream: 'stdout' | 'stderr', line: string, here = workplace({ 'desk.carrel': deskText })) {
  const child = startCarrel(line.split(' '), here.options);
  child[stream].destroy();
  const [other, [status]] = await Promise.all([
    text(stream === 'stdout' ? child.stderr : child.stdout),
    once(child, 'exit'),
  ]);
  return { status, other };
}

test.each(['import --help', 'help token', '--version', 'demo', 'tables desk.carrel'])(
  'carrel %s is quiet when nothing reads its output',
  async (line) => expect(await withClosed('stdout', line)).toEqual({ status: 0, other: '' }),
);

test.each([
  ['import --no-such-flag', 2, ''],
  ['init Books', 0, 'Wrote books.carrel.\n'],
])('carrel %s keeps its exit status when nothing reads its messages', async (line, status, other) => {
  expect(await withClosed('stderr', line)).toEqual({ status, other });
});

test('every file is formatted, though nothing reads the news of the first', async () => {
  const here = workplace({ 'a.carrel': lines('system   A'), 'b.carrel': lines('system   B') });
  expect(await withClosed('stdout', 'format a.carrel b.carrel', here)).toEqual({ status: 0, other: '' });
  expect(here.read('b.carrel')).toBe('system B\n');
});

// Only Linux has a device that is always full.
test.skipIf(!existsSync('/dev/full'))('help that cannot be written for another reason is a failure', () => {
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, [commandPath, '--help'], { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect([status, stderr.toString()]).toEqual([1, 'Cannot write standard output: the disk is full\n']);
});
