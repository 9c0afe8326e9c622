/** Files as Windows and macOS name them, and leave them. */
import { linkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { faultOnWindows } from '../../cli/file-names.js';
import { deskText } from '../support/library.js';
import { lines, workplace } from './workplace.js';

test.each([
  ['list 10:30.pdf', 'does not allow :'],
  ['C:\\lists\\what?.csv', 'does not allow ?'],
  ['con.carrel', 'CON for a device'],
  ['lists/LPT1', 'LPT1 for a device'],
  ['list.', 'end with a dot'],
])('Windows cannot have a file called %s', (path, fault) => expect(faultOnWindows(path)).toContain(fault));

test.each(['C:\\lists\\a.csv', 'C:a.csv', '\\\\server\\share\\a.csv', 'contents.csv', 'com10.txt', '..\\Été.pdf'])(
  'Windows can have a file called %s',
  (path) => expect(faultOnWindows(path)).toBeUndefined(),
);

test('-o spares a definition or a store under another spelling', () => {
  const here = workplace({ 'desk.txt': deskText, 'OLD.CARREL': 'mine', 'in.csv': lines('id,title', '1,Emma') });
  here.succeed('import desk.txt Items in.csv');
  linkSync(here.path('desk.txt'), here.path('alias.txt'));
  // Where case is ignored this is the manifest itself, and elsewhere a second name for it.
  if (process.platform === 'linux') linkSync(here.path('Desk.data/manifest'), here.path('Desk.data/MANIFEST'));
  for (const output of ['OLD.CARREL', 'alias.txt', 'Desk.data/MANIFEST', 'Desk.data/lock'])
    expect(here.run(`export desk.txt Items -o ${output}`).stderr, output).toContain('is left as it is');
});

test('what Explorer and Finder leave in a folder of inputs is passed over in silence', () => {
  const clutter = ['Thumbs.db', 'desktop.ini', '.DS_Store', '._Items.csv', '~$Items.xlsx'];
  const here = workplace({ 'desk.carrel': deskText, 'in/ITEMS.CSV': lines('id,title', '1,Emma') });
  for (const name of clutter) here.write(`in/${name}`, '\0');
  expect(here.run('import desk.carrel in')).toMatchObject({ stdout: 'Items: 1 record stored.\n', stderr: '' });
});

test('a definition that Notepad saved as .txt is pointed out', () => {
  const here = workplace({ 'desk.carrel.txt': deskText });
  expect(here.run('check desk.carrel').stderr).toBe('There is no desk.carrel. Did you mean desk.carrel.txt?\n');
});

test("a calendar file is found by a Windows path, and with a Mac's decomposed accents", () => {
  const event = ['BEGIN:VEVENT', 'UID:1', 'DTSTART;VALUE=DATE:20270714', 'END:VEVENT'];
  const here = workplace({
    'desk.carrel': deskText.replace('  lead 1 day', '  closed "days\\\\f\u00eates.ics"\n$&'),
    'days/fe\u0302tes.ics': lines('BEGIN:VCALENDAR', 'VERSION:2.0', ...event, 'END:VCALENDAR'),
  });
  expect(here.succeed('tables desk.carrel')).toContain('2027-07-14');
});
