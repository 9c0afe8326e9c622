import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { carrel, startCarrel } from '../../support/command.js';
import { scratchFolder } from '../../support/environment.js';
import { notesPath } from './rig.js';

const command = ['run', resolve(notesPath), '--data', 'data'];
const script = '@5-1\r\nCafé crème brûlée à la française\r\n';
const answered = '@5-1\nCafé crème brûlée à la française: Café crème brûlée à la française//\n';
const marked = (encoding: BufferEncoding) => Buffer.from(`\ufeff${script}`, encoding);

it.each([
  ['UTF-8 with a mark', marked('utf8')],
  ['UTF-16', marked('utf16le')],
  ['big-endian UTF-16', marked('utf16le').swap16()],
])('reads %s from a file and from a pipe', (_, bytes) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'tape.txt'), bytes);
  expect(carrel([...command, 'tape.txt'], { cwd })).toMatchObject({ status: 0, stdout: answered });
  expect(carrel(command, { cwd, input: bytes })).toMatchObject({ status: 0, stdout: answered });
});

it('reads a code page where it is told which, and stores no guess from a pipe', () => {
  const options = { cwd: scratchFolder(), input: Buffer.from(script, 'latin1') };
  expect(carrel([...command, '--encoding', 'windows-1252'], options).stdout).toBe(answered);
  expect(carrel(command, options).stdout).toContain('INVALID The message has a byte that is not UTF-8 text');
});

it.each([[[]], [['--batch']]])('exits 1 at the end for an invalid message, but not a refusal: %j', (flags) => {
  const cwd = scratchFolder();
  expect(carrel([...command, ...flags], { cwd, input: '@5-4\n1/no\n' }).status).toBe(0);
  const { status, stdout } = carrel([...command, ...flags], { cwd, input: '@5-4\nx/one\n2/two' });
  expect([status, stdout]).toEqual([1, expect.stringContaining('2/two: 0\n')]);
});

it('answers a pipe that stays open, and leaves at END/', async () => {
  const child = startCarrel(command, { cwd: scratchFolder() });
  onTestFinished(() => void child.kill());
  child.stdin.write('@5-4:1/one:');
  expect(String(await once(child.stdout, 'data'))).toBe('@5-4:\n1/one: 0\n');
  child.stdin.write('END/\n');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

it('adds to the printer file, and warns of what follows END/', () => {
  const cwd = scratchFolder();
  const input = '@@2:@5-1:one\nEND/\ntwo\n';
  for (let time = 0; time < 2; time++) carrel([...command, '--printer', 'paper.txt'], { cwd, input });
  expect(readFileSync(join(cwd, 'paper.txt'), 'utf8')).toBe('one: one//\none: one//\n');
  expect(carrel(command, { cwd, input }).stderr).toMatch(
    /^Printing to Notes.printer.txt\nWarning: standard input, line 3/,
  );
});

it('runs nothing where the input or the printer is wrong', () => {
  const cwd = scratchFolder();
  const missing = carrel([...command, 'none.txt'], { cwd });
  expect(missing).toMatchObject({ status: 1, stderr: 'Cannot read none.txt: there is no such file or folder\n' });
  expect(existsSync(join(cwd, 'data'))).toBe(false);
  const unwritable = carrel([...command, '--printer', 'no/paper.txt'], { cwd, input: '@5-4:1/one' });
  expect(unwritable).toMatchObject({ status: 1, stdout: '' });
  expect(carrel([...command, '--json', '--batch'], { cwd }).status).toBe(2);
});
