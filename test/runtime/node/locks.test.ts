/** The lock, with the native add-on as each system has it. */
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { takeSocketLock } from '../../../runtime/node/socket-lock.js';
import { workplace } from '../../cli/workplace.js';
import { carrel, startCarrel, succeed } from '../../support/command.js';
import { scratchFolder } from '../../support/environment.js';

const shelf = 'system Shelf file Books #1 { header { key #1 id : number(4) auto #10 title : text(20) } }';
// Longer than the address of a socket may be.
const data = join('a folder with a long name '.repeat(5).trim(), 'Shelf.data');

describe.runIf(process.platform === 'linux')('with the add-on', () => {
  function library() {
    const place = workplace({ 'shelf.carrel': shelf, 'Books.csv': 'title\nEmma\n' });
    const on = (system: string) => ({
      cwd: place.options.cwd,
      env: {
        NODE_OPTIONS: `--require "${resolve('test/runtime/node/add-on.cjs')}"`,
        CARREL_TEST_ADD_ON: system,
        CARREL_DATA: data,
      },
    });
    async function serve(system: string) {
      const server = startCarrel(['serve', 'shelf.carrel', '--port', '0'], on(system));
      const closed = once(server, 'close');
      const kill = async () => void (server.kill('SIGKILL'), await closed);
      onTestFinished(kill);
      let said = '';
      server.stderr.on('data', (text) => (said += text));
      await vi.waitFor(() => expect(said).toContain('Ctrl-C'), { timeout: 60_000 });
      return { pid: server.pid, url: /http:\S+/.exec(said)![0], kill };
    }
    return { ...place, on, serve };
  }
  const importing = ['import', 'shelf.carrel', 'Books', 'Books.csv'];

  test.each(['macos', 'alpine', 'windows'])(
    'of %s, the main jobs work, and a second writer is kept out',
    async (system) => {
      const { on, serve, path } = library();
      succeed(importing, on(system));
      const token = succeed(['token', 'add', 'shelf.carrel', 'desk', '--maintenance', 'Books'], on(system)).trim();
      const server = await serve(system);
      const request = { method: 'POST', body: '{"title":"Kim"}', headers: { Authorization: `Bearer ${token}` } };
      expect((await fetch(`${server.url}run/Books.add`, request)).status).toBe(200);
      expect(succeed(['backup', 'shelf.carrel', 'backups'], on(system))).toContain('generation-1');
      expect(carrel(importing, on(system))).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`is being written by process ${server.pid}`),
      });

      await server.kill();
      succeed(importing, on(system));
      expect(succeed(['export', 'shelf.carrel', 'Books'], on(system)).match(/Emma|Kim/g)).toEqual([
        'Emma',
        'Kim',
        'Emma',
      ]);
      expect(readdirSync(path(data)).filter((name) => name.startsWith('lock'))).toEqual(['lock']);
    },
  );

  test.each([
    ['linux', 'alpine'],
    ['alpine', 'linux'],
  ])('of %s in a server on a new folder, a writer on %s is kept out until the server dies', async (first, second) => {
    const { on, serve } = library();
    const server = await serve(first);
    expect(carrel(importing, on(second)).stderr).toContain(`is being written by process ${server.pid}`);
    await server.kill();
    succeed(importing, on(second));
  });
});

test.runIf(process.platform === 'linux')('of many who ask for a socket lock at once, no two get it', async () => {
  const path = join(scratchFolder(), 'lock');
  for (let round = 0; round < 20; round++) {
    const locks = await Promise.all(Array.from({ length: 1 + (round % 5) }, () => takeSocketLock(path)));
    const held = locks.filter((lock) => lock !== undefined);
    expect(held.length).toBeLessThanOrEqual(1);
    if (locks.length === 1) expect(held).toHaveLength(1);
    held[0]?.release();
  }
});
