/** Breaks the rules behind the runtime's back, in a store whose blocks are sound, and expects `verify` to say so. */
import { describe, expect, test } from 'vitest';
import { openInMemory } from '../../../runtime/library/memory-library.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { memoryScratch } from '../../../runtime/sorting/scratch.js';
import type { Entry, Write } from '../../../runtime/storage/store.js';
import { deskText } from '../../support/library.js';
import { tablesOf } from '../../support/runtime.js';

async function faultsAfter(spoil: (entries: (space: string) => Entry[]) => Write[]) {
  const library = await openInMemory(await tablesOf(deskText), { today: () => 20_822, scratch: memoryScratch });
  await library.submit([
    { name: 'AddMember', inputs: { member: 7, name: 'Ann' } },
    { name: 'AddItem', inputs: { id: 1, title: 'Emma' } },
    { name: 'Book', inputs: { id: 1, member: 7, wanted: '2027-01-12' } },
    { name: 'Book', inputs: { id: 1, member: 7, wanted: '2027-03-02' } },
  ]);
  await library.writing(async (basis) => {
    const all: Entry[] = [];
    for await (const batch of basis.stream({ low: '' })) all.push(...batch);
    await library.store.commit(
      basis,
      spoil((space) => all.filter(({ key }) => key.startsWith(space))),
    );
  });
  return (await verifyLibrary(library)).faults;
}

const [counters, members, items, chart, index] = ['\0\0', '\x0e\0', '\x11\0', '\x11\x01', '\x11\x02'];
const without = (entry: Entry): Write[] => [{ key: entry.key, record: undefined }];

describe('verify', () => {
  test('finds nothing in a sound store', async () => {
    expect(await faultsAfter(() => [])).toEqual([]);
  });

  test.each<[string, Parameters<typeof faultsAfter>[0], RegExp]>([
    ['a missing index entry', (at) => without(at(index)[0]), /ByTitle lacks Items 1/],
    ['a stray index entry', (at) => [{ key: `${at(index)[0].key}x`, record: '' }], /belongs to no record/],
    ['a broken reference', (at) => without(at(members)[0]), /Items.Loan 1\/1 names Members 7, which is not stored/],
    ['details with no header', (at) => without(at(items)[0]), /Items.Loan 1\/1 has no header/],
    ['a count that has fallen behind', (at) => without(at(counters)[0]), /count for ref stands at 0, but 2/],
    ['a booking that the chart lacks', (at) => without(at(chart)[0]), /chart .* differs from the bookings of Items 1/],
    ['a mark with no booking', (at) => without(at(items)[1]), /booking chart/],
    ['a clash', (at) => [{ key: at(items)[2].key, record: at(items)[1].record }], /clashes with Items.Loan 1\/1/],
  ])('finds %s', async (_, spoil, fault) => {
    expect((await faultsAfter(spoil)).join('\n')).toMatch(fault);
  });
});
