/** What a mirroring import must do on any store. */
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesInput } from '../../../runtime/exchange/input.js';
import { writeRecords } from '../../../runtime/exchange/write.js';
import { exportRows } from '../../../runtime/library/exporting.js';
import { importInputs, kindOfInput } from '../../../runtime/library/importing.js';
import type { OpenLibrary } from '../../../runtime/library/open-library.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import type { Tables } from '../../../runtime/tables/tables.js';
import { jsonLines } from '../../support/library.js';
import { rowsOf, tablesOf } from '../../support/runtime.js';
import { pairsOf } from '../storage/model.js';

const tables = await tablesOf(`system Mirror
file Notes #1 { header { key #1 note : number(4)  #10 about : number(4) optional references Books  #11 said : text optional } }
file Books #2 {
  header { key #1 id : number(4) auto  #10 title : text  #11 copies : number(2) default 1 }
  detail Loan { key #6 starts : date  key #7 copy : number(2)  #50 ends : date }
  schedule { copies = copies, copy = copy, from = starts, until = ends }
  unique index ByTitle (title)
  search (title)
}`);

function load(library: OpenLibrary, files: Record<string, string>, choices = {}) {
  const imports = Object.entries(files).map(([name, content]) => ({
    kind: kindOfInput(library.schema, name)!,
    input: bytesInput(name, content),
  }));
  return importInputs(library, imports, choices);
}

async function stored(library: OpenLibrary, name: string) {
  const kind = library.schema.kindNamed(name);
  return jsonLines(await text(writeRecords(kind, exportRows(library, kind, {}), 'jsonl')));
}

const books = (...rows: string[]) => ({ 'Books.csv': ['id,title', ...rows, ''].join('\n') });
const loans = (...rows: string[]) => ({ 'Books.Loan.csv': ['id,starts,copy,ends', ...rows, ''].join('\n') });
const [emma, ivanhoe, kim] = ['1,Emma', '2,Ivanhoe', '3,Kim'];
const mirror = (most: number) => ({ mirror: { most } });

export function testMirroring(open: (tables: Tables) => Promise<OpenLibrary>) {
  async function shelf() {
    const library = await open(tables);
    const notes = { 'Notes.csv': 'note,about\n7,1\n' };
    await load(library, { ...books(emma, ivanhoe, kim), ...loans('2,2027-02-01,1,2027-02-05'), ...notes });
    return library;
  }

  test('a mirroring import that is refused changes nothing', async () => {
    const library = await shelf();
    const before = await pairsOf(library.store);
    const cases: [Record<string, string>, object, string | RegExp][] = [
      [books(emma, ivanhoe, '4,New'), mirror(0), /lacks 1 of the 3 stored records: Books 3\n.*--max-deleted 1 /],
      [{ 'Notes.csv': 'note,about\n8,1\n' }, mirror(0), 'lacks ALL'],
      [books(ivanhoe, kim), mirror(9), 'Books 1 is not in the input, but cannot be deleted while Notes 7 names it'],
      [books(emma, kim), mirror(9), /Books 2 .* while it has Books.Loan 2/],
      [{ ...books(ivanhoe, kim), 'Notes.csv': 'note,said\n7,Keeps its book\n' }, mirror(9), 'Notes 7 names it'],
      [{ ...books(emma, ivanhoe), 'Notes.csv': 'note,about\n8,3\n' }, mirror(9), /Books 3 .* Notes 8 names it/],
      [{ ...books(emma, ivanhoe), ...loans('3,2027-03-01,1,2027-03-02') }, mirror(9), /Books 3 .* while it has/],
      [books(emma, ivanhoe, 'x,Kim'), mirror(9), '1 bad row'],
      [books(emma, ivanhoe), { ...mirror(9), skipBad: true }, '--mirror cannot be used with --skip-bad'],
      [{ 'Books.csv': 'title\nNew\n' }, mirror(9), 'no column for id'],
    ];
    for (const [files, choices, message] of cases) await expect(load(library, files, choices)).rejects.toThrow(message);
    expect(await pairsOf(library.store)).toEqual(before);
  });

  test('records go together with those that need them, and free their days but not their numbers', async () => {
    const library = await shelf();
    const moved = await load(library, loans('2,2027-02-02,1,2027-02-06'), mirror(1));
    expect(moved.inputs).toMatchObject([{ stored: 1, deleted: 1 }]);
    const files = { ...books('1,Kim'), ...loans('1,2027-02-02,1,2027-02-03'), 'Notes.csv': 'note,about\n8,1\n' };
    await expect(load(library, files, mirror(3))).rejects.toThrow('--max-deleted 4');
    expect((await load(library, files, mirror(4))).inputs.map(({ deleted }) => deleted)).toEqual([2, 1, 1]);
    expect(await verifyLibrary(library)).toMatchObject({
      faults: [],
      records: { Books: 1, 'Books.Loan': 1, Notes: 1 },
    });
    expect(await rowsOf(library, 'Books.add', { title: 'Emma' })).toMatchObject([{ id: 4 }]);
  });

  test('after each of a series of inputs, the file equals the input and its indexes are sound', async () => {
    const library = await open(tables);
    const ids = fc.uniqueArray(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    let before: number[] = [];
    for (const now of fc.sample(ids, { seed: 1971, numRuns: 12 })) {
      // Titles go by position, so a unique title often passes from a deleted record to another.
      const wanted = now.map((id, at) => ({ id, title: `Volume v${at}`, copies: 1 }));
      const gone = before.filter((id) => !now.includes(id)).length;
      const { inputs } = await load(library, books(...wanted.map(({ id, title }) => `${id},${title}`)), mirror(gone));
      expect(inputs[0].deleted).toBe(gone);
      expect(await stored(library, 'Books')).toEqual(wanted.toSorted((a, b) => a.id - b.id));
      expect((await verifyLibrary(library)).faults).toEqual([]);
      before = now;
    }
  });
}
