/** The slips of a hurried user. The playground and the served page both run these, on the lending desk's sample. */
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { field, panel, press, says, tab } from '../playground/page.js';

const choices = (page: Page) => page.getByRole('group', { name: 'Which do you mean?' });
const outcome = (page: Page) => page.locator('.outcome');
const holds = (page: Page, name: string, value: string) =>
  expect.poll(() => field(page, name).inputValue(), { timeout: 20_000 }).toBe(value);

export async function openForm(page: Page, name: string, inputs: Record<string, string> = {}) {
  await tab(page, 'Forms');
  const button = page.getByRole('button', { name, exact: true, includeHidden: true });
  await button.evaluate((element) => element.closest('details')?.setAttribute('open', ''));
  await button.click();
  for (const [input, value] of Object.entries(inputs)) await field(page, input).fill(value);
  await page.keyboard.press('Escape');
}

export async function run(page: Page, name: string, inputs: Record<string, string>, answer: string | RegExp = 'Done.') {
  await openForm(page, name, inputs);
  await press(page, `Run ${name}`);
  await says(outcome(page), answer);
}

/** Checks how many bookings a title has, and goes back to the Book form. */
async function expectBookings(page: Page, id: string, count: number) {
  await run(page, 'Bookings', { id }, /Done/);
  expect(await outcome(page).locator('tbody tr').count()).toBe(count);
  await openForm(page, 'Book');
}

export function testSlips(open: () => Promise<Page>) {
  test('a form carries nothing over to another record', async () => {
    const page = await open();
    async function change(id: number) {
      await tab(page, 'Records');
      await press(panel(page), `Change ${id}`);
      await holds(page, 'id', String(id));
    }

    // By the link from the records, whether or not the first change was run.
    await change(1);
    await field(page, 'title').fill('Emma, annotated');
    await press(page, 'Run Items: change');
    await says(outcome(page), 'Done.');
    await change(2);
    expect(await field(page, 'title').inputValue()).toBe('');
    expect(await outcome(page).textContent()).toBe('');
    await field(page, 'authors').fill('Never sent');
    await change(3);
    await field(page, 'copies').fill('4');
    await press(page, 'Run Items: change');
    await says(outcome(page), /Items 3Copies 1 → 4$/);

    // By typing another key. Where that only mends a mistyped key, the values can be had back.
    await openForm(page, 'Items: change', { id: '4', title: 'Villette' });
    await field(page, 'id').fill('5');
    await holds(page, 'title', '');
    await page.keyboard.press('Escape');
    await press(page, 'Put it back');
    await holds(page, 'title', 'Villette');
    await openForm(page, 'Cancel', { id: '1', ref: '3' });
    await field(page, 'id').fill('2');
    await holds(page, 'ref', '');

    // From one new record to the next. A key that is taken can be mended with nothing lost.
    await run(page, 'Add member', { member: '1', name: 'In Debt', fines: '12' }, 'Refused.');
    await run(page, 'Add member', { member: '7' });
    await run(page, 'Add member', { member: '8', name: 'Paid Up' });
    await run(page, 'Members: list', {}, /7In Debt12.008Paid Up0.00/);
  });

  test('two clicks or two Enters book once, and a second booking takes two clicks', async () => {
    const page = await open();
    await run(page, 'Set copies', { id: '3', copies: '9' });
    const booking = { id: '3', member: '1', wanted: '2027-01-12' };
    const button = page.getByRole('button', { name: 'Run Book', exact: true });

    await openForm(page, 'Book', booking);
    await button.click();
    await page.waitForTimeout(150);
    await button.click();
    await says(outcome(page), 'Booked.');
    await expectBookings(page, '3', 1);

    // The second press comes before the answer, and the third after it.
    await openForm(page, 'Book', booking);
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    await says(outcome(page), /Booked.*Loan \(Items\) 3\/10/);
    await page.keyboard.press('Enter');
    await expectBookings(page, '3', 2);

    await press(page, 'Fill in the same again');
    await button.dblclick();
    await says(outcome(page), /Booked.*Loan \(Items\) 3\/11/);
    await expectBookings(page, '3', 3);
  });

  test('deleting asks first, and names the record', async () => {
    const page = await open();
    const dialog = page.getByRole('dialog');
    await run(page, 'Add item', { id: '90', title: '<b>Spare</b>' });
    await openForm(page, 'Items: delete', { id: '90' });
    await page.keyboard.press('Enter');
    await says(dialog, 'Items 90: <b>Spare</b>');
    await page.keyboard.press('Enter');
    await dialog.waitFor({ state: 'detached' });
    await run(page, 'Items: show', { id: '90' }, 'Spare');

    await openForm(page, 'Items: delete');
    await press(page, 'Run Items: delete');
    await press(dialog, 'Delete');
    await says(outcome(page), /deletedItems 90/);

    await openForm(page, 'Cancel', { id: '1', ref: '3' });
    await press(page, 'Run Cancel');
    await says(dialog, /Loan \(Items\) 1\/3: Emma.*2027-01-26.*Hilltop Day Centre/);
    await press(dialog, 'Run and delete');
    await says(outcome(page), /deletedLoan \(Items\) 1\/3/);
  });

  test('a key that is also a title is never taken without a word', async () => {
    const page = await open();
    await run(page, 'Add item', { id: '1984', title: 'Beekeeping' });
    await run(page, 'Add item', { id: '77', title: '1984' });

    // Enter comes in the same moment as the text, and so before any suggestion.
    await openForm(page, 'Book', { member: '1', wanted: '2027-01-12' });
    await field(page, 'id').evaluate((input: HTMLInputElement) => {
      input.value = '1984';
      input.dispatchEvent(new Event('input'));
      queueMicrotask(() => input.form!.requestSubmit());
    });
    await says(choices(page), /ID 1984: Beekeeping.*ID 77: 1984/);
    await field(page, 'id').press('Enter');
    await says(panel(page).getByRole('alert'), 'Choose which record you mean');
    await press(choices(page), 'ID 77: 1984');
    await page.keyboard.press('Enter');
    await says(outcome(page), /Booked.*Loan \(Items\) 77\/9/);

    // After Tab the question is asked at once, and answering it loses nothing that was typed meanwhile.
    await openForm(page, 'Set copies');
    await field(page, 'id').focus();
    await page.keyboard.type('1984');
    await page.keyboard.press('Tab');
    await field(page, 'copies').fill('5');
    await press(choices(page), 'ID 1984: Beekeeping');
    await press(page, 'Run Set copies');
    await says(outcome(page), /Items 1984Copies 1 → 5/);

    await tab(page, 'Timeline');
    await panel(page).getByLabel(/^id$/i).fill('1984');
    await page.keyboard.press('Enter');
    await press(choices(page), 'ID 77: 1984');
    await says(panel(page).getByRole('heading'), /^1984$/);
  });
}
