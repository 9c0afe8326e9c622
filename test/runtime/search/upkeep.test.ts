import { describe, expect, onTestFinished, test } from 'vitest';
import { seeded } from '../../../bench/seeded.js';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { importInputs } from '../../../runtime/library/importing.js';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import type { OpenLibrary } from '../../../runtime/library/open-library.js';
import { openLibrary } from '../../../runtime/library/opening.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { migrate } from '../../../runtime/migration/migrate.js';
import { readStoredTables, recordTables, writeStoredTables } from '../../../runtime/migration/stored-tables.js';
import { openInNode } from '../../../runtime/node/open.js';
import { search } from '../../../runtime/search/search.js';
import { wordIndexOf } from '../../../runtime/search/word-index.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import { Interrupted, Watch } from '../../../runtime/watch.js';
import { hasPostgres } from '../../support/postgres.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';
import { useCluster } from '../node/postgres/rig.js';
import { pairsOf } from '../storage/model.js';
import { catalogue, csvOf } from './catalogue.js';
import { modelSearch, type Book } from './model.js';

const settings = { today: () => 0 };
const vocabulary = `the of sea seas season run runs running runner cat cats catalogue war wars ward garden gardens
  gardening king kings kingdom night light lights house mouse moon red read reading zebra yak`.split(/\s+/);
const strays = ['gardn', 'hte', 'kign', 'ru', 'ca', 's', 'mooon', 'nowhere', 'seasons', 'louse'];

/** Does the same to a library and to the model. */
class Trial {
  readonly books = new Map<number, Book>();
  private readonly below: (limit: number) => number;

  constructor(seed: number) {
    this.below = seeded(seed);
  }

  /** The first words are common enough to fill several chunks, and numbered ones come into use and go out of it. */
  private words(most: number): string {
    const word = () =>
      this.below(12) === 0 ? `rare${this.below(60)}` : vocabulary[this.below(1 + this.below(vocabulary.length))];
    return Array.from({ length: 1 + this.below(most) }, word).join(' ');
  }

  private book(id: number): Book {
    const book = { title: this.words(7), authors: Array.from({ length: this.below(3) }, () => this.words(2)) };
    this.books.set(id, book);
    return book;
  }

  async load(library: OpenLibrary, count: number): Promise<void> {
    const ids = new Set(Array.from({ length: count }, () => 1 + this.below(900)));
    const lines = [...ids].map((id) => ({ id, ...this.book(id) })).map((book) => `${JSON.stringify(book)}\n`);
    const input = bytesInput('Titles.jsonl', lines.join(''));
    await importInputs(library, [{ kind: library.schema.kindNamed('Titles'), input }], { replace: true });
  }

  async edit(library: OpenLibrary, count: number): Promise<void> {
    const requests = Array.from({ length: count }, () => {
      const id = 1 + this.below(900);
      const book = this.books.get(id);
      if (!book || this.below(4) === 0) return { name: 'Put', inputs: { id, ...this.book(id) } };
      if (this.below(2) === 0) return { name: 'Retitle', inputs: { id, title: (book.title = this.words(7)) } };
      this.books.delete(id);
      return { name: 'Remove', inputs: { id } };
    });
    expect((await library.submit(requests)).filter(({ answer }) => !answer.ok)).toEqual([]);
  }

  async remove(library: OpenLibrary, ids: number[]): Promise<void> {
    for (const id of ids) this.books.delete(id);
    await library.submit(ids.map((id) => ({ name: 'Remove', inputs: { id } })));
  }

  async compare(library: OpenLibrary, titleWeight = 3): Promise<void> {
    expect((await verifyLibrary(library)).faults).toEqual([]);
    for (let round = 0; round < 12; round++) {
      const asked = [...this.words(4).split(' '), strays[this.below(2 * strays.length)]];
      const words = [...new Set(asked.filter(Boolean))].join(' ');
      const ids = (await rowsOf(library, 'Search', { words })).map(({ id }) => id);
      expect(ids, words).toEqual(modelSearch(this.books, words, titleWeight));
    }
  }
}

test.each([1, 2])(
  'search agrees with a model through imports, writes, a crash and migrations (seed %i)',
  async (seed) => {
    const trial = new Trial(seed);
    const disk = new MemoryDisk();
    const plain = await openInMemory(await tablesOf(catalogue({ search: '' })), settings, disk);
    await trial.load(plain, 500);
    const tables = await tablesOf(catalogue());
    expect((await migrate(plain.store, tables, { today: 0 })).changes).toEqual([
      'The word index of Titles is to be built',
    ]);
    const library = await openLibrary(tables, plain.store, { ...settings, memoryBytes: 16_384 });
    onTestFinished(() => library.close());
    await trial.compare(library);
    await trial.edit(library, 600);
    await trial.compare(library);
    await trial.load(library, 300);
    await trial.compare(library);

    // The power fails while a commit is being written, and takes the end of it away.
    const before = disk.contents();
    await rowsOf(library, 'Put', { id: 999, title: 'the zebra that was never stored' });
    const torn = [...disk.contents()].map(([name, bytes]): [string, Uint8Array] => {
      const old = before.get(name) ?? new Uint8Array();
      const changed = bytes.findIndex((byte, at) => byte !== old[at]);
      return [name, changed < 0 ? bytes : bytes.slice(0, changed + 40)];
    });
    const recovered = await openInMemory(tables, settings, new MemoryDisk(torn));
    onTestFinished(() => recovered.close());
    await trial.compare(recovered);

    const reweighed = await tablesOf(catalogue({ search: 'search (title weight 2, authors)' }));
    await migrate(recovered.store, reweighed, { today: 0 });
    const migrated = await openLibrary(reweighed, recovered.store, settings);
    await trial.remove(
      migrated,
      [...trial.books.keys()].filter((id) => id < 600),
    );
    await trial.edit(migrated, 100);
    await trial.compare(migrated, 2);
    await trial.remove(migrated, [...trial.books.keys()]);
    expect(await pairsOf(migrated.store)).toEqual([]);
  },
);

describe.skipIf(!hasPostgres)('on PostgreSQL', () => {
  const cluster = useCluster();

  test('search agrees with the model', async () => {
    const library = await openInNode(await tablesOf(catalogue()), { data: await cluster.database() });
    onTestFinished(() => library.close());
    const trial = new Trial(3);
    await trial.load(library, 500);
    await trial.edit(library, 60);
    await trial.load(library, 100);
    await trial.compare(library);
  });
});

async function shelfOf(titles: string[], definition = catalogue()) {
  const library = await libraryFrom(await tablesOf(definition), '2027-01-04', { 'Titles.csv': csvOf(titles) });
  return { library, index: wordIndexOf(library.schema.kindNamed('Titles'))! };
}

test('a write changes a small part of a long list, and a search of it can be stopped', async () => {
  const { library, index } = await shelfOf(Array.from({ length: 20_000 }, () => 'common'));
  const chunks = () => library.reading(async (snapshot) => index.chunksOf(snapshot, index.listKey('common')));
  const before = new Set((await chunks()).map(({ record }) => record));
  await rowsOf(library, 'Retitle', { id: 7000, title: 'common ground' });
  const changed = (await chunks()).filter(({ record }) => !before.has(record));
  expect(changed.length).toBeGreaterThan(0);
  expect(changed.map(({ record }) => record).join('').length).toBeLessThan(1000);

  class Impatient extends Watch {
    protected override check(): void {
      throw new Interrupted('timeout', 'Too long');
    }
  }
  const searching = library.reading(async (snapshot) => search(index, snapshot, new Impatient(), 'common').next());
  await expect(searching).rejects.toThrow('Too long');
});

test.each(['the', 's', 'seas', 'run'])(
  'the thousands of records with "%s" come in the order of the model',
  async (words) => {
    const below = seeded(7);
    const titles = Array.from({ length: 3000 }, () =>
      Array.from({ length: 1 + below(9) }, () => vocabulary[below(9)]).join(' '),
    );
    const { library } = await shelfOf(titles);
    const books = new Map(titles.map((title, at) => [at + 1, { title, authors: [] }]));
    expect((await rowsOf(library, 'Search', { words })).map(({ id }) => id)).toEqual(modelSearch(books, words, 3));
  },
);

test('verify names what the index lacks, and what it should not have', async () => {
  const { library, index } = await shelfOf(['Emma', 'Kim']);
  await library.writing((basis) =>
    library.store.commit(basis, [
      { key: index.listKey('emma'), record: undefined },
      { key: index.listKey('ghost'), record: basis.get(index.listKey('kim')) },
      index.totalsWrite({ records: 5, words: 5 }),
    ]),
  );
  expect((await verifyLibrary(library)).faults).toEqual([
    'The word index of Titles lacks the word "emma" in Titles 1',
    'The word index of Titles has the word "ghost" in Titles 2, which no record calls for',
    'The word index of Titles has wrong counts for its totals',
  ]);
});

test('an index from another version of the analyser is built again', async () => {
  const { library } = await shelfOf(['Emma']);
  const { store, tables } = library;
  const older = writeStoredTables({ ...readStoredTables(store.storedTables!), analyserVersion: 0 });
  await library.writing((basis) => recordTables(store, basis, older));
  const { changes } = await migrate(store, tables, { today: 0 });
  expect(changes).toEqual(['The word index of Titles was made by another version of Carrel, and is to be built again']);
  expect((await migrate(store, tables, { today: 0 })).changes).toEqual([]);
});

test('the word index lies apart from the last of 254 indexes', async () => {
  const indexes = Array.from({ length: 254 }, (_, at) => {
    const alphabet = String.fromCharCode(0x4e00 + at);
    return `index I${at} (title filing words alphabet "${alphabet}")`;
  });
  const { library } = await shelfOf(['Emma', 'Kim'], catalogue({ search: `${indexes.join('\n')}\nsearch (title)` }));
  expect(library.schema.indexesOn(library.schema.kindNamed('Titles')).at(-1)?.space).toBe('\x01\xff');
  expect(await rowsOf(library, 'Search', { words: 'kim' })).toEqual([{ id: 2 }]);
  expect((await verifyLibrary(library)).faults).toEqual([]);
});
