import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shelf } from '../runtime/history/rig.js';
import { lines, workplace } from './workplace.js';

function started() {
  const place = workplace({ 's.carrel': shelf });
  const requests = [
    { run: 'Readers.add', with: { card: 'ZED9', name: 'Ada Quill', email: 'ada@quill' } },
    { run: 'Books.add', with: { title: 'Emma' } },
    { run: 'Readers.change', with: { card: 'ZED9', name: 'Ada "Q"' } },
  ];
  place.succeed('run s.carrel --json', lines(...requests.map((request) => JSON.stringify(request))));
  return place;
}

test('a mistake is found by its record and undone', () => {
  const place = started();
  expect(place.succeed('history s.carrel Readers ZED9').replace(/ {2}\d{4}-\S+ \d\d:\d\d:\d\d| {2}by .*/g, '')).toBe(
    lines(
      '3  Readers.change',
      '  changed Readers ZED9: name "Ada Quill" -> "Ada \\"Q\\""',
      '1  Readers.add',
      '  added Readers ZED9: name "Ada Quill", email "ada@quill"',
    ),
  );
  expect(place.run('undo s.carrel 1')).toMatchObject({ status: 1, stderr: expect.stringMatching('by entry 3 ') });
  expect(place.succeed('undo s.carrel 3')).toMatch(
    /^4 .* undo of 3 .*\n {2}changed Readers ZED9: .* -> "Ada Quill"\n$/,
  );
  expect(place.records('history s.carrel --json --limit 2')).toMatchObject([{ undoes: 3 }, { undoneBy: 4 }]);
  expect(place.run('history s.carrel Books 9')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: 'The history has nothing about Books 9.\n',
  });
});

test('a forgotten reader is in no file of the store', () => {
  const place = started();
  expect(place.succeed('forget s.carrel Readers ZED9')).toMatch(/from 2 entries[^]*still name it[^]*Readers: 1 record/);
  place.succeed('run s.carrel --json', '{"run":"Readers.delete","with":{"card":"ZED9"}}');
  expect(place.succeed('forget s.carrel Readers ZED9')).not.toMatch('still name');
  for (const name of readdirSync(place.path('Shelf.data')))
    expect(readFileSync(place.path(`Shelf.data/${name}`), 'latin1'), name).not.toMatch(/quill|zed9/i);
});

test('a migration carries the history over, without the fields that it removes', () => {
  const place = started();
  const changed = shelf
    .replace('#12 email   : text(40) optional', '#13 year : number(2) optional')
    .replace(/unique index.*/, '');
  place.write('s.carrel', changed);
  place.succeed('migrate s.carrel --allow-loss');
  const entries = place.records('history s.carrel --json');
  expect(entries[0]).toMatchObject({
    number: 4,
    run: 'migrate',
    summary: [
      { file: 'Readers', records: 1 },
      { file: 'Readers.Note', records: 0 },
    ],
  });
  expect(entries[3].changes).toEqual([{ file: 'Readers', before: null, after: { card: 'ZED9', name: 'Ada Quill' } }]);
  expect(place.records('history s.carrel Readers ZED9 --json')).toHaveLength(2);
  expect(place.run('undo s.carrel 3').stderr).toMatch('by entry 4 (migrate');
  place.succeed('undo s.carrel 2');
  place.succeed('verify s.carrel');
});

test('a history starts with no migration, and ends only with --allow-loss', () => {
  const place = started();
  place.write('s.carrel', shelf.replace('{ history 30 days }', ''));
  expect(place.run('run s.carrel').stderr).toMatch('The history is no longer kept');
  expect(place.run('migrate s.carrel').stderr).toMatch('Removing `history` loses 3 entries');
  place.succeed('migrate s.carrel --allow-loss');
  place.write('s.carrel', shelf);
  place.succeed('run s.carrel --json', '{"run":"Books.delete","with":{"id":1}}');
  expect(place.records('history s.carrel --json')).toMatchObject([{ number: 1, run: 'Books.delete' }]);
});
