import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { addUser, password, signIn } from '../server/signing-in.js';
import { scratchFolder } from '../support/environment.js';
import { chromiumPath, lastPrinted, press, useServedPages } from './pages.js';
import { follow, inspect, markup, sees, signInAs } from './served-page.js';

function edit(definition: string, change: (text: string) => string): void {
  writeFileSync(definition, change(readFileSync(definition, 'utf8')));
}

async function choose(page: Page, name: string, text: string) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, /^Choose/)]);
  await chooser.setFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
}

async function saved(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page.getByRole('main'), button)]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

describe.skipIf(!chromiumPath)('running the library', () => {
  const open = useServedPages();

  test('a spreadsheet is previewed, read another way, imported without its bad rows, and exported', async () => {
    const server = await serve(example('circulation'));
    const page = await open(`${server.url}/#/manage`);
    await sees(page, 'This server makes no backups.');
    await inspect(page, 'overview');
    await follow(page, 'Import');
    await inspect(page, 'import');
    const readers = async () => (await server.get('/files/Readers?limit=200')).body.rows;
    const before = (await readers()).length;

    const rows = [
      `Card number,Name,Category,Joined,${markup}`,
      `N1,${markup},STAFF,01/02/2026,red`,
      'N2,"Okafor, Ife",STAFF,03/04/2026,blue',
      `N3,Lind,STAFF,${markup},green`,
    ];
    await choose(page, 'New readers.csv', rows.join('\r\n'));
    await sees(page, '“Order of dates: Day, month, year”');
    expect(await page.getByLabel('Import into').inputValue()).toBe('Readers');
    await inspect(page, 'import-doubt');
    await page.getByRole('alert').getByLabel('Order of dates').selectOption('dmy');
    await sees(page, '2 rows can be imported, and 1 row cannot.');
    const bad = await page.getByRole('region', { name: 'Bad rows' }).getByRole('cell').allTextContents();
    expect(bad).toEqual(['Line 4', 'Joined', expect.stringContaining(markup)]);
    await sees(page.getByRole('region', { name: 'The first rows' }), '3 Apr 2026');
    expect(await readers()).toHaveLength(before);
    await inspect(page, 'import-preview');

    await press(page, 'Import 2 rows, and leave out the 1 bad one');
    await sees(page, '2 records imported into Readers.');
    await inspect(page, 'import-done');
    expect((await readers()).filter(({ card }: any) => /^N/.test(card))).toMatchObject([
      { name: markup, joined: '2026-02-01' },
      { name: 'Okafor, Ife', joined: '2026-04-03' },
    ]);
    const rejects = await saved(page, 'Save the bad rows, to put them right');
    expect([rejects.name, rejects.text.trim().split(/\r?\n/).slice(1)]).toEqual(['New readers.bad.csv', [rows[3]]]);

    await press(page, 'Import another file');
    await choose(page, 'readers.csv', 'card,name,category\nN2,Ife Okafor,STAFF\n');
    await sees(page, 'No row can be imported');
    await page.getByLabel('Replace').check();
    await press(page, 'Import 1 row');
    await sees(page, '1 record imported');

    await page.goto(`${server.url}/#/manage/export`);
    await page.getByRole('combobox', { name: 'Records' }).selectOption('Readers');
    await page.getByLabel('Format').selectOption('csv');
    expect(await saved(page, 'Export')).toEqual({ name: 'Readers.csv', text: expect.stringMatching(/N2,Ife Okafor/) });
    await inspect(page, 'export');
  });

  test('accounts are managed, and all the staff hear that the backup disk has gone', async () => {
    const definition = example('circulation');
    addUser(definition, 'ann', 'Librarian');
    const disk = join(scratchFolder(), 'disk');
    mkdirSync(disk);
    const server = await serve(definition, ['--backups', join(disk, 'backups')]);
    const page = await open(`${server.url}/#/manage/accounts`);
    await signInAs(page, 'ann');
    await press(page, 'Add an account');
    await page.getByLabel('Name', { exact: true }).fill(markup);
    await page.getByLabel('Password', { exact: true }).fill('to be replaced');
    await page.getByLabel('Type it again').fill('to be replaced');
    await page.getByRole('checkbox', { name: 'Volunteer' }).check();
    await press(page, 'Add the account');
    await sees(page, 'A name starts with a letter or digit');
    await inspect(page, 'account-new');
    await page.locator('[name=name]:focus').fill("Zoë O'Neil");
    await page.keyboard.press('Enter');
    await press(page, "Set password for Zoë O'Neil");
    await page.getByLabel('New password').fill(password);
    await page.getByLabel('Type it again').fill(password);
    await page.keyboard.press('Enter');
    await sees(page, 'has a new password');
    await inspect(page, 'accounts');

    await press(page, 'Change ann');
    await page.getByRole('checkbox', { name: 'Librarian' }).uncheck();
    await page.getByRole('checkbox', { name: 'Volunteer' }).check();
    await press(page, 'Save');
    await sees(page, 'ann is the only account that can manage accounts');
    await press(page, 'Cancel');

    const volunteer = await open(`${server.url}/#/manage/backups`);
    await signInAs(volunteer, "zoë o'neil");
    await sees(volunteer, 'Your account may not use this page');
    await page.goto(`${server.url}/#/manage/backups`);
    await sees(page, 'All the work so far is backed up.');
    await press(page, 'Back up now');
    await sees(page, 'generation-2');
    await inspect(page, 'backups');
    renameSync(disk, `${disk}-away`);
    writeFileSync(disk, 'Nothing can be made under this');
    await sees(volunteer, 'Check that the backup disk is plugged in');
    expect(await volunteer.content()).not.toContain(disk);
    await sees(page, 'Backups are failing.');
    await inspect(page, 'backups-failing');
    await volunteer.close();

    await page.goto(`${server.url}/#/manage/accounts`);
    await press(page, "Remove Zoë O'Neil");
    await press(page.getByRole('dialog'), 'Remove');
    await sees(page, 'is removed');
    await expect(signIn(server, "Zoë O'Neil")).rejects.toThrow('401');
  });

  test('a broken definition is told of, and a migration that loses data is run only when that is meant', async () => {
    const definition = example('circulation');
    const server = await serve(definition);
    const page = await open(`${server.url}/#/manage`);
    edit(definition, (text) => text.replace('label "School year"', `label "${markup}" nonsense`));
    await follow(page, 'See why');
    await sees(page, /Line \d+ of circulation\.carrel/);
    await inspect(page, 'definition-broken');

    await follow(page.getByRole('main'), 'Running the library');
    const phoneForEmail = (text: string) => text.replace(/#14 email .*/, '#24 phone : text(20) optional');
    edit(definition, (text) => phoneForEmail(text.replace(' nonsense', '')));
    await page.getByRole('link', { name: 'See the plan' }).waitFor();
    await inspect(page, 'warning');
    await follow(page, 'See the plan');
    await sees(page, 'Readers.phone #24 is added');
    expect(await page.getByRole('button', { name: 'Convert the data' }).isDisabled()).toBe(true);
    await inspect(page, 'definition-plan');
    await page.getByLabel('I mean to lose this').check();
    await press(page, 'Convert the data');
    await sees(page, /The data is converted.*backup from before/);
    const reader = { card: 'N1', name: 'N', category: 'STAFF', phone: '555' };
    expect((await server.post('/run/Readers.add', reader)).status).toBe(200);

    await server.post('/run/Readers.change', { card: 'N1', phone: '555 0100' });
    edit(definition, (text) => text.replace('phone : text(20)', 'phone : text(4)'));
    await sees(page, 'Why it cannot be done');
    await inspect(page, 'definition-blocked');
    await server.post('/run/Readers.change', { card: 'N1', phone: '555' });
    await press(page, 'Check again');
    await page.getByRole('button', { name: 'Convert the data' }).waitFor();
  });

  test("the night's printouts are collected, and a night that failed is not missed", async () => {
    const definition = join(scratchFolder(), 'diary.carrel');
    writeFileSync(
      definition,
      `system Diary
file Notes #1 {
  header {
    key #1 entry : number(6) auto
    #10 note     : text(60)
  }
}
report Sheet of Notes label "Sheet ${markup}" { line { at 1 note } }
transaction Nightly @1-1 on Notes {
  daily at 21:00
  require today != 2027-01-05 else refuse "Not on the fifth ${markup}"
  output { day = today } as "Did {today}"
  print Sheet
}`,
    );
    const first = await serve(definition, ['--now', '2027-01-04T09:00']);
    await first.post('/run/Notes.add', { note: markup });
    await first.stop();
    await (await serve(definition, ['--now', '2027-01-04T09:00'])).stop();
    const server = await serve(definition, ['--now', '2027-01-07T08:00']);
    const page = await open(server.url);
    await sees(page, 'Nightly was not done for 5 Jan 2027.');
    await follow(page, 'See why');
    await sees(page, `Not on the fifth ${markup}`);
    await inspect(page, 'printout-failure');
    await press(page, 'Mark as seen');
    await follow(page.getByRole('main'), 'Printouts');
    await sees(page, 'Nightly runs next on 7 Jan 2027, 21:00.');
    await sees(page, 'Seen on');
    await inspect(page, 'printouts');
    await page
      .getByRole('link', { name: `Sheet ${markup}` })
      .first()
      .click();
    await sees(page.getByRole('group', { name: 'Page 1' }), markup);
    await inspect(page, 'printout');
    await press(page, 'Print');
    await lastPrinted(page).toContain(markup);
    await sees(page, 'Collected on 7 Jan 2027');
  });
});
