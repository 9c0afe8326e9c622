import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { program } from '../support/environment.js';

const executablePath = program('chromium');

test.skipIf(!executablePath)('dragging over a range, or choosing it by keyboard, fills in the form', async () => {
  const server = await serve(example('equipment', ['--today', '2027-01-04']));
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1300, height: 1000 } });
  const slot = (start: string) => page.locator(`[data-start="${start}"]`);
  const values = (...names: string[]) =>
    expect.poll(() => Promise.all(names.map((name) => page.locator(`form [name=${name}]`).inputValue())), {
      timeout: 20_000,
    });
  const reading = () => expect.poll(() => page.locator('.reading').textContent(), { timeout: 20_000 });
  async function drag(from: string, to: string) {
    await slot(from).hover({ position: { x: 3, y: 1 } });
    await page.mouse.down();
    await slot(to).hover({ position: { x: 3, y: 1 }, force: true });
    await page.mouse.up();
  }
  async function openForm(label: string, input: string, key: string) {
    await page
      .getByRole('navigation', { name: 'Transactions' })
      .getByRole('button', { name: label, exact: true })
      .click();
    await page.locator(`form [name=${input}]`).fill(key);
    await page.keyboard.press('Tab');
  }
  await page.goto(server.url);

  await openForm('Book', 'model', 'CAM');
  await drag('2027-01-14', '2027-01-12');
  await values('first', 'last').toEqual(['2027-01-12', '2027-01-14']);
  await reading().toContain('Tue 12 Jan to Thu 14 Jan is free: copy 2');
  await slot('2027-01-15').focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Shift+ArrowRight');
  await values('first', 'last').toEqual(['2027-01-15', '2027-01-16']);
  await reading().toContain('would be refused. We are closed on 2027-01-16');

  await openForm('Book room', 'kind', 'STUDIO');
  await drag('2027-01-04T10:00', '2027-01-04T11:15');
  await values('day', 'starts', 'ends').toEqual(['2027-01-04', '10:00', '11:30']);
  await reading().toContain('Mon 4 Jan 10:00 to 11:30 is free');
});
