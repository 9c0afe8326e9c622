import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { succeed } from '../support/command.js';
import { addToken, example, serve } from '../server/server.js';
import { addUser, password, signIn } from '../server/signing-in.js';
import { chromiumPath, field, press, useServedPages } from './pages.js';
import { follow, inspect, sees, signInAs } from './served-page.js';

const corner = (page: Page, name: string) => page.getByRole('button', { name: `Signed in as ${name}` });
const lapse = (page: Page) => page.getByRole('dialog', { name: 'Sign in again' });

describe.skipIf(!chromiumPath)('signing in', () => {
  const open = useServedPages();

  test('the first account is made on the page; its owner changes her password, and signs out and in', async () => {
    const server = await serve(example('circulation'));
    const page = await open(`${server.url}/#/manage/accounts`);
    const bystander = await open(server.url);
    await page.getByLabel('Name', { exact: true }).fill('Ann');
    await page.getByLabel('Password').fill(password);
    await page.getByLabel('Type it again').fill('something else\n');
    await press(page, 'Make the first account');
    await sees(page, 'The two passwords are not the same.');
    await inspect(page, 'first-account');
    await page.getByLabel('Type it again').fill(password);
    await page.keyboard.press('Enter');
    await corner(page, 'Ann').click();
    await inspect(page, 'account-menu');
    await bystander.getByRole('link', { name: 'Sign in' }).waitFor();
    await bystander.close();

    await press(page, 'Change password');
    await page.getByLabel('Current password').fill('not that one');
    await page.getByLabel('New password').fill('a quite new one');
    await page.getByLabel('Type it again').fill('a quite new one');
    await page.keyboard.press('Enter');
    await sees(page, 'The current password is wrong');
    await inspect(page, 'change-password');
    await page.locator('[name=current]:focus').fill(password);
    await page.keyboard.press('Enter');
    await press(page, 'Done');
    await corner(page, 'Ann').click();
    await press(page, 'Sign out');

    await signInAs(page, 'ann');
    await sees(page, 'The name or the password is wrong');
    await inspect(page, 'sign-in');
    await page.keyboard.type('a quite new one\n');
    await corner(page, 'Ann').waitFor();
    expect(new URL(page.url()).hash).toBe('#/');
  });

  test('an ended session keeps what was typed for its owner, and gives nothing to the next person', async () => {
    const definition = example('circulation');
    for (const name of ['ann', 'bo']) addUser(definition, name, 'Librarian');
    const server = await serve(definition);
    const bo = await signIn(server, 'bo');
    const names = async () => (await server.get('/accounts', bo)).body.accounts.map(({ name }: any) => name);
    const page = await open(`${server.url}/#/manage/accounts`);
    await signInAs(page, 'ann');

    /** The session ends just as the form is sent. */
    async function addWhileEnding(name: string) {
      await press(page, 'Add an account');
      await page.getByLabel('Name', { exact: true }).fill(name);
      await page.getByLabel('Password', { exact: true }).fill(password);
      await page.getByLabel('Type it again').fill(password);
      await page.getByRole('checkbox', { name: 'Volunteer' }).check();
      const end = () => server.send('PATCH', '/accounts/ann', JSON.stringify({ password }), bo);
      await page.route('**/accounts', (route) => end().then(() => route.continue()), { times: 1 });
      await press(page, 'Add the account');
      await lapse(page).waitFor();
    }
    await addWhileEnding('cy');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');
    await lapse(page).waitFor();
    await inspect(page, 'ended-session');
    expect(await names()).toEqual(['ann', 'bo']);
    await page.keyboard.type(`${password}\n`);
    await sees(page, 'cy can now sign in.');

    await addWhileEnding('di');
    await lapse(page).getByLabel('Name').fill('bo');
    await lapse(page).getByLabel('Password').fill(password);
    await page.keyboard.press('Enter');
    await corner(page, 'bo').waitFor();
    await page.getByRole('list', { name: 'Accounts' }).waitFor();
    expect([await page.getByRole('dialog').count(), await names()]).toEqual([0, ['ann', 'bo', 'cy']]);

    // Signing out in one tab shuts the others, which do not fall back to what the public may do.
    await page.goto(`${server.url}/#/new/Titles`);
    await field(page, 'title').fill('Half a ti');
    const other = await page.context().newPage();
    await other.goto(server.url);
    await corner(other, 'bo').click();
    await press(other, 'Sign out');
    await other.close();
    await lapse(page).waitFor();
    await page.keyboard.type(`${password}\n`);
    await page.locator('[name=title]:focus').waitFor();
    await page.keyboard.type('tle');
    expect(await field(page, 'title').inputValue()).toBe('Half a title');
  });

  test('a page that is left alone is signed out, though it goes on asking', async () => {
    const definition = example();
    addUser(definition, 'ann');
    const server = await serve(definition, ['--idle-limit', '0.03']);
    const page = await open(server.url);
    await signInAs(page, 'ann');
    await sees(lapse(page), 'What you typed is kept');
  });

  test('a token signs in, until it is revoked; and another site cannot act through the browser', async () => {
    const definition = example();
    const token = addToken(definition, 'clerk', '--transactions Book,Cancel --files * --reports *');
    const server = await serve(definition);
    const page = await open(server.url);
    for (const wrong of ['wrong', 'naïve ☃']) {
      await page.getByLabel('Access token').fill(wrong);
      await press(page, 'Sign in');
      await sees(page, 'did not accept that token');
    }
    await inspect(page, 'token');
    await page.getByLabel('Access token').fill(` ${token} `);
    await press(page, 'Sign in');
    await corner(page, 'clerk').waitFor();
    await page.reload();
    const navigation = page.getByRole('navigation', { name: 'Main' });
    await follow(navigation, 'Cancel');
    expect(await navigation.textContent()).not.toMatch(/Running the library|Search/);
    succeed(['token', 'revoke', definition, 'clerk']);
    await sees(lapse(page), 'no longer accepted');

    const elsewhere = createServer((_, response) => response.end('Another site')).listen(0, '127.0.0.1');
    onTestFinished(() => void elsewhere.close());
    await once(elsewhere, 'listening');
    await page.goto(`http://127.0.0.1:${(elsewhere.address() as AddressInfo).port}/`);
    const post = (url: string) => fetch(url, { method: 'POST', mode: 'no-cors', body: '{}' }).catch(() => undefined);
    await page.evaluate(post, `${server.url}/run/Book`);
    const log = await server.stop();
    expect(log.filter(({ what }) => /run.Book/.test(what))).toMatchObject([{ outcome: 'forbidden' }]);
  });
});
