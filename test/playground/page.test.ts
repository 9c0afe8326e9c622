import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { deskText, libraryOf, rowsOf } from '../support/library.js';
import {
  announcement,
  chromiumPath,
  downloaded,
  field,
  goTo,
  heading,
  latest,
  link,
  press,
  says,
  submit,
} from '../ui/pages.js';
import { drop, lineAfter, panel, status, tab, usePlayground } from './page.js';

describe.skipIf(!chromiumPath)('the playground', { timeout: 300_000 }, () => {
  const site = usePlayground();

  test('edit, complete, mend an error, use the new field, book, and find it all after a reload', async () => {
    const page = await site.openDesk();
    expect(site.onDemand.filter((path) => page.requested.some((url) => url.endsWith(path)))).toEqual([]);

    async function openEmma() {
      await goTo(page, 'Items');
      await link(page, 'Emma').click();
    }

    await lineAfter(page, 'fines');
    await page.keyboard.insertText('#12 phone : txet(20) ');
    await page.locator('.squiggly-error').first().waitFor();
    await says(page.getByRole('list', { name: 'Problems' }), /Line 22 .*txet/);
    await says(page.getByRole('alert'), 'The last good definition is still running');
    await says(panel(page), 'Set copies');

    await page
      .getByRole('button', { name: /^Line 22/ })
      .first()
      .click();
    await page.keyboard.press('Control+.');
    await says(page.locator('.action-widget .focused'), 'Change to text');
    await page.keyboard.press('Enter');
    await says(page.locator('.view-lines'), /phone\s:\stext/);
    await page.keyboard.press('End');
    await page.keyboard.insertText('opti');
    await page.keyboard.press('Control+Space');
    await says(page.locator('.suggest-widget .focused'), 'optional');
    await page.keyboard.press('Tab');
    await says(status(page), /Desk is running.*phone/);

    await link(page, 'Add to Members').click();
    await field(page, 'member').fill('7');
    await field(page, 'name').fill('<img src=x onerror=alert(1)>');
    await field(page, 'phone').fill('0'.repeat(21));
    await submit(page);
    await says(page.locator('.field', { hasText: 'phone' }).getByRole('alert'), '20');
    await field(page, 'phone').fill('01632 960 001');
    await page.keyboard.press('Enter');
    await says(announcement(page), 'Added <img');

    await goTo(page, 'Book');
    await field(page, 'id').fill('1');
    await field(page, 'member').fill('onerror');
    await panel(page)
      .getByRole('option', { name: /Member 7/ })
      .click();
    await page
      .getByRole('button', { name: /^Tue,? 12 Jan is free/ })
      .locator('b')
      .click();
    await submit(page);
    await says(latest(page), 'Booked.');

    // Copy 2 is out that week. The Monday van is the last before Tuesday, and Thursday's brings it back.
    const booking = panel(page).getByRole('img', {
      name: /^Booking 9 for <img src=x onerror=alert\(1\)>: copy 1, ships Mon,? 11 Jan, used Tue,? 12 Jan, returns Thu,? 14 Jan, away until Fri,? 15 Jan\.$/,
    });
    await openEmma();
    await booking.waitFor();
    await panel(page)
      .getByRole('button', { name: /^Wed,? 13 Jan/ })
      .locator('b')
      .click();
    await says(panel(page), '13 Jan would be refused: no copy is free');
    await says(panel(page), 'Times booked4');
    expect(await page.locator('img').count()).toBe(0);

    // The page is left with a broken definition, and a new date.
    await page.getByLabel('Today', { exact: true }).fill('2027-01-06');
    await lineAfter(page, 'phone');
    await page.keyboard.insertText('nonsense');
    await says(status(page), 'error');
    await page.reload();
    await says(page.getByRole('alert'), 'The last good definition is still running');
    await says(page.locator('.view-lines'), 'nonsense');
    await openEmma();
    await booking.waitFor();
    expect(await panel(page).locator('[aria-current=date]').getAttribute('data-date')).toBe('2027-01-06');
    await goTo(page, 'Members');
    await says(panel(page), '01632 960 001');

    await press(page, 'Reset');
    await press(page.getByRole('dialog'), 'Reset');
    await says(status(page), /^Desk is running$/);
    await says(heading(page), 'Desk');
    await openEmma();
    await says(panel(page).locator('.chart'), 'Hilltop');
    expect(await booking.count()).toBe(0);
  });

  test('the terminal, the tables, the bits and the blocks show the same store', async () => {
    const page = await site.openDesk();
    await tab(page, 'Terminal');
    await page.getByRole('textbox', { name: 'Message' }).fill('@SetC');
    await page.keyboard.press('Tab');
    await expect
      .poll(() => page.getByRole('textbox', { name: 'Message' }).inputValue(), { timeout: 20_000 })
      .toBe('@SetCopies');
    await page.keyboard.press('Enter');
    await says(panel(page), 'SetCopies>');
    await page.keyboard.type('3/9\n');
    await says(page.getByRole('log'), '3/9: OK');

    await tab(page, 'Tables');
    await press(panel(page), 'copies');
    await says(page.locator('.bit-grid [data-lit] code'), /^1001$/);
    await panel(page)
      .getByRole('button', { name: /^title/ })
      .click();
    await says(page.locator('.byte-dump [data-lit] i'), [...'Persuasion'].join('\n'));

    await tab(page, 'Blocks');
    const additions = page.getByRole('region', { name: 'Additions', exact: true });
    await says(additions, /1 entry from 1 commit.*Items 3/);
    await press(page, 'Reorganize');
    await says(additions, 'None');
    await says(panel(page), /Items 1\d+ bytes detailItems.Loan 1\/1/);

    // An edit that would lose values waits for a word.
    await page.locator('.view-line', { hasText: 'number(4)' }).click();
    await page.keyboard.press('Control+Shift+K');
    await says(page.getByRole('alert'), /Removing Items.year loses its value in \d+ records/);
    await press(page, 'Apply, and drop those values');
    await says(status(page), 'Desk is running');
    await tab(page, 'Desk');
    await goTo(page, 'Items');
    await says(panel(page).locator('thead'), 'ISBNCopies');
  });

  test('files come in and go out, and a bad one changes nothing', async () => {
    const page = await site.openDesk();
    const dialog = page.getByRole('dialog');
    await drop(page, 'members.csv', Buffer.from('member;name\r\n20;Café Société\r\nx;Bad\r\n', 'latin1'));
    await press(dialog, 'Import');
    await says(dialog, /members.csv, line 3, member: .*nothing was stored/s);
    await dialog.getByLabel('Skip bad rows').check();
    await press(dialog, 'Import');
    await says(dialog, 'Stored 1 record in Members, and skipped 1 bad row.');
    await press(dialog, 'Done');

    const elsewhere = await libraryOf(deskText);
    await rowsOf(elsewhere, 'AddItem', { id: 90, title: 'Żywoty 源' });
    await drop(page, 'more.xlsx', await buffer(elsewhere.export('Items', { format: 'xlsx' })));
    await press(dialog, 'Import');
    await says(dialog, 'Stored 1 record in Items.');
    await press(dialog, 'Done');

    await goTo(page, 'Catalogue');
    await says(page.locator('.sheets pre'), /Żywoty.*24 titles, 41 copies/s);
    await press(page, 'Save as');
    const pdf = await downloaded(page, page.getByRole('button', { name: 'PDF' }));
    expect([pdf.name, pdf.bytes.toString('latin1', 0, 5)]).toEqual(['Catalogue.pdf', '%PDF-']);
    await says(panel(page).getByRole('alert'), 'No font has 源');

    await press(page, 'Download');
    const files = unzipSync((await downloaded(page, dialog.getByRole('button', { name: 'Desk.zip' }))).bytes);
    expect(strFromU8(files['Desk.carrel'])).toBe(deskText);
    expect(strFromU8(files['records/Members.csv'])).toContain('20,Café Société,0.00');

    await drop(page, 'picture.carrel', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0xff]));
    await says(page.getByRole('alert'), 'picture.carrel is not UTF-8 text');

    await drop(page, 'my tools.csv', 'Number,Tool\n1,Spade\n2,Ladder\n');
    await press(dialog, 'Start a new definition from it');
    await says(status(page), 'MyTools is running');
    await page.getByRole('navigation').getByRole('list', { name: 'Records' }).getByRole('link').click();
    await says(panel(page), /Spade.*Ladder/);
  });

  test('from a web server, a link carries the definition, and a cut link gets a message', async () => {
    const server = createServer(({ url = '' }, response) => {
      const type = { html: 'text/html', css: 'text/css', js: 'text/javascript' }[url.split('.').at(-1)!];
      response.writeHead(200, { 'Content-Type': type ?? 'application/octet-stream' });
      response.end(readFileSync(join(site.folder, url.replace('/try/', ''))));
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await new Promise((resolve) => server.once('listening', resolve));

    const page = await site.openDesk(`http://127.0.0.1:${(server.address() as AddressInfo).port}/try/index.html`);
    await lineAfter(page, 'fines');
    await page.keyboard.insertText('#12 école : flag optional');
    await press(page, 'Share');
    await expect.poll(() => page.getByLabel('Link', { exact: true }).inputValue(), { timeout: 20_000 }).toContain('#');
    const link = await page.getByLabel('Link', { exact: true }).inputValue();

    // A second tab follows the first, so that neither writes old work over new.
    const twin = await page.context().newPage();
    await twin.goto(page.url());
    await twin.getByLabel('Today', { exact: true }).fill('2027-03-01');
    await expect
      .poll(() => page.getByLabel('Today', { exact: true }).inputValue(), { timeout: 20_000 })
      .toBe('2027-03-01');
    await twin.close();

    const other = await site.open(link.slice(0, -9), { viewport: { width: 768, height: 1024 }, colorScheme: 'dark' });
    await says(other.getByRole('alert'), 'This share link is damaged');
    await other.goto(link);
    await says(other.getByLabel('Example').locator(':checked'), 'Shared: Lending desk');
    await goTo(other, 'Members');
    await says(panel(other), /École.*Ashgrove/);
    expect(await other.evaluate(() => document.body.scrollWidth)).toBe(768);
  });

  test('a keyboard is told how to leave the editor, and the manual is at hand', async () => {
    const page = await site.open();
    await page.locator('.view-line').first().click();
    await page.getByText('To leave the editor, press Ctrl+M and then Tab.').waitFor();
    await page.keyboard.press('Control+m');
    await page.keyboard.press('Tab');
    await page.locator('[role=separator]:focus').waitFor();

    const [manual] = await Promise.all([
      page.waitForEvent('popup'),
      page.getByRole('link', { name: 'Manual' }).click(),
    ]);
    await manual.getByRole('link', { name: 'playground', exact: true }).first().click();
    await says(manual.locator('h1'), 'The playground');
    await manual.locator('h2#what-is-kept').waitFor();
  });

  test('every example opens with its sample, and runs its messages', async () => {
    const page = await site.open();
    await says(status(page), 'Circulation is running');
    for (const name of readdirSync('examples').filter((each) => existsSync(`examples/${each}/demo.json`))) {
      const system = /^system (\w+)/m.exec(readFileSync(`examples/${name}/${name}.carrel`, 'utf8'))![1];
      if (name !== 'circulation') await page.getByLabel('Example').selectOption(name);
      await says(status(page), `${system} is running`);
      await says(page.locator('.home .rows .quiet'), /[1-9]/);
      await tab(page, 'Terminal');
      await press(page, 'Run the example’s messages');
      await page.locator('[data-status=done]').first().waitFor();
      expect(await page.locator('.message').allTextContents()).toEqual([]);
    }
  });
});
