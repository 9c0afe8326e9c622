import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { addUser } from '../server/signing-in.js';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { chromiumPath, press, useServedPages } from './pages.js';
import { follow, inspect, markup, phone, sees, signInAs } from './served-page.js';

async function search(page: Page, words: string) {
  await page.getByRole('searchbox').fill(words);
  await page.keyboard.press('Enter');
}
const heading = (page: Page, name: string) => page.getByRole('heading', { level: 1, name }).waitFor();

describe.skipIf(!chromiumPath)('the public catalogue', () => {
  const open = useServedPages();

  test('a visitor with a phone finds a title, and learns when it is back but not who has it', async () => {
    const definition = example('circulation');
    const requests = [
      ['Titles.add', { title: '<Les> Tags', authors: [markup, 'Quill, Zebedee'], year: 1999, subjects: ['Webs'] }],
      ...['X1', 'X2', 'X3'].map((barcode) => ['Copies.add', { barcode, book: 17, shelf: markup }]),
      ['Readers.add', { card: 'SECRET', name: 'Secret Borrower', category: 'STAFF' }],
      ['Loans.add', { barcode: 'X3', card: 'SECRET', due: '2027-02-15' }],
      ...Array.from({ length: 25 }, (_, at) => ['Titles.add', { title: `Webs, part ${at + 1}` }]),
    ];
    const input = requests.map(([run, inputs]) => JSON.stringify({ run, with: inputs })).join('\n');
    expect(succeed(['run', definition, '--json', '--today', '2027-01-04'], { input })).not.toMatch('"ok":false');
    addUser(definition, 'ann', 'Librarian');
    const server = await serve(definition);
    const page = await open(server.url, phone);
    const heard: Promise<string>[] = [];
    page.on('response', (response) => heard.push(response.text().catch(() => '')));
    await page.getByRole('link', { name: 'Next' }).waitFor();
    expect(await page.getByRole('banner').getByRole('link').allTextContents()).toEqual(['Circulation', 'Sign in']);
    await inspect(page, 'catalogue');

    await search(page, 'qqqqzz');
    await heading(page, 'Nothing was found for “qqqqzz”');
    await search(page, 'zebedee');
    await sees(page, '1 result');
    await inspect(page, 'catalogue-results');
    await follow(page, 'Les Tags');
    await heading(page, 'Les Tags');
    await page.reload();
    await sees(page, 'On loan');
    expect(await page.locator('.answer-lines li').allTextContents()).toEqual([
      `On the shelf ${markup} × 2`,
      'On loan, due back on 15 Feb 2027',
    ]);
    expect(await page.locator('.answer-lines .good').count()).toBe(1);
    expect(await page.title()).toBe('Les Tags · Circulation');
    await inspect(page, 'catalogue-title');

    await follow(page, 'Webs');
    await sees(page, 'More than 20 results');
    await follow(page, 'Next');
    await sees(page, 'Page 2');
    expect(await page.locator('.results > li').count()).toBe(6);
    await page.goBack();
    await sees(page, 'Page 1');
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(500);
    expect(await page.getByRole('searchbox').inputValue()).toBe('Webs');
    expect((await Promise.all(heard)).join()).not.toMatch(/SECRET|Secret Borrower/);

    await page.route('**/catalogue/search', (route) => route.abort(), { times: 1 });
    await search(page, 'zebedee');
    await sees(page, 'The server cannot be reached.');
    await press(page, 'Try again');
    await sees(page, '1 result');
    await page.goto(`${server.url}/#/catalogue/Readers/SECRET`);
    await heading(page, 'That is not in the catalogue');

    await follow(page, 'Sign in');
    await signInAs(page, 'ann');
    await press(page, 'Menu');
    await follow(page, 'Public catalogue');
    await page.getByRole('link', { name: 'Back to the desk' }).waitFor();
  });

  test('a media centre shows its equipment and rooms, and the free hours of a chosen day', async () => {
    const definition = example('equipment');
    addUser(definition, 'ann', 'Manager');
    const page = await open((await serve(definition)).url);
    await sees(page, 'on the shelf');
    await inspect(page, 'catalogue-equipment');
    await follow(page, 'Podcast kit');
    await sees(page.getByRole('table'), 'Lapel microphone');
    await inspect(page, 'catalogue-kit');
    await follow(page, 'Lapel microphone');
    await page.getByRole('table').getByRole('link', { name: 'Podcast kit' }).waitFor();
    await search(page, 'studio');
    await follow(page, 'Studio');
    await sees(page, '15:45 to 18:00');
    await inspect(page, 'catalogue-room');
    await page.getByLabel('Day').fill('2027-01-09');
    await sees(page, 'We are closed on 9 Jan 2027');
  });

  test('what the public may use beside the catalogue is offered without signing in', async () => {
    const definition = join(scratchFolder(), 'desk.carrel');
    const roles = (visitor: string) => `\npublic role Visitor { ${visitor} }\nrole Head { everything }\n`;
    const desk = readFileSync('examples/desk/desk.carrel', 'utf8');
    writeFileSync(definition, desk + roles('run Book  read Items'));
    addUser(definition, 'ann', 'Head');
    succeed(['run', definition, '--json'], {
      input: JSON.stringify({ run: 'Items.add', with: { id: 1, title: markup } }),
    });
    const page = await open((await serve(definition)).url);
    await follow(page, markup);
    await heading(page, markup);
    expect(await page.locator('.injected').count()).toBe(0);
    await follow(page, 'More services');
    const navigation = page.getByRole('navigation', { name: 'Main' });
    await follow(navigation, 'Book');
    expect(await navigation.textContent()).not.toMatch(/Members|Cancel|Running the library/);
    await page.reload();
    await follow(page, 'Go on without signing in');
    await page.getByRole('search').waitFor();
  });
});
