import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { answers, chromiumPath, fill, goTo, holds, latest, runTask, says, scan, useServedPages } from './pages.js';
import { testSlips } from './slips.js';

describe.skipIf(!chromiumPath)('in the served page', () => {
  const open = useServedPages();
  testSlips(async () => open((await serve(example())).url));

  test('what is entered while an answer is awaited is run in its turn, and only a write has a request id', async () => {
    const page = await open((await serve(example())).url);
    const sent: [string, boolean][] = [];
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/views/run', async (route) => {
      const request = route.request().postDataJSON();
      sent.push([request.with.name ?? request.name, 'requestId' in request]);
      await released;
      await route.continue();
    });
    await goTo(page, 'Add member');
    await scan(page, '7', 'First', '8', 'Second');
    await page.keyboard.type('9');
    release();
    await says(answers(page), /^Done.*Second.*\nDone.*First/);
    await holds(page, 'member', '9');
    await runTask(page, 'Search', { title: 'Em' }, 'Emma');
    expect(sent).toEqual([
      ['First', true],
      ['Second', true],
      ['Search', false],
    ]);
  });

  test('a booking whose answer was lost is not made twice, even after a look at another page', async () => {
    const server = await serve(example());
    const page = await open(server.url);
    const bookings = async () => (await server.get('/files/Items.Loan?key=2')).body.rows;
    await page.route('**/views/run', (route) => route.fetch().then(() => route.abort()));
    await goTo(page, 'Book');
    await fill(page, { id: '2', member: '1', wanted: '2027-03-02' });
    await page.keyboard.press('Enter');
    await says(latest(page), 'Waiting for the server');
    await goTo(page, 'Members');
    await page.unrouteAll({ behavior: 'wait' });
    await goTo(page, 'Book');
    await says(latest(page), /Outcome912 Mar 2027/);
    expect(await bookings()).toHaveLength(3);
  });
});
