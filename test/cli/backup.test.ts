import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startCarrel } from '../support/command.js';
import { workplace } from './workplace.js';

const shelf = 'system Shelf file Books #1 { header { key #1 id : number(4) auto #10 title : text(20) } }';
const add = (title: string) => `${JSON.stringify({ run: 'Books.add', with: { title } })}\n`;

/** Emma is stored and backed up, and Ulysses stored after that. */
function backedUp() {
  const place = workplace({ 'shelf.carrel': shelf, 'Books.csv': 'title\nEmma\n' });
  place.succeed('import shelf.carrel Books Books.csv');
  place.succeed('backup shelf.carrel backups');
  place.succeed('run shelf.carrel --json', add('Ulysses'));
  return {
    ...place,
    titles: (flags = '') => place.records(`export shelf.carrel Books${flags}`).map(({ title }) => title),
    /** Flips a bit in the first file of a folder whose name ends so. */
    damage(folder: string, ending: string) {
      const path = place.path(`${folder}/${readdirSync(place.path(folder)).find((name) => name.endsWith(ending))}`);
      const bytes = readFileSync(path);
      bytes[20] ^= 1;
      writeFileSync(path, bytes);
    },
  };
}

test('keeps three generations, taken beside a writer, and restores the newest or the one named', async () => {
  const place = backedUp();
  const writer = startCarrel(['run', 'shelf.carrel', '--json'], place.options);
  onTestFinished(() => void writer.kill());
  for (const [at, title] of ['Kim', 'She', 'Nana'].entries()) {
    writer.stdin.write(add(title));
    await once(writer.stdout, 'data');
    expect(place.succeed('backup shelf.carrel backups')).toContain(`generation-${at + 2}`);
  }
  expect(place.run('restore shelf.carrel backups')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`${writer.pid}`),
  });
  writer.stdin.end(add('Lost'));
  await once(writer, 'exit');

  const generations = readdirSync(place.path('backups')).filter((name) => name !== 'lock');
  expect(generations).toEqual(['generation-2', 'generation-3', 'generation-4']);
  place.succeed('restore shelf.carrel backups');
  expect(place.titles()).toEqual(['Emma', 'Ulysses', 'Kim', 'She', 'Nana']);
  place.succeed('restore shelf.carrel backups/generation-2 --data copy');
  expect(place.titles(' --data copy')).toEqual(['Emma', 'Ulysses', 'Kim']);
});

test.each(['manifest', '.run'])('restores over a store with a damaged %s, and sets its files aside', (ending) => {
  const place = backedUp();
  place.damage('Shelf.data', ending);
  expect(place.run('backup shelf.carrel backups').status).toBe(1);
  expect(place.succeed('restore shelf.carrel backups')).toMatch(/generation-1\.\n.* now in Shelf.data.damaged-1/);
  expect(readdirSync(place.path('Shelf.data/damaged-1'))).toContain('manifest');
  expect(place.titles()).toEqual(['Emma']);
});

test('replaces nothing from a backup that is damaged, missing, or of another layout', () => {
  const place = backedUp();
  const refusal = (line: string) => {
    const { status, stderr } = place.run(line);
    expect(status).toBe(1);
    return stderr;
  };
  place.write('wider.carrel', shelf.replace('text(20)', 'text(30)'));
  place.write('other.carrel', 'system Other file Tools #2 { header { key #1 id : number(4) } }');
  expect(refusal('restore wider.carrel backups')).toContain('Books.title #10 changes from text(20) to text(30)');
  expect(refusal('restore other.carrel backups')).toContain('is a backup of another system, Shelf');
  expect(refusal('restore other.carrel backups --data Shelf.data')).toContain('holds the data of Shelf, not of Other');
  expect(refusal('restore shelf.carrel nowhere')).toContain('There is no backup in nowhere');
  expect(refusal('restore shelf.carrel Books.csv')).toContain('neither a backup folder nor a 1968 tape');
  expect(refusal('backup shelf.carrel more --data mistyped')).toContain('There is no data in mistyped');
  expect(refusal('backup shelf.carrel . --format 1968')).toContain('needs a folder of its own');

  // The advice for a backup whose definition is lost.
  cpSync(place.path('backups/generation-1'), place.path('copy'), { recursive: true });
  place.succeed('migrate wider.carrel --data copy');
  expect(place.records('export wider.carrel Books --data copy')).toEqual([{ id: 1, title: 'Emma' }]);

  place.succeed('backup wider.carrel backups');
  place.damage('backups/generation-2', '.run');
  expect(refusal('restore shelf.carrel backups')).toMatch(
    /Nothing was restored. The generation before is .*generation-1/,
  );
  expect(place.titles()).toEqual(['Emma', 'Ulysses']);
  expect(place.files().filter((name) => /Other|more|mistyped/.test(name))).toEqual([]);
});

test("the film network's sample survives the 1968 image, and its tape alone", () => {
  const place = workplace();
  const example = resolve('examples/film-network');
  const on = (data: string, command: string, ...rest: string[]) =>
    place.succeed([command, `${example}/film-network.carrel`, ...rest, '--data', data, '--today', '1968-04-29']);
  const files = ['Catalog', 'Shelves', 'Customers', 'Customers.Address', 'Titles', 'Titles.Booking'];
  on('first', 'import', `${example}/sample`);
  expect(on('first', 'backup', 'image', '--format', '1968')).toBe('Wrote 150 records to image, as a 1968 image.\n');
  on('second', 'restore', 'image');
  for (const file of files) expect(on('second', 'export', file)).toBe(on('first', 'export', file));

  on('third', 'restore', 'image/FILMLIB.BACKUP');
  on('third', 'backup', 'again', '--format', '1968');
  expect(readFileSync(place.path('again/FILMLIB.BACKUP'))).toEqual(readFileSync(place.path('image/FILMLIB.BACKUP')));
});

test('an image that cannot be written leaves the last one, and one with no label is read with a warning', () => {
  const place = backedUp();
  place.succeed('backup shelf.carrel image --format 1968');
  place.succeed('run shelf.carrel --json', add('Война и мир'));
  expect(place.run('backup shelf.carrel image --format 1968')).toMatchObject({
    status: 1,
    stderr: 'The 1968 format cannot hold:\n  Books 3, title: EBCDIC has no "В"\nNothing was written.\n',
  });
  rmSync(place.path('image/FILMLIB.LABEL'));
  expect(place.run('restore shelf.carrel image')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('has no label'),
  });
  expect(place.titles()).toEqual(['Emma', 'Ulysses']);
});

test('a restore over sound data can be undone', () => {
  const place = backedUp();
  expect(place.succeed('restore shelf.carrel backups')).toMatch(/kept in .*Shelf.data.replaced.generation-1/);
  expect(place.titles()).toEqual(['Emma']);
  place.succeed('run shelf.carrel --json', add('Kim'));
  expect(place.succeed('restore shelf.carrel Shelf.data.replaced')).toMatch(/kept in .*replaced.generation-2/);
  expect(place.titles()).toEqual(['Emma', 'Ulysses']);
  // What was added between the two restores is not lost either.
  place.succeed('restore shelf.carrel Shelf.data.replaced');
  expect(place.titles()).toEqual(['Emma', 'Kim']);
});

test('a generation can be read as data, and not written to', () => {
  const place = backedUp();
  expect(place.run('run shelf.carrel --json --data backups/generation-1', add('Kim'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is a backup, and cannot be changed'),
  });
  expect(place.titles(' --data backups/generation-1')).toEqual(['Emma']);
});

test('restoring until a time that the backup does not reach says where it ends', () => {
  const place = backedUp();
  expect(place.run('restore shelf.carrel backups --until 2999-01-01T09:00')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/the backup goes no further than 20\d\d-/),
  });
  expect(place.titles()).toEqual(['Emma']);
});

test('a backup that was taken before a due migration is enough for a new computer', () => {
  const place = backedUp();
  place.write('shelf.carrel', shelf.replace('text(20)', 'text(20) #11 year : number(4) default 1900'));
  place.succeed('backup shelf.carrel backups');
  const next = workplace();
  cpSync(place.path('backups'), next.path('backups'), { recursive: true });
  expect(next.run('restore shelf.carrel backups')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('not yet migrated'),
  });
  next.succeed('migrate shelf.carrel');
  expect(next.records('export shelf.carrel Books')).toEqual([
    { id: 1, title: 'Emma', year: 1900 },
    { id: 2, title: 'Ulysses', year: 1900 },
  ]);
});

test("another system's backup is called that, and no migration is advised", () => {
  const place = backedUp();
  place.write('club.carrel', 'system Club file Members #1 { header { key #1 card : text(4) } }');
  const { status, stderr } = place.run('restore club.carrel backups');
  expect([status, stderr]).toEqual([1, expect.stringContaining('is a backup of another system, Shelf')]);
  expect(stderr).not.toContain('migrate');
});

test('forgetting in a mistyped place fails', () => {
  const place = workplace({ 'shelf.carrel': shelf.replace('Shelf', 'Shelf { history 9 days }') });
  expect(place.run('forget shelf.carrel Books 1 --data Shlef.data')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing was forgotten'),
  });
});
