import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { program } from '../support/environment.js';
import { addToken, example, serve } from '../server/server.js';

const executablePath = program('chromium');

test.skipIf(!executablePath)('a clerk signs in and books in a browser, where another page cannot', async () => {
  const definition = example();
  const token = addToken(definition, 'clerk', '--transactions Book,Cancel --files * --reports *');
  const server = await serve(definition);
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  const complaints: string[] = [];
  page.on('console', (message) => void (message.type() === 'error' && complaints.push(message.text())));
  page.on('pageerror', (error) => complaints.push(error.message));

  await page.goto(server.url);
  const signIn = async (secret: string) => {
    await page.getByLabel('Access token').fill(secret);
    await page.getByRole('button', { name: 'Sign in' }).click();
  };
  await signIn('wrong');
  await page.getByText('did not accept that token').waitFor();
  await signIn(token);

  const form = page.getByRole('form', { name: 'Book' });
  await form.waitFor();
  expect(await page.getByRole('navigation', { name: 'Transactions' }).getByRole('button').allTextContents()).toEqual([
    'Book',
    'Cancel',
  ]);
  await form.locator('[name=id]').fill('persu');
  await page.getByRole('option', { name: /Persuasion/ }).click();
  await form.locator('[name=member]').fill('hilltop');
  await page.getByRole('option', { name: /Hilltop Day Centre/ }).click();
  await form.locator('[name=wanted]').fill('2027-01-12');
  await page.keyboard.press('Tab');
  await form.getByRole('button', { name: 'Run Book' }).click();
  await page.getByRole('region', { name: 'When it is free' }).getByText('Hilltop').first().waitFor();
  const { rows } = (await server.get('/files/Items.Loan?key=3', { token })).body;
  expect(rows).toMatchObject([{ member: 3, copy: 1, useDay: '2027-01-12' }]);
  expect(complaints.filter((text) => !/status of (401|422)/.test(text))).toEqual([]);

  const elsewhere = createServer((_, response) => response.end('Another site')).listen(0, '127.0.0.1');
  onTestFinished(() => void elsewhere.close());
  await once(elsewhere, 'listening');
  await page.goto(`http://127.0.0.1:${(elsewhere.address() as AddressInfo).port}/`);
  const post = (url: string) => fetch(url, { method: 'POST', mode: 'no-cors', body: '{}' }).catch(() => undefined);
  await page.evaluate(post, `${server.url}/run/Book`);
  const log = await server.stop();
  expect(log.filter(({ what }) => /run.Book/.test(what))).toMatchObject([
    { who: 'clerk', outcome: 'ok' },
    { outcome: 'forbidden' },
  ]);
});
