import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import {
  answers,
  chromiumPath,
  content,
  field,
  fill,
  goTo,
  heading,
  holds,
  lastPrinted,
  lastSound,
  latest,
  press,
  says,
  scan,
  submit,
  useServedPages,
} from './pages.js';

describe.skipIf(!chromiumPath)('the counter', () => {
  const open = useServedPages();

  async function checkOut(options = {}) {
    const server = await serve(example('circulation'));
    const page = await open(`${server.url}/#/do/CheckOut`, options);
    await field(page, 'card').waitFor();
    const lentToday = async () =>
      (await server.get('/files/Loans')).body.rows
        .filter(({ lent }: any) => lent === '2027-01-04')
        .map(({ barcode, card }: any) => `${barcode} ${card}`);
    return { page, lentToday };
  }

  test('scans that outrun the server go to the right readers, and a refusal among them is not missed', async () => {
    const { page, lentToday } = await checkOut();
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/views/record', (route) => released.then(() => route.continue()));

    // The second card goes into the barcode's box. B101 is no barcode, though several start so.
    await scan(page, 'r301', 'B1003', 'R101', 'B1005', 'B101', 'b1011');
    release();
    await says(latest(page), 'One Hundred Years of Solitude is due on 18 Jan 2027');
    expect(await lentToday()).toEqual(['B1003 R301', 'B1005 R101', 'B1011 R101']);
    await holds(page, 'card', 'R101');
    await says(answers(page).nth(1), 'Refused. No copy has the barcode B101');
    await says(page.locator('.missed'), '1 was not done');

    // The slip has only this reader's, and not what has been undone.
    await press(latest(page), 'Undo');
    await says(latest(page), 'Undone.');
    await page.keyboard.press('F9');
    await lastPrinted(page).toMatch(
      /^Circulation\nCheck out.*\nOkafor, Ada\nThe Wind in the Willows is due on 18 Jan 2027$/,
    );

    // The focus is now nowhere in particular, and the scan still finds its box.
    await scan(page, 'B1001');
    await says(latest(page), 'Refused. B1001 is already on loan');
    await lastSound(page).toBe('square');
    await holds(page, 'barcode', '');

    await page.reload();
    await holds(page, 'card', 'R101');
    await page.keyboard.press('Escape');
    await holds(page, 'card', '');
  });

  test('what is scanned while the server is away is kept, and done once when it is back', async () => {
    const { page, lentToday } = await checkOut();
    await page.route('**/views/*', (route) => route.abort());
    await scan(page, 'R301', 'B1003', 'B1005');
    await page.keyboard.type('B10');
    await says(page.locator('.banners'), 'The server cannot be reached');
    await says(answers(page), 'Waiting for the server');
    await page.unrouteAll();
    await says(latest(page), 'The Wind in the Willows is due');
    await says(page.locator('.banners'), /^$/);
    await holds(page, 'barcode', 'B10');
    expect(await lentToday()).toEqual(['B1003 R301', 'B1005 R301']);
  });

  test('scans open their records in turn, and none answers a dialog', async () => {
    const { page } = await checkOut();
    await goTo(page, 'Home', 'Circulation');
    await scan(page, 'R103', 'B1002');
    await says(heading(page), 'B1002 · The Secret Garden');
    await says(content(page), /LoansOpenCard numberHaddad, Cara/);
    await page.goBack();
    await says(heading(page), 'Haddad, Cara');

    await press(page, 'Delete');
    await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).focus();
    const asked: string[] = [];
    page.on('request', (request) => asked.push(request.url()));
    await scan(page, 'R104');
    await says(heading(page), 'Tanaka, Dev');
    expect(asked.filter((url) => url.endsWith('/run'))).toEqual([]);
  });

  test('dates and amounts are the reader’s own, in any time zone', async () => {
    const { page } = await checkOut({ locale: 'de-DE', timezoneId: 'Pacific/Pago_Pago' });
    await scan(page, 'R301', 'B1003');
    await says(latest(page), 'is due on 22. Feb. 2027');
    await goTo(page, 'Take a payment');
    await scan(page, 'R201', '0,15');
    await says(latest(page), 'now owes 0,25');
    // A thousand, and not one.
    await goTo(page, 'B1003', /B1003/);
    await press(page, 'Edit');
    await fill(page, { price: '1.000' });
    await submit(page);
    await says(content(page), '1.000,00');
  });

  test('what is scanned after an unknown card is not lent to the reader before', async () => {
    const { page } = await checkOut();
    await scan(page, 'R301', 'B1003', 'R999', 'B1005');
    await says(latest(page), 'No reader has the card R999');
    await says(answers(page).nth(1), 'R999 is not known');
  });
});
