import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { chromiumPath, field, press, says } from '../playground/page.js';
import { openForm, run, testSlips } from './slips.js';
import { example, serve } from '../server/server.js';

describe.skipIf(!chromiumPath)('in the served page', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath });
  });
  afterAll(() => browser?.close());

  async function open() {
    const server = await serve(example());
    const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
    const faults: Error[] = [];
    page.on('pageerror', (error) => faults.push(error));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(server.url);
    return page;
  }

  testSlips(open);

  test('only a transaction that can write is sent with a request id', async () => {
    const page = await open();
    const sent: [string, boolean][] = [];
    page.on('request', (request) => {
      if (request.url().endsWith('/views/run'))
        sent.push([request.postDataJSON().name, 'requestId' in request.postDataJSON()]);
    });
    await run(page, 'Items: list', {});
    await run(page, 'Items: show', { id: '1' });
    await run(page, 'Search', { title: 'Em' });
    await run(page, 'Set copies', { id: '1', copies: '3' });
    expect(Object.fromEntries(sent)).toEqual({
      'Items.list': false,
      'Items.show': false,
      Search: false,
      SetCopies: true,
    });
  });

  test('what is entered while an answer is awaited is kept, and said not to have been run', async () => {
    const page = await open();
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/views/run', (route) => released.then(() => route.continue()), { times: 1 });
    await openForm(page, 'Add member', { member: '7', name: 'First' });
    await Promise.all([page.waitForRequest('**/views/run'), page.keyboard.press('Enter')]);
    await field(page, 'member').fill('8');
    await field(page, 'name').fill('Second');
    await page.keyboard.press('Enter');
    release();
    await says(page.locator('.outcome'), /has not been run.*Done.*Members 7/);
    await page.keyboard.press('Enter');
    await says(page.locator('.outcome'), /^Done.*Members 8/);
  });

  test('a booking whose answer was lost is not made twice, even after a look at another form', async () => {
    const page = await open();
    await page.route('**/views/run', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await run(page, 'Book', { id: '2', member: '1', wanted: '2027-03-02' }, 'cannot be reached');
    await run(page, 'Bookings', { id: '2' }, '3 rows');
    await openForm(page, 'Book');
    await press(page, 'Run Book');
    await says(page.locator('.outcome'), '2027-03-02');
    await run(page, 'Bookings', { id: '2' }, '3 rows');
  });
});
