import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { addUser, password } from '../server/signing-in.js';
import { succeed } from '../support/command.js';
import {
  announcement,
  answers,
  chromiumPath,
  content,
  enter,
  heading,
  holds,
  lastPrinted,
  lastSound,
  latest,
  link,
  region,
  says,
  scan,
  tabTo,
  useServedPages,
} from './pages.js';

/** Goodbooks' where that is at hand. */
function tenThousandTitles(): { title: string; authors: string }[] {
  const folder = process.env.CARREL_TEST_DATA;
  if (!folder)
    return Array.from({ length: 10_000 }, (_, at) => ({ title: `Annals, part ${at}`, authors: `Scribe ${at % 97}` }));
  const text = readFileSync(join(folder, 'goodbooks-10k-books.csv'), 'utf8');
  const { data } = Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true });
  return data.map(({ title, authors }) => ({ title: title.trim(), authors: authors.replaceAll(', ', '|') }));
}

describe.skipIf(!chromiumPath)('a day at the library', () => {
  const open = useServedPages();

  test('with 10,000 titles, all of it is done from the keyboard', { timeout: 300_000 }, async () => {
    const definition = example('circulation');
    const titles = tenThousandTitles();
    function load(file: string, rows: object[]) {
      const path = join(dirname(definition), `more-${file}.csv`);
      writeFileSync(path, Papa.unparse(rows));
      succeed(['import', definition, file, path]);
    }
    load(
      'Titles',
      titles.map((title, at) => ({ id: 101 + at, ...title })),
    );
    load(
      'Copies',
      titles.map((_, at) => ({ barcode: `G${at}`, book: 101 + at, price: '8.00' })),
    );
    addUser(definition, 'ann', 'Librarian');
    let server = await serve(definition);
    const page = await open(server.url);
    const { keyboard } = page;
    const button = (name: string) => content(page).getByRole('button', { name, exact: true }).first();

    async function visit(text: string, title = text) {
      await keyboard.press('F2');
      await scan(page, text);
      await says(heading(page), title);
    }

    /** The server is switched off, and started again on a later day. The page stays open. */
    async function skipTo(today: string) {
      server.child.kill('SIGKILL');
      await server.exited;
      await says(page.locator('.banners'), 'The server cannot be reached');
      server = await serve(definition, ['--today', today, '--port', String(server.port)]);
      await page.getByText('The server cannot be reached').first().waitFor({ state: 'detached' });
    }

    // Sign in.
    await enter(page, page.getByRole('link', { name: 'Sign in' }));
    await tabTo(page, page.getByLabel('Name', { exact: true }));
    await keyboard.type('ann');
    await keyboard.press('Tab');
    await scan(page, password);
    await says(page.locator('.home'), /Titles10,016/);

    // Enrol a reader, with a slip in her name. Her category is chosen from the suggestions.
    await visit('Readers');
    await enter(page, link(page, 'Add to Readers'));
    await scan(page, 'r900', 'Quinn, Maev');
    await keyboard.type('adul');
    await page.getByRole('option', { name: /^Adults/ }).waitFor();
    await keyboard.press('ArrowDown');
    await scan(page, '', '');
    await says(heading(page), 'Quinn, Maev');

    // Add a title, and from its page a copy.
    await visit('Titles');
    await enter(page, link(page, 'Add to Titles'));
    await keyboard.type('The Lighthouse Ledger');
    await keyboard.press('Tab');
    await keyboard.type('Marsh, Ida');
    await tabTo(page, content(page).getByLabel('ISBN'));
    await scan(page, '9780306406157');
    await says(heading(page), 'The Lighthouse Ledger · Marsh, Ida');
    await enter(page, link(page, 'Add to Copies'));
    await holds(page, 'book', '10101');
    await scan(page, 'N0001');
    await says(heading(page), 'N0001 · The Lighthouse Ledger');

    // Three books take four scans. An adult has them for 21 days.
    await visit('Check out');
    await scan(page, 'R900', 'N0001', 'G0', 'G9999');
    const lent = ['The Lighthouse Ledger', titles[0].title, titles[9999].title].map(
      (title) => `${title} is due on 25 Jan 2027`,
    );
    await says(latest(page), lent[2]);
    expect(await answers(page).locator('.sentence').allTextContents()).toEqual(lent.toReversed());
    await says(region(page, 'Loans'), /^Loans3/);
    await keyboard.press('F9');
    await lastPrinted(page).toContain(['Quinn, Maev', ...lent].join('\n'));

    // A week later she renews one, and another reader asks for the new book, by its ISBN.
    await skipTo('2027-01-11');
    await visit('Renew');
    await scan(page, 'G0');
    await says(latest(page), 'is now due on 1 Feb 2027');
    await visit('R301', 'Nowak, Greta');
    await enter(page, link(page, 'Place hold'));
    await scan(page, '9780306406157');
    await says(latest(page), 'Nowak, Greta is number 1 for The Lighthouse Ledger');

    // It comes back ten open days late, at 0.20 a day.
    await skipTo('2027-02-08');
    await visit('Check in');
    await scan(page, 'N0001');
    await says(latest(page), /back from Quinn, Maev.*fined 2\.00.*Put N0001 on the hold shelf for Nowak, Greta/);
    await lastSound(page).toBe('triangle');
    await visit('R900', 'Quinn, Maev');
    await enter(page, link(page, 'Take a payment'));
    await scan(page, '1.50');
    await says(latest(page), 'Quinn, Maev now owes 0.50');

    // Correct her name, and undo that.
    await visit('R900', 'Quinn, Maev');
    await says(region(page, 'Ledger'), /fine2\.00.*payment-1\.50/);
    await enter(page, button('Edit'));
    await keyboard.press('End');
    await scan(page, 'e');
    await says(heading(page), /^Quinn, Maeve$/);
    await says(
      region(page, 'History').getByRole('listitem').first(),
      /Edited.*by ann.*Name: Quinn, Maev → Quinn, Maeve/,
    );
    await enter(page, button('Undo'));
    await says(announcement(page), 'Undone.');
    await says(heading(page), /^Quinn, Maev$/);

    // Every letter is printed, and not just those of the preview.
    await visit('Overdue letters');
    await says(content(page), 'These are its first 3 pages');
    await keyboard.press('Control+p');
    await lastPrinted(page).toMatch(
      /Haddad, Cara.*Quinn, Maev \(card R900\).*G9999 +due 2027-01-25.*G0 +due 2027-02-01.*Tanaka, Dev/s,
    );
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
    expect(pdf.match(/\/Type \/Page\b/g)).toHaveLength(7);
  });
});
