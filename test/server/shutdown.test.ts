import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { carrel, succeed } from '../support/command.js';
import { windowsLacks } from '../support/environment.js';
import { jsonLines } from '../support/library.js';
import { eventually, example, lastCopy, serve } from './server.js';

const lacksSignals = windowsLacks('signals between processes');

test.skipIf(lacksSignals).each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
  '%s lets what has begun finish, and leaves a clean store',
  async (signal) => {
    const definition = example();
    const server = await serve(definition);
    const unused = connect(server.port, '127.0.0.1').resume();
    const idle = server.dial();
    const begun = server.begin('POST', '/run/Book', { headers: { Expect: '100-continue', Connection: 'keep-alive' } });
    await once(begun.outgoing, 'continue');
    const busy = server.dial();
    const members = Array.from({ length: 100_000 }, (_, at) => `${100 + at}/Member\n`);
    busy.socket.write(`***DESK-1\n@AddMember\n${members.join('')}`);
    await busy.hear('OK');

    server.child.kill(signal);
    await eventually(() => expect(server.get('/health')).rejects.toThrow('ECONNREFUSED'));
    begun.outgoing.end(JSON.stringify(lastCopy));
    expect(await begun.reply).toMatchObject({ status: 200, headers: { connection: 'close' } });
    expect(await idle.rest).toContain('CLOSED The server is stopping');
    const answers = await busy.rest;
    expect(answers).toMatch(/: OK\nCLOSED The server is stopping[^\n]*\n$/);
    expect(await server.exited).toBe(0);
    await eventually(() => expect(unused.closed).toBe(true));

    const answered = answers.split(': OK').length - 1;
    expect(jsonLines(server.output.stdout)).toHaveLength(answered + 1);
    expect(jsonLines(succeed(['export', definition, 'Members', '--format', 'jsonl']))).toHaveLength(6 + answered);
    const after = carrel(['run', definition], { input: '@Bookings\n3\n' });
    expect(after).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('2027-01-11/2027-01-15') });
  },
);

test('the desk stays open when the reader of its log goes away', async () => {
  const server = await serve(example());
  server.child.stdout.destroy();
  for (let count = 0; count < 3; count++) expect((await server.get('/files/Items')).status).toBe(200);
  await server.stop();
  expect(server.output.stderr.match(/not taking the log/g)).toHaveLength(1);
});
