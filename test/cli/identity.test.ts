/** A store knows which store it is. */
import { cpSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { workplace } from './workplace.js';

const shelf = (system: string, title = 'title : text(20)') =>
  `system ${system} file Books #1 { header { key #1 id : number(4) #10 ${title} } }`;

/** Two systems with one layout, each with one book. */
function twins() {
  const place = workplace({
    'junior.carrel': shelf('Junior'),
    'senior.carrel': shelf('Senior'),
    'junior.csv': 'id,title\n1,Heidi\n',
    'senior.csv': 'id,title\n1,Ulysses\n',
  });
  place.succeed('import junior.carrel Books junior.csv');
  return {
    ...place,
    titles: (definition: string) => place.records(`export ${definition} Books`).map(({ title }) => title),
    generations: (folder: string) => readdirSync(place.path(folder)).filter((name) => name.startsWith('generation-')),
    refusal(line: string) {
      const { status, stderr } = place.run(line);
      expect(status).toBe(1);
      return stderr;
    },
  };
}

describe("another system's data", () => {
  test('is not imported into, migrated or restored over, even after that system has been used on it', () => {
    const place = twins();
    const bothNamed = 'Junior.data holds the data of Junior, not of Senior';
    place.succeed('backup junior.carrel backups');
    const shared = place.run('run senior.carrel --json --data Junior.data', '{"run":"Books.show","with":{"id":1}}');
    expect(shared).toMatchObject({ status: 0, stderr: expect.stringContaining(`Warning: ${bothNamed}`) });

    expect(place.refusal('import senior.carrel Books senior.csv --replace --data Junior.data')).toContain(bothNamed);
    expect(place.refusal('restore senior.carrel backups --data Junior.data')).toContain(bothNamed);
    place.write('senior.carrel', shelf('Senior', 'title : text(40)'));
    expect(place.refusal('migrate senior.carrel --allow-loss --data Junior.data')).toContain(bothNamed);
    expect(place.refusal('export senior.carrel Books --data Junior.data')).toContain(bothNamed);
    expect(place.run('export junior.carrel Books')).toMatchObject({ stdout: '{"id":1,"title":"Heidi"}\n', stderr: '' });
  });

  test('is not suspected where a system is renamed with its folder', () => {
    const place = twins();
    place.succeed('backup junior.carrel backups');
    place.write('junior.carrel', shelf('Primary'));
    renameSync(place.path('Junior.data'), place.path('Primary.data'));
    expect(place.run('import junior.carrel Books senior.csv --replace')).toMatchObject({ status: 0, stderr: '' });
    expect(place.succeed('backup junior.carrel backups')).toContain('generation-2');
    expect(place.run('restore junior.carrel backups/generation-1')).toMatchObject({ status: 0, stderr: '' });
    expect(place.titles('junior.carrel')).toEqual(['Heidi']);
  });

  test('is not left behind, for a new and empty store, where a system is renamed without its folder', () => {
    const place = twins();
    place.write('junior.carrel', shelf('Primary'));
    expect(place.refusal('import junior.carrel Books senior.csv')).toContain('there is Junior.data. If you renamed');
    expect(place.files()).not.toContain('Primary.data');
    place.succeed('import junior.carrel Books senior.csv --data Primary.data');
  });

  test('in a folder of any other name becomes a renamed system’s by following the advice', () => {
    const place = twins();
    renameSync(place.path('Junior.data'), place.path('books'));
    const replace = 'import senior.carrel Books senior.csv --replace --data books';
    expect(place.refusal(replace)).toContain('--renamed-from Junior');
    expect(place.refusal('migrate senior.carrel --data books --renamed-from Other')).toContain('data of Junior');
    place.succeed('migrate senior.carrel --data books --renamed-from Junior');
    expect(place.run(replace)).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('a backup folder', () => {
  test('is refused to a second store, even of the same system, and a restore from it says whose it is', () => {
    const place = twins();
    place.succeed('import junior.carrel Books senior.csv --data annexe');
    place.succeed('backup junior.carrel backups');
    expect(place.refusal('backup junior.carrel backups --data annexe')).toMatch(
      /backups of another store, Junior in .*Junior\.data\. This one is Junior in .*annexe\./,
    );
    expect(place.generations('backups')).toEqual(['generation-1']);
    expect(place.run('restore junior.carrel backups --data annexe').stderr).toMatch(
      /another store, Junior in .*Junior\.data/,
    );
  });

  test('stays closed to a second store into which one of its backups was restored by mistake', () => {
    const place = twins();
    place.succeed('import junior.carrel Books senior.csv --data annexe');
    place.succeed('backup junior.carrel backups');
    place.succeed('backup junior.carrel own --data annexe');
    place.succeed('restore junior.carrel backups --data annexe');
    expect(place.refusal('backup junior.carrel backups --data annexe')).toContain('backups of another store');
    expect(place.succeed('backup junior.carrel own --data annexe')).toContain('generation-2');
  });

  test('takes the backups of a store that was lost and then restored from it, but not of one that was begun again', () => {
    const place = twins();
    place.succeed('backup junior.carrel backups');
    rmSync(place.path('Junior.data'), { recursive: true });
    place.succeed('import junior.carrel Books senior.csv');
    expect(place.refusal('backup junior.carrel backups')).toContain('If the earlier store was lost, restore it');
    place.succeed('restore junior.carrel backups');
    expect(place.succeed('backup junior.carrel backups')).toContain('generation-2');
  });

  test("before a migration keeps an earlier store's generations", () => {
    const place = twins();
    const widen = (width: number) => {
      place.write('junior.carrel', shelf('Junior', `title : text(${width})`));
      place.succeed('migrate junior.carrel');
    };
    widen(21);
    rmSync(place.path('Junior.data'), { recursive: true });
    place.succeed('import junior.carrel Books senior.csv');
    for (const width of [22, 23, 24, 25]) widen(width);
    expect(place.generations('Junior.data.backups')).toEqual([1, 3, 4, 5].map((number) => `generation-${number}`));
  });

  test('may be a drive on which Windows and macOS have left their files', () => {
    const place = twins();
    const clutter = [
      '._generation-1',
      'System Volume Information/x',
      '$RECYCLE.BIN/x',
      '.Spotlight-V100/x',
      '.fseventsd/x',
    ];
    for (const name of clutter) place.write(`drive/${name}`, '');
    place.succeed('backup junior.carrel drive');
    place.write('drive/generation-1/._manifest', '');
    place.write('Junior.data/._000001.run', '');
    expect(place.succeed('backup junior.carrel drive')).toContain('generation-2');
    place.succeed('restore junior.carrel drive/generation-1');
    expect(place.titles('junior.carrel')).toEqual(['Heidi']);
  });
});

test('released stores are told apart with no step by the user, and backing one up does not change it', () => {
  const fixture = 'test/runtime/library/fixtures/format-1';
  const place = workplace({ 'kept.carrel': readFileSync(`${fixture}/kept.carrel`) });
  for (const folder of ['one', 'other', 'backups/generation-1'])
    cpSync(`${fixture}/store`, place.path(folder), { recursive: true });
  expect(place.succeed('backup kept.carrel backups --data one')).toContain('generation-2');
  expect(place.read('one/manifest')).toBe(place.read('other/manifest'));
  expect(place.run('backup kept.carrel backups --data other').stderr).toContain('backups of another store');

  // Once a writer has recorded the identity, it goes wherever the store goes.
  place.succeed('run kept.carrel --json --data one', '');
  renameSync(place.path('one'), place.path('moved'));
  expect(place.succeed('backup kept.carrel backups --data moved')).toContain('generation-3');
});

test('a field that is given another name is said to keep its values, with or without a migration', () => {
  const place = twins();
  place.write('junior.carrel', shelf('Junior', 'email : text(60)'));
  const said = 'Books.title #10 is renamed: the values of title become those of email';
  expect(place.refusal('export junior.carrel Books')).toContain(said);
  expect(place.succeed('migrate junior.carrel')).toContain(`The plan:\n  ${said}\n  Books.email #10 changes from`);
  place.write('junior.carrel', shelf('Junior', 'phone : text(60)').replace('Books', 'People'));
  expect(place.run('run junior.carrel --json', '').stderr).toBe(
    'Warning: Books is renamed: its records become those of People\n' +
      'Warning: People.email #10 is renamed: the values of email become those of phone\n',
  );
  expect(place.run('run junior.carrel --json', '').stderr).toBe('');
});

test('a number is not given again after `auto` is taken off and put back', () => {
  const withAuto = shelf('Shelf').replace('number(4)', 'number(4) auto');
  const place = workplace({ 'shelf.carrel': withAuto });
  const add = '{"run":"Books.add","with":{"title":"Emma"}}\n';
  place.succeed('run shelf.carrel --json', `${add.repeat(3)}{"run":"Books.delete","with":{"id":3}}`);
  for (const definition of [shelf('Shelf'), shelf('Shelf', 'title : text(30)'), withAuto]) {
    place.write('shelf.carrel', definition);
    place.succeed('migrate shelf.carrel');
    place.succeed('verify shelf.carrel');
  }
  expect(place.succeed('run shelf.carrel --json', add)).toBe('{"ok":true,"rows":[{"id":4}]}\n');
});
