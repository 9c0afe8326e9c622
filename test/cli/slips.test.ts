/** Slips on the command line that could cost a user the definition or the records. */
import { expect, test } from 'vitest';
import { workplace } from './workplace.js';

const shelf = 'system Shelf file Books #1 { header { key #1 id : number(4) } } report List of Books { line "{id}" }';

function stocked() {
  const place = workplace({ 'shelf.carrel': shelf });
  place.succeed('import shelf.carrel Books -', 'id\n7\n');
  return place;
}

test('-o replaces neither a definition nor a file of the store, and promises no format that it lacks', () => {
  const place = stocked();
  for (const [line, message] of [
    ['compile shelf.carrel -o ./shelf.carrel', 'is a definition'],
    ['export shelf.carrel Books -o Shelf.data/manifest', 'is part of a store'],
    ['report shelf.carrel List -o list.docx', 'cannot be written as .docx'],
  ]) {
    expect(place.run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  }
  expect(place.records('export shelf.carrel Books')).toEqual([{ id: 7 }]);
});

test('a renamed system is pointed to its old data, and a second system is not', () => {
  const place = stocked();
  place.write('annex.carrel', shelf.replace('Shelf', 'Annex'));
  expect(place.run('export annex.carrel Books').stderr).toBe('Nothing is stored in Annex.data yet.\n');
  place.write('shelf.carrel', shelf.replace('Shelf', 'Stack'));
  expect(place.run('verify shelf.carrel')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('There is no Stack.data, but there is Shelf.data. If you renamed the system'),
  });
});

test('arguments in the wrong place are told as such', () => {
  const place = workplace({ 'shelf.carrel': shelf, 'in.csv': 'id\n7\n' });
  for (const [line, message] of [
    ['init in.csv', 'use: carrel init --from in.csv'],
    ['run shelf.carrel in.csv', 'To load records, use `carrel import`'],
    ['check shelf', 'Did you mean shelf.carrel?'],
    ['import in.csv Books shelf.carrel', 'The definition, a .carrel file, comes first'],
    ['import shelf.carrel in.csv Books', 'carrel import shelf.carrel Books in.csv'],
  ]) {
    expect(place.run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  }
  expect(place.files()).toEqual(['in.csv', 'shelf.carrel']);
});

test('rows without their auto key are not added again unawares', () => {
  const place = workplace({ 'shelf.carrel': shelf.replace('number(4)', 'number(4) auto #10 title : text') });
  place.succeed('import shelf.carrel Books -', 'title\nEma\n');
  expect(place.run('import shelf.carrel Books - --replace', 'title\nEmma\n').stderr).toContain('no column for id');
  expect(place.records('export shelf.carrel Books')).toEqual([{ id: 1, title: 'Ema' }]);
  expect(place.run('import shelf.carrel Books -', 'title\nEma\n').stderr).toContain('a new record, numbered after 1');
});

test('a key cannot become `typed upper` while that would put records out of reach', () => {
  const lower = shelf.replace('number(4)', 'text(4)');
  const place = workplace({ 'shelf.carrel': lower });
  place.succeed('import shelf.carrel Books -', 'id\nab\nCD\n');
  place.write('shelf.carrel', lower.replace('text(4)', 'text(4) typed upper'));
  expect(place.run('migrate shelf.carrel').stderr).toMatch(/cannot take 1 record[^]*"ab" is not in capitals/);
});
