/** The slips of a hurried user. The playground and the served page both run these, on the lending desk's sample. */
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  announcement,
  answers,
  content,
  field,
  fill,
  goTo,
  heading,
  holds,
  latest,
  link,
  press,
  region,
  runTask,
  says,
  submit,
} from './pages.js';

const choices = (page: Page) => page.getByRole('group', { name: 'Which do you mean?' });

async function openItem(page: Page, title: string) {
  await goTo(page, 'Items');
  await page.getByRole('searchbox').fill(title);
  await link(page, title).click();
  await says(heading(page), title);
}

/** Checks how many bookings a title has, and goes back to the Book form. */
async function expectBookings(page: Page, id: string, count: number) {
  await goTo(page, 'Bookings');
  await fill(page, { id });
  const before = await answers(page).elementHandles();
  await submit(page);
  await page.waitForFunction((jobs) => jobs.every((job) => !job.isConnected), before);
  await says(latest(page), 'Ship day');
  expect(await latest(page).locator('tbody tr').count()).toBe(count);
  await goTo(page, 'Book');
}

export function testSlips(open: () => Promise<Page>) {
  test('a form carries nothing over to another record', async () => {
    const page = await open();

    // An edit that was never saved waits on its own record's page, and nowhere else.
    await openItem(page, 'Emma');
    await press(page, 'Edit');
    await field(page, 'title').fill('Never sent');
    await openItem(page, 'Persuasion');
    await press(page, 'Edit');
    await holds(page, 'title', 'Persuasion');
    await field(page, 'copies').fill('4');
    await submit(page);
    await says(region(page, 'Details'), /TitlePersuasion.*Copies4/);
    await openItem(page, 'Emma');
    await holds(page, 'title', 'Never sent');
    await press(page, 'Cancel');

    // By a record's button.
    await link(page, 'Set copies').click();
    await field(page, 'copies').fill('7');
    await openItem(page, 'Persuasion');
    await link(page, 'Set copies').click();
    await holds(page, 'id', '3');
    await holds(page, 'copies', '');

    // By typing another key. Where that only mends a mistyped key, the values can be had back.
    await fill(page, { copies: '8', id: '5' });
    await holds(page, 'copies', '');
    await page.keyboard.press('Tab');
    await press(page, 'Put it back');
    await holds(page, 'copies', '8');
    await goTo(page, 'Cancel');
    await fill(page, { id: '1', ref: '3' });
    await field(page, 'id').fill('2');
    await holds(page, 'ref', '');

    // From one new record to the next. A key that is taken can be mended with nothing lost.
    await runTask(page, 'Add member', { member: '1', name: 'In Debt', fines: '12' }, 'Refused.');
    await runTask(page, 'Add member', { member: '7' }, /Done.*In Debt/);
    await runTask(page, 'Add member', { member: '8', name: 'Paid Up' }, /Done.*Paid Up/);
    await goTo(page, 'Members');
    await says(content(page), /7In Debt12.008Paid Up0.00/);
  });

  test('two clicks or two Enters book once, and a second booking takes two clicks', async () => {
    const page = await open();
    await runTask(page, 'Set copies', { id: '3', copies: '9' });
    const booking = { id: '3', member: '1', wanted: '2027-01-12' };
    const button = content(page).getByRole('button', { name: 'Book', exact: true });

    await goTo(page, 'Book');
    await fill(page, booking);
    await page.keyboard.press('Escape');
    await button.click();
    await page.waitForTimeout(150);
    await button.click();
    await says(latest(page), /Booked.*Outcome9/);
    await expectBookings(page, '3', 1);

    // The second press comes before the answer, and the third after it.
    await fill(page, booking);
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    await says(latest(page), /Booked.*Outcome10/);
    await page.keyboard.press('Enter');
    await expectBookings(page, '3', 2);

    await press(latest(page), 'Fill in the same again');
    await button.dblclick();
    await says(latest(page), /Booked.*Outcome11/);
    await expectBookings(page, '3', 3);
  });

  test('deleting asks first, and names the record', async () => {
    const page = await open();
    const dialog = page.getByRole('dialog');
    await runTask(page, 'Add item', { id: '90', title: '<b>Spare</b>' });
    await link(page, '<b>Spare</b>').click();
    await press(page, 'Delete');
    await says(dialog, 'Items 90: <b>Spare</b>');
    await page.keyboard.press('Enter');
    await dialog.waitFor({ state: 'detached' });

    await press(page, 'Delete');
    await press(dialog, 'Delete');
    await says(announcement(page), 'Deleted <b>Spare</b>.');

    await goTo(page, 'Cancel');
    await fill(page, { id: '1', ref: '3' });
    await page.keyboard.press('Enter');
    await says(dialog, /Loan \(Items\) 1\/3: Emma.*Hilltop Day Centre.*26 Jan 2027/);
    await page.keyboard.press('Enter');
    await holds(page, 'ref', '3');
    await submit(page);
    await press(dialog, 'Go ahead');
    await says(latest(page), /deleted Emma/);
  });

  test('a key that is also a title is never taken without a word', async () => {
    const page = await open();
    await runTask(page, 'Add item', { id: '1984', title: 'Beekeeping' }, /Done.*Beekeeping/);
    await runTask(page, 'Add item', { id: '77', title: '1984' }, /Done.*ID: 77/);

    // Enter comes in the same moment as the text, and so before any suggestion.
    await goTo(page, 'Book');
    await fill(page, { member: '1', wanted: '2027-01-12' });
    await field(page, 'id').evaluate((input: HTMLInputElement) => {
      input.value = '1984';
      input.dispatchEvent(new Event('input'));
      queueMicrotask(() => input.form!.requestSubmit());
    });
    await says(page.getByRole('form').getByRole('alert'), 'Choose which record you mean');
    await says(choices(page), /Beekeeping ID 1984.*1984 ID 77/);
    await press(choices(page), /^1984 ID 77/);
    await submit(page);
    await says(latest(page), /Booked.*ID: 77/);

    // After Tab the question is asked at once, and answering it loses nothing that was typed meanwhile.
    await goTo(page, 'Set copies');
    await page.keyboard.type('1984');
    await page.keyboard.press('Tab');
    await field(page, 'copies').fill('5');
    await press(choices(page), /^Beekeeping/);
    await submit(page);
    await says(latest(page), /Beekeeping Copies: 1 → 5/);

    await goTo(page, '1984', '“1984”');
    await says(content(page), /“1984”.*Beekeeping.*1984 +77/);
  });
}
