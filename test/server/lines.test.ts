import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { succeed } from '../support/command.js';
import { addToken, example, serve } from './server.js';

test("the film network's tape gets the answers over a line that it gets from a file", async () => {
  const tape = 'examples/film-network/demo.txt';
  const today = ['--today', '1968-04-29'];
  const server = await serve(example('film-network'), today);
  const line = server.dial();
  await line.hear('WHO ARE YOU?\x05');
  line.socket.write('\r\n***EINFL-001\r\n');
  await line.hear('READY LIBRARY 1\r\n');
  line.socket.write(readFileSync(tape));
  const [, answers] = (await line.rest).split('READY LIBRARY 1\n');
  expect(answers).toContain('2703/510:. (2)\n46682/501: 0508 (1)\n');
  expect(answers).toBe(succeed(['run', example('film-network'), tape, '--library', '1', ...today]));
  const [first] = await server.stop();
  expect(first).toMatchObject({ via: 'line', who: 'EINFL-001', library: 1, what: 'run Request', outcome: 'ok' });
});

test('many lines are open at once, each with its own library and transaction', async () => {
  const server = await serve(example());
  // Library 2 gives the member first.
  const lines = Array.from({ length: 50 }, (_, at) => ({ library: 1 + (at % 2), ...server.dial() }));
  for (const { socket, library } of lines) socket.write(`***DESK-${library}\n@Book\n`);
  await Promise.all(lines.map(({ hear }) => hear('@Book')));
  for (const { socket, library } of lines) socket.write(`${library === 2 ? '1/3' : '3/1'}/2027-01-12:END/\n`);
  const answers = (await Promise.all(lines.map(({ rest }) => rest))).map((text) => /12: (.*)/.exec(text)?.[1]);
  expect(answers.sort()).toEqual(['2027-01-12 (1)', ...Array(49).fill('REFUSED No copy of Persuasion is free')]);
});

test('nothing is run without an answer-back, past the limit, or from a message that was cut off', async () => {
  const server = await serve(example());
  const add = '@AddMember\n70/Anyone\n';
  for (const opening of ['', 'POST / HTTP/1.1\r\n\r\n***DESK-1\n', '***DESK\n', `***${'D'.repeat(300)}-1\n`]) {
    expect(await server.transmit(opening + add)).toMatch(/^CLOSED Unknown terminal[^\n]*\n$/);
  }
  const long = await server.transmit(`***DESK-1\n@AddMember\n71/${'x'.repeat(2 ** 20)}\n72/Kept\n73/Cut of`);
  expect(long).toMatch(
    /INVALID The message is longer than 1 MB.*\n72\/Kept: OK\nCLOSED The last message had no ending/,
  );
  const { rows } = (await server.get('/files/Members')).body;
  expect(rows.slice(6)).toEqual([{ member: 72, name: 'Kept', fines: '0.00' }]);
});

test('a line is held to its token, and is closed once that is revoked', async () => {
  const definition = example();
  const server = await serve(definition);
  const early = server.dial();
  early.socket.write('***DESK-1\n');
  await early.hear('READY');
  const token = addToken(definition, 'branch', '--library 2 --transactions Book');
  early.socket.write('@Members.list\n:\n');
  expect(await early.rest).toMatch(/READY LIBRARY 1\nCLOSED This terminal is no longer known\n$/);
  for (const answerback of ['***DESK-2', `***${token}0`]) {
    expect(await server.transmit(`${answerback}\n@Book\n1/3/2027-01-12\n`)).toMatch(/^CLOSED Unknown terminal/);
  }

  const line = server.dial();
  line.socket.write(`***${token}\n@Members.list:\n@17-11:\n@17-73\n1/3/2027-01-12\n`);
  await line.hear('(1)');
  succeed(['token', 'revoke', definition, 'branch']);
  line.socket.write('1/3/2027-03-02\n');
  expect((await line.rest).split('\n').slice(2)).toEqual([
    'READY LIBRARY 2',
    '@Members.list: INVALID There is no transaction "Members.list". The codes are 17-73',
    '@17-11: INVALID There is no transaction "17-11". The codes are 17-73',
    '@17-73',
    '1/3/2027-01-12: 2027-01-12 (1)',
    'CLOSED This terminal is no longer known',
    '',
  ]);
  const runs = (await server.stop()).filter(({ what }) => what.startsWith('run'));
  expect(runs).toMatchObject([{ via: 'line', who: 'branch', library: 2, what: 'run Book', outcome: 'ok' }]);
});
