import { expect, test } from 'vitest';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { labelFrom } from '../../../runtime/views/labels.js';
import { libraryViews } from '../../../runtime/views/library-views.js';
import { tablesOf } from '../../language/definitions.js';

test.each([
  ['useDay', 'Use day'],
  ['SetCopies', 'Set copies'],
  ['date_due', 'Date due'],
  ['isbn13', 'ISBN 13'],
  ['readerID', 'Reader ID'],
  ['MARCRecord', 'MARC record'],
  ['dateÉchéance', 'Date échéance'],
  ['書名', '書名'],
  ['_', '_'],
])('%s is shown as %s', (name, label) => expect(labelFrom(name)).toBe(label));

const labelled = `system S
  type Id = number(6) label "Accession number"
  file Titles #1 label "Catalogue" {
    header { key #1 id : Id #10 shelfMark : text #11 work : text #12 authors : text repeated }
    detail Copy label "Copies" { key #6 copy : number(2) }
    known by work, authors
  }
  transaction Look @1-1 on Titles label "Look it up" { input id output { id, nextId = id + 1 } }
  report List of Titles label "Shelf list" { parameter since : date label "From" line "{work}" }`;

test('labels and known by reach the pages, and need no migration', async () => {
  const disk = new MemoryDisk();
  const plain = labelled.replace(/label "[^"]*"|known by .*/g, '');
  const before = await openInMemory(await tablesOf(plain), { today: () => 0 }, disk);
  await before.submit([{ name: 'Titles.add', inputs: { id: 1, shelfMark: 'F 1', work: 'Emma', authors: ['Austen'] } }]);
  await before.close();

  const views = libraryViews(await openInMemory(await tablesOf(labelled), { today: () => 0 }, disk));
  const { files, transactions, reports } = await views.outline();
  const labels = (things: readonly { label: string }[]) => things.map(({ label }) => label);
  expect(labels(files)).toEqual(['Catalogue', 'Copies']);
  expect(labels(files[0].fields)).toEqual(['Accession number', 'Shelf mark', 'Work', 'Authors']);
  expect(labels(transactions).slice(0, 2)).toEqual(['Look it up', 'Catalogue: add']);
  expect(labels(transactions[0].columns)).toEqual(['Accession number', 'Next ID']);
  expect(labels([reports[0], ...reports[0].parameters])).toEqual(['Shelf list', 'From']);
  expect(files[0].knownBy).toBe('work');
  expect(labels((await views.records({ file: 'Titles' })).records)).toEqual(['Emma · Austen']);
});
