import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { succeed } from '../support/command.js';
import {
  announcement,
  chromiumPath,
  content,
  downloaded,
  eventuallyGives,
  field,
  fill,
  goTo,
  heading,
  holds,
  link,
  press,
  region,
  says,
  submit,
  useServedPages,
} from './pages.js';

describe.skipIf(!chromiumPath)('records and tables', () => {
  const open = useServedPages();

  async function library(address: string) {
    const server = await serve(example('circulation'));
    const page = await open(`${server.url}/#${address}`);
    const stored = async (file: string, key: string) => (await server.get(`/files/${file}?key=${key}`)).body.rows[0];
    return { server, page, stored };
  }

  test('an edit starts from the record, clears a value, reorders a list, and loses nobody’s work', async () => {
    const { server, page, stored } = await library('/files/Readers/R201');
    await press(page, 'Edit');
    await holds(page, 'name', 'Moreau, Élise');
    await fill(page, { email: '', year: 'x' });
    await press(page, 'Add another to Address');
    await page.keyboard.type('Flat 2 | rear');
    await press(page, 'Move Address 3 up');
    await press(page, 'Remove Address 1');
    await submit(page);
    await says(content(page).locator('.field', { hasText: 'School year' }).getByRole('alert'), /number/);

    // Another desk changes one field that has been edited here, and one that has not.
    await fill(page, { year: '7' });
    await server.post('/run/Readers.change', { card: 'R201', year: 8, name: 'Moreau, Lise' });
    await says(content(page), 'another desk changed School year to “8”');
    await holds(page, 'name', 'Moreau, Lise');
    await submit(page);
    await says(content(page), 'Choose which of the two to keep');
    await press(page, 'Keep mine');

    // It does so again, too late for this page to have heard.
    await page.route('**/views/run', async (route) => {
      if ('year' in route.request().postDataJSON().with)
        await server.post('/run/Readers.change', { card: 'R201', year: 9 });
      await route.continue();
    });
    await submit(page);
    await says(content(page), 'another desk changed School year to “9”');
    await press(page, 'Use theirs');
    await submit(page);
    await says(announcement(page), 'Saved.');
    expect(await stored('Readers', 'R201')).toEqual({
      card: 'R201',
      name: 'Moreau, Lise',
      category: 'ADULT',
      year: 9,
      address: ['Flat 2 | rear', 'Ashgrove'],
      joined: '2021-03-15',
    });

    // A record that others need stays. One that is deleted can be had back.
    await press(page, 'Delete');
    await press(page.getByRole('dialog'), 'Delete');
    await says(announcement(page), 'It was not deleted.');
    await goTo(page, 'Closed days');
    await link(page, 'Half term').click();
    await press(page, 'Delete');
    await press(page.getByRole('dialog'), 'Delete');
    await says(content(page).locator('.count'), '2 records');
    await press(announcement(page), 'Undo');
    await says(content(page).locator('.count'), '3 records');
  });

  test('a table sorts, filters, counts, exports and follows other desks, and its address keeps it so', async () => {
    const { server, page } = await library('/files/Copies');
    const barcodes = () =>
      eventuallyGives(() =>
        content(page)
          .locator('a.leading')
          .allTextContents()
          .then((all) => all.join(' ')),
      );
    await says(content(page).locator('.count'), '20 records');
    await press(page, 'Filter');
    await page.getByLabel('Price from').fill('9');
    await page.getByLabel('Filter by Shelf mark').fill('f');
    await press(page, 'Price');
    await barcodes().toBe('B1001 B1011');
    await page.getByLabel('Filter by Shelf mark').fill('');
    await press(page, 'Price');
    await barcodes().toBe('B1017 B1016 B1011 B1001');

    await server.post('/run/Copies.add', { barcode: 'B2000', book: 2, price: '11.00' });
    await barcodes().toBe('B1017 B2000 B1016 B1011 B1001');
    await link(page, 'B2000').click();
    await says(heading(page), 'B2000');
    await page.goBack();
    await page.reload();
    await barcodes().toBe('B1017 B2000 B1016 B1011 B1001');

    await page.getByLabel('Filter by Title number').fill('secret');
    await says(content(page).locator('.count'), /^1 record$/);
    await press(page, 'Columns');
    await page.getByRole('checkbox', { name: 'Last seen' }).uncheck();
    await press(page, 'Export');
    const { bytes } = await downloaded(page, page.getByRole('button', { name: 'CSV file' }));
    expect(bytes.toString().trim().split(/\r?\n/)).toEqual([
      'Barcode,Title number,Title number (Titles),Shelf mark,Price,State',
      'B2000,2,"The Secret Garden · Burnett, Frances Hodgson",,11.00,stock',
    ]);

    await page.getByLabel('Price from').fill('cheap');
    await says(content(page).getByRole('alert'), /^Price: /);
  });

  test('a kept MARC record is shown on its title’s page, with its edits, and in no form', async () => {
    const definition = example('circulation');
    const source = join(dirname(definition), 'one.mrk');
    writeFileSync(
      source,
      '=LDR  00000nam a2200000 a 4500\n=001  x1\n=245  10$aTide tables\n=500  \\\\$aA <b>note</b>.\n',
    );
    succeed(['import', definition, 'Titles', source]);
    const page = await open(`${(await serve(definition)).url}/#/files/Titles/17`);
    await press(page, 'Edit');
    expect(await content(page).locator('form label').allTextContents()).not.toContainEqual(
      expect.stringMatching(/marc|record/i),
    );
    await fill(page, { title: 'Tide charts' });
    await submit(page);
    await content(page).getByText('MARC record').click();
    await says(page.locator('.marc tr'), /^LDR.*nam.*\n001x1\n24510\$a Tide charts \n500##\$a A <b>note<\/b>\. $/);
  });

  test('a picker tells books of one title apart, and a long list of referrers leads to its table', async () => {
    const { server, page } = await library('/new/Copies');
    for (const [year, isbn] of [[1954], [1999], [1999, '9780306406157'], [2011]])
      await server.post('/run/Titles.add', { title: 'Poems', authors: 'Anon', year, isbn });
    await field(page, 'book').fill('poems');
    await says(page.getByRole('option', { name: /^Poems/ }), /2011/);
    const told = await page
      .getByRole('option', { name: /^Poems/ })
      .locator('.detail')
      .allTextContents();
    expect(told.toSorted()).toEqual(['ISBN: 9780306406157 · Year: 1999', 'Year: 1954', 'Year: 1999', 'Year: 2011']);

    for (let at = 0; at < 60; at++) await server.post('/run/Copies.add', { barcode: `P${100 + at}`, book: 17 });
    await page.getByRole('option', { name: /1954/ }).click();
    await field(page, 'barcode').fill('P200');
    await page.keyboard.press('Enter');
    await link(page, 'Poems · Anon').click();
    await region(page, 'Copies').getByRole('link', { name: 'See all 61' }).click();
    await says(content(page), /Title number: 17.*61 records1–50/);
    await press(page, 'Next');
    await says(content(page), /P200.*61 records51–61/);
  });
});
